import type { Signal } from '@angular/core';
import type { EditorState } from 'prosemirror-state';
import { fromEvent, map, merge, startWith } from 'rxjs';
import { follow } from '../widgets/follow';
import type { Editor } from './editor';

/** An editor's state as a signal. It also changes when the editor gains or loses the focus. */
export function stateOf(editor: () => Editor | null | undefined): Signal<EditorState | null> {
  return follow<EditorState | null>(() => {
    const current = editor();
    if (!current) return null;
    const { view, updates$ } = current;
    return merge(updates$, fromEvent(view.dom, 'focus'), fromEvent(view.dom, 'blur')).pipe(
      startWith(null),
      map(() => view.state),
    );
  }, null);
}
