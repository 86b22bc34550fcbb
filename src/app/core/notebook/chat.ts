import { combineLatest, distinctUntilChanged, map, startWith, switchMap, type Observable } from 'rxjs';
import * as v from 'valibot';
import type * as Y from 'yjs';
import type { Bus } from '../bus/bus';
import type { Device } from '../identity/device';
import { mayWrite } from '../identity/grant';
import type { Membership } from '../identity/membership';
import type { Settings } from '../identity/settings';
import { CHAT, documentKey } from '../storage/document-key';
import { readinessOf, stampSchema } from '../storage/document-schema';
import type { Records, Table } from '../storage/records';
import { byTurn, RemarkSchema } from './comments';
import type { Documents } from './documents';

export type ChatMessage = v.InferOutput<typeof RemarkSchema> & { readonly id: string };

export type ChatAction =
  | { readonly type: 'chat.send'; readonly notebook: string; readonly id: string; readonly body: string }
  | { readonly type: 'chat.read'; readonly notebook: string };

declare module '../bus/events' {
  interface Actions {
    chat: ChatAction;
  }
}

interface Needs {
  readonly bus: Bus;
  readonly records: Records;
  readonly documents: Documents;
  readonly membership: Membership;
  readonly settings: Settings;
  readonly device: Device;
}

/** In the same order on every device, whatever their clocks say. */
export function messagesIn(chat: Y.Doc): ChatMessage[] {
  return [...chat.getMap('messages').entries()]
    .flatMap(([id, message]) => (v.is(RemarkSchema, message) ? { ...message, id } : []))
    .sort(byTurn);
}

/** A notebook's chat is one more document, and so is stored, merged and passed on as pages are. */
export class Chat {
  /** Messages are never removed, so a count says which are new, even of those that sort far back. */
  private readonly read: Table<{ count: number }>;

  constructor(private readonly needs: Needs) {
    const { bus, documents, membership, settings, device } = needs;
    this.read = needs.records.table('chat');
    bus.handle('chat.send', ({ notebook, id, body }) => {
      if (!mayWrite(membership.roleOf(notebook)))
        throw new Error('You can read this chat, but not write in it.');
      return documents.use(documentKey(notebook, CHAT), ({ doc }) =>
        doc.transact(() => {
          const { name, colour } = settings.values;
          if (readinessOf(doc) === 'missing') stampSchema(doc);
          doc.getMap('messages').set(id, {
            author: device.id,
            name,
            colour,
            time: Date.now(),
            turn: (messagesIn(doc).at(-1)?.turn ?? 0) + 1,
            body,
          });
        }),
      );
    });
    bus.handle('chat.read', ({ notebook }) =>
      documents.use(documentKey(notebook, CHAT), ({ doc }) =>
        this.read.update(notebook, { count: this.fromOthers(messagesIn(doc)) }),
      ),
    );
  }

  watch(notebook: string): Observable<ChatMessage[]> {
    return this.needs.documents.open(documentKey(notebook, CHAT)).pipe(
      switchMap(({ doc, updates$ }) =>
        updates$.pipe(
          startWith(null),
          map(() => messagesIn(doc)),
        ),
      ),
    );
  }

  unread(notebook: string): Observable<number> {
    return combineLatest([this.watch(notebook), this.read.rows$]).pipe(
      map(([messages]) => Math.max(0, this.fromOthers(messages) - (this.read.get(notebook)?.count ?? 0))),
      distinctUntilChanged(),
    );
  }

  private fromOthers(messages: readonly ChatMessage[]): number {
    return messages.filter(({ author }) => author !== this.needs.device.id).length;
  }
}
