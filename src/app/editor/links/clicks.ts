import { Plugin, Selection } from 'prosemirror-state';
import type { EditorView } from 'prosemirror-view';
import { nodes } from '../../core/text/model/schema';
import { setChecked } from '../../core/text/model/tasks';
import { hasMod } from '../../widgets/keys';
import { findFootnote } from '../commands/footnotes';
import { ancestor } from '../commands/toggles';
import { contextOf } from '../context/context';
import { enlarge } from './enlarge';
import { openLink } from './web-links';

/** Ticks tasks, and follows footnotes and links. A click edits, so a web link takes Ctrl or ⌘, and a picture a second click. */
export function clicks(): Plugin {
  let wasSelected = false;
  return new Plugin({
    props: {
      handleDOMEvents: {
        mousedown: (_view, event) => {
          // The caret stays where it is, and a phone keeps its keyboard down.
          if ((event.target as Element).closest('.task > label, .cell-item input')) event.preventDefault();
          wasSelected = !!(event.target as Element).closest('.ProseMirror-selectednode');
          return event.defaultPrevented;
        },
        click: (view, event) => {
          const target = event.target as HTMLElement;
          if (target.matches('.task > label > input, .cell-item input')) {
            if (view.editable) toggleTask(view, target);
            else event.preventDefault();
          }
          const tag = target.closest<HTMLElement>('.tag')?.dataset['tag'];
          if (tag && (hasMod(event) || !view.editable)) contextOf(view.state).openTag(tag);
          const link = target.closest('a');
          if (
            !link &&
            target instanceof HTMLImageElement &&
            target.closest('.image') &&
            (wasSelected || event.detail > 1 || !view.editable)
          )
            enlarge(target, () => view.editable && view.focus());
          if (!link) return false;
          event.preventDefault();
          const href = link.dataset['href'];
          if (link.closest('.footnote-mark')) goToFootnote(view, link.textContent);
          else if (href && (hasMod(event) || !view.editable || /^(attachment|page):/.test(href)))
            openLink(contextOf(view.state), href, link);
          return false;
        },
      },
    },
  });
}

function toggleTask(view: EditorView, box: HTMLElement): void {
  const { doc, tr } = view.state;
  if (box.closest('.cell-item')) {
    const at = view.posAtDOM(box.parentElement as Element, 0);
    return view.dispatch(
      tr.setNodeAttribute(at, 'style', doc.nodeAt(at)?.attrs['style'] === 'done' ? 'open' : 'done'),
    );
  }
  const inside = view.posAtDOM(box.closest('li')?.lastElementChild as Element, 0);
  const item = ancestor(doc.resolve(inside), ({ type }) => type === nodes.item);
  if (!item) return;
  setChecked(tr, item.position, !item.node.attrs['checked']);
  view.dispatch(tr);
}

function goToFootnote(view: EditorView, label: string): void {
  const position = findFootnote(view.state.doc, label);
  if (position !== null) goTo(view, position);
}

/** Scrolls a block to the top and puts the caret in it. */
export function goTo(view: EditorView, position: number): void {
  view.dispatch(view.state.tr.setSelection(Selection.near(view.state.doc.resolve(position))));
  if (!matchMedia('(pointer: coarse)').matches) view.focus();
  (view.nodeDOM(position) as Element | null)?.scrollIntoView({ block: 'start' });
}
