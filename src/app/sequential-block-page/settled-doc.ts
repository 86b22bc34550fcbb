import type { Signal } from '@angular/core';
import type { Node } from 'prosemirror-model';
import { auditTime, distinctUntilChanged, map, startWith } from 'rxjs';
import type { Editor } from '../editor/view/editor';
import { follow } from '../widgets/follow';

const EVERY_MS = 400;

/** An editor's document for what need not follow every key. It is null at first, so that opening does not wait. */
export function settledDoc(editor: () => Editor | null): Signal<Node | null> {
  return follow<Node | null>(() => {
    const current = editor();
    return (
      current &&
      current.updates$.pipe(
        startWith(null),
        auditTime(EVERY_MS),
        map(() => current.view.state.doc),
        distinctUntilChanged(),
      )
    );
  }, null);
}
