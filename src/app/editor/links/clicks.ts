import { Plugin, Selection } from 'prosemirror-state';
import type { EditorView } from 'prosemirror-view';
import { nodes } from '../../core/text/model/schema';
import { hasMod } from '../../widgets/keys';
import { findFootnote } from '../commands/footnotes';
import { ancestor } from '../commands/toggles';
import { contextOf } from '../context/context';
import { openLink } from './web-links';

/** Ticks tasks, and follows footnotes and links. A click edits, so a web link takes Ctrl or ⌘. */
export function clicks(): Plugin {
  return new Plugin({
    props: {
      handleDOMEvents: {
        mousedown: (_view, event) => {
          // The caret stays where it is, and a phone keeps its keyboard down.
          if ((event.target as Element).closest('.task > label')) event.preventDefault();
          return event.defaultPrevented;
        },
        click: (view, event) => {
          const target = event.target as HTMLElement;
          if (target.matches('.task > label > input')) {
            if (view.editable) toggleTask(view, target);
            else event.preventDefault();
          }
          const tag = target.closest<HTMLElement>('.tag')?.dataset['tag'];
          if (tag && (hasMod(event) || !view.editable)) contextOf(view.state).openTag(tag);
          const link = target.closest('a');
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
  const inside = view.posAtDOM(box.closest('li')?.lastElementChild as Element, 0);
  const item = ancestor(view.state.doc.resolve(inside), ({ type }) => type === nodes.item);
  if (item)
    view.dispatch(view.state.tr.setNodeAttribute(item.position, 'checked', !item.node.attrs['checked']));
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
