import { map, type Observable } from 'rxjs';
import type { Bus } from '../bus/bus';
import { randomId } from '../bytes/ids';
import { CHAT, documentKey, pathOf, type Scope } from '../storage/document-key';
import type { Records, Table } from '../storage/records';
import { commentMaps, type CommentRange } from './comments';
import type { Documents } from './documents';
import type { Library } from './library';

/** Where something is typed before it is sent. A reply has a range too, in case its thread is deleted meanwhile. */
export type Slot = { readonly notebook: string } & (
  | { readonly kind: 'chat' }
  | { readonly kind: 'commit' }
  | {
      readonly kind: 'comment';
      readonly branch: string;
      readonly document: string;
      readonly thread: string;
      readonly range: CommentRange;
    }
);
export type CommentSlot = Extract<Slot, { kind: 'comment' }>;

export interface UnsentText<Where extends Slot = Slot> {
  readonly slot: Where;
  readonly body: string;
}

export type UnsentAction =
  | { readonly type: 'unsent.write'; readonly slot: Slot; readonly body: string }
  | { readonly type: 'unsent.send'; readonly slot: Exclude<Slot, { kind: 'commit' }> }
  | ({ readonly type: 'unsent.commit' } & Scope);

declare module '../bus/events' {
  interface Actions {
    unsent: UnsentAction;
  }
}

interface Needs {
  readonly bus: Bus;
  readonly records: Records;
  readonly documents: Documents;
  readonly library: Library;
}

interface Row {
  readonly slot: Slot | null;
  readonly body: string;
}

const TABLE = 'unsent';
const EMPTY: Row = { slot: null, body: '' };

function slotKey(slot: Slot): string {
  return slot.kind === 'comment' ? `${pathOf(slot)}/${slot.thread}` : `${slot.notebook}/${slot.kind}`;
}

/**
 * Comments, chat messages and commit messages that are still being written. They stay on this device, until they are
 * sent or emptied or their notebook is deleted forever. One that is sent is kept until its copy is on the disk.
 */
export class Unsent {
  readonly all$: Observable<UnsentText[]>;
  private readonly table: Table<Row>;
  /** The same rows, for changes that must not reach the disk before what was sent. */
  private readonly afterSending: Table<Row>;

  constructor(
    private readonly needs: Needs,
    private readonly makeCommit: (scope: Scope, message: string) => Promise<void>,
  ) {
    const { bus, records, library } = needs;
    this.table = records.table(TABLE);
    this.afterSending = records.table(TABLE, { afterChanges: true });
    this.all$ = this.table.rows$.pipe(map(() => this.all()));
    bus.handle('unsent.write', ({ slot, body }) =>
      this.table.update(slotKey(slot), body ? { slot, body } : EMPTY),
    );
    bus.handle('unsent.send', ({ slot }) => this.send(slot));
    bus.handle('unsent.commit', ({ notebook, branch }) => this.commit({ notebook, branch }));
    library.entries$.subscribe(() => {
      for (const { slot } of this.all())
        if (library.wasErased(slot.notebook)) this.table.update(slotKey(slot), EMPTY);
    });
  }

  all(): UnsentText[] {
    return this.table.all().flatMap(({ slot, body }) => (slot ? { slot, body } : []));
  }

  bodyOf(slot: Slot): string {
    return this.table.get(slotKey(slot))?.body ?? '';
  }

  /** A handler that refuses tells the user why, and leaves the document without the new ID. */
  private send(slot: Exclude<Slot, { kind: 'commit' }>): void | Promise<void> {
    const { bus, documents } = this.needs;
    const { notebook } = slot;
    const document =
      slot.kind === 'chat'
        ? documentKey(notebook, CHAT)
        : { notebook, branch: slot.branch, document: slot.document };
    return documents.use(document, ({ doc }) => {
      const [id, body] = [randomId(), this.bodyOf(slot).trim()];
      if (!body) return;
      if (slot.kind === 'chat') bus.dispatch({ type: 'chat.send', notebook, id, body });
      else {
        const range = commentMaps(doc).threads.has(slot.thread) ? undefined : slot.range;
        bus.dispatch({ type: 'comment.add', document, id, thread: slot.thread, body, range });
      }
      const sent = slot.kind === 'chat' ? doc.getMap('messages') : commentMaps(doc).comments;
      if (sent.has(id)) this.afterSending.update(slotKey(slot), EMPTY);
    });
  }

  private async commit(scope: Scope): Promise<void> {
    const slot: Slot = { kind: 'commit', notebook: scope.notebook };
    const typed = this.bodyOf(slot);
    await this.makeCommit(scope, typed.trim() || 'No message');
    // The next message may have been begun meanwhile.
    if (this.bodyOf(slot) === typed) this.afterSending.update(slotKey(slot), EMPTY);
  }
}
