import type { Signal } from '@angular/core';
import { Mark } from 'prosemirror-model';
import type { EditorState } from 'prosemirror-state';
import { filter, fromEvent, map, merge, pairwise, startWith } from 'rxjs';
import { follow } from '../../widgets/follow';
import type { Editor } from './editor';

/**
 * An editor's state as a signal. It also changes when the editor gains or loses the focus. It skips the keys that
 * `ignores` names, which then cost no change detection.
 */
export function stateOf(
  editor: () => Editor | null | undefined,
  ignores: (before: EditorState, after: EditorState) => boolean = () => false,
): Signal<EditorState | null> {
  return follow<EditorState | null>(() => {
    const current = editor();
    if (!current) return null;
    const { view, updates$ } = current;
    const changes$ = updates$.pipe(
      map((state) => ({ state, typed: current.typedLast })),
      startWith({ state: view.state, typed: false }),
      pairwise(),
      filter(([a, b]) => !(a.typed && b.typed && ignores(a.state, b.state))),
    );
    return merge(changes$, fromEvent(view.dom, 'focus'), fromEvent(view.dom, 'blur')).pipe(
      startWith(null),
      map(() => view.state),
    );
  }, null);
}

/** Whether two carets have the same marks and the same kinds of block around them. */
export function inSameFormats(a: EditorState, b: EditorState): boolean {
  const [before, after] = [a.selection.$from, b.selection.$from];
  if (!a.selection.empty || !b.selection.empty || before.depth !== after.depth) return false;
  // In a cell a line's first atom makes it an item.
  if (after.parent.type.spec['tableRole'] && before.parent.childCount !== after.parent.childCount)
    return false;
  for (let depth = after.depth; depth > 0; depth--) {
    if (!before.node(depth).sameMarkup(after.node(depth))) return false;
  }
  return Mark.sameSet(a.storedMarks ?? before.marks(), b.storedMarks ?? after.marks());
}
