import type { Node } from 'prosemirror-model';
import { Plugin, PluginKey, type Command } from 'prosemirror-state';
import { Decoration, DecorationSet, type EditorView } from 'prosemirror-view';
import { auditTime, filter, merge } from 'rxjs';
import { randomId } from '../../core/bytes/ids';
import { commentMaps, threadsOf, type CommentRange } from '../../core/notebook/comments';
import type { OpenDocument } from '../../core/notebook/open-document';
import type { TextBinding } from '../../core/text/binding/text-binding';
import type { Commenting } from '../context/commenting';
import { BlockWindow } from '../long-page/block-window';
import { decorationState, showDecorations } from './decoration-state';

const key = new PluginKey<DecorationSet>('comments');
const LONGEST_QUOTE = 300;
const EVERY_MS = 60;

/** Starts a thread on the selection, or with none on the block that the caret is in. */
export const startComment: Command = (state, dispatch) => {
  const { $from, empty } = state.selection;
  const [from, to] = empty ? [$from.start(), $from.end()] : [state.selection.from, state.selection.to];
  if (dispatch && from < to)
    (key.get(state)?.spec['start'] as (doc: Node, from: number, to: number) => void)(state.doc, from, to);
  return from < to;
};

/** Highlights the text that open threads are about. */
export function commentMarks(
  page: OpenDocument,
  text: string,
  binding: TextBinding,
  commenting: Commenting,
): Plugin {
  const place = (doc: Node, { from, to, quote }: CommentRange): [number, number] | null => {
    const [start, end] = [binding.positionOf(from), binding.positionOf(to)];
    return start !== null && end !== null && doc.textBetween(start, Math.max(start, end), '', '\ufffc')
      ? [start, end]
      : findQuote(doc, quote);
  };
  const refresh = (view: EditorView): void => {
    const focus = commenting.focus$.value;
    const draft = focus?.range ? [{ ...focus.range, id: focus.thread, resolved: false }] : [];
    const threads = [...threadsOf(page.doc), ...draft].filter(
      (thread) => thread.text === text && !thread.resolved,
    );
    if (view.composing || (!threads.length && key.getState(view.state) === DecorationSet.empty)) return;
    const decorations = threads.flatMap(({ id, ...range }) => {
      const found = place(view.state.doc, range);
      return found
        ? Decoration.inline(
            ...found,
            { class: id === focus?.thread ? 'commented current' : 'commented' },
            { id },
          )
        : [];
    });
    showDecorations(view, key, decorations);
  };

  return new Plugin<DecorationSet>({
    key,
    start: (doc: Node, from: number, to: number) => {
      const quote = doc.textBetween(from, to, '\n').slice(0, LONGEST_QUOTE);
      commenting.show({
        thread: randomId(),
        range: { text, from: binding.anchorAt(from, 'after'), to: binding.anchorAt(to, 'before'), quote },
      });
    },
    state: decorationState(key),
    props: {
      decorations: (state) => key.getState(state),
      handleClick: (view, position) => {
        const [mark] = key.getState(view.state)?.find(position, position) ?? [];
        if (mark) commenting.show({ thread: mark.spec.id });
        return false;
      },
    },
    view: (view) => {
      const hasThreads = (): boolean => !!commenting.focus$.value || commentMaps(page.doc).threads.size > 0;
      const subscription = merge(page.updates$.pipe(filter(hasThreads)), commenting.focus$)
        .pipe(auditTime(EVERY_MS))
        .subscribe(() => refresh(view));
      subscription.add(
        commenting.focus$.pipe(auditTime(2 * EVERY_MS)).subscribe((focus) => {
          const [mark] =
            key.getState(view.state)?.find(undefined, undefined, ({ id }) => id === focus?.thread) ?? [];
          if (!focus?.reveal || !mark) return;
          BlockWindow.of(view)?.reveal(mark.from);
          view.dom.querySelector('.commented.current')?.scrollIntoView({ block: 'center' });
        }),
      );
      return { destroy: () => subscription.unsubscribe() };
    },
  });
}

/** Words that were cut and pasted, or deleted and brought back by a peer's undo, are new characters. */
function findQuote(doc: Node, quote: string): [number, number] | null {
  const [line = ''] = quote.split('\n');
  const found: [number, number][] = [];
  doc.descendants((node, position) => {
    const at =
      node.isTextblock && line ? node.textBetween(0, node.content.size, '', '\ufffc').indexOf(line) : -1;
    if (at >= 0) found.push([position + 1 + at, position + 1 + at + line.length]);
    return !node.isTextblock;
  });
  // Among several, any choice would be a guess.
  return found.length === 1 ? (found[0] ?? null) : null;
}
