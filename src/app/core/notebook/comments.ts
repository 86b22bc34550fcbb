import * as v from 'valibot';
import type * as Y from 'yjs';
import type { Bus } from '../bus/bus';
import type { PeerId } from '../identity/peer-id';
import type { Settings } from '../identity/settings';
import type { DocumentKey } from '../storage/document-key';
import { AnchorSchema } from '../text/flat/anchor';
import type { Documents } from './documents';

const RangeSchema = v.object({ text: v.string(), from: AnchorSchema, to: AnchorSchema, quote: v.string() });
/** A comment or a chat message. */
export const RemarkSchema = v.object({
  author: v.string(),
  name: v.string(),
  colour: v.pipe(v.string(), v.regex(/^#[0-9a-f]{6}$/)),
  time: v.pipe(v.number(), v.minValue(0), v.maxValue(8e15)),
  /** One more than that of the last comment that its author had seen. Clocks cannot be trusted with the order. */
  turn: v.number(),
  body: v.string(),
});
const CommentSchema = v.object({ ...RemarkSchema.entries, thread: v.string() });

/** `text` names the Y.Text. `quote` finds the words again when they have been moved, and is shown when they are gone. */
export type CommentRange = v.InferOutput<typeof RangeSchema>;
export type Comment = v.InferOutput<typeof CommentSchema> & { readonly id: string };

export interface Thread extends CommentRange {
  readonly id: string;
  readonly resolved: boolean;
  readonly comments: readonly Comment[];
}

export type CommentAction = { readonly document: DocumentKey } & (
  | {
      readonly type: 'comment.add';
      readonly id: string;
      readonly thread: string;
      readonly body: string;
      readonly range?: CommentRange;
    }
  | { readonly type: 'comment.remove'; readonly id: string }
  | { readonly type: 'comment.put back'; readonly comment: Comment }
  | { readonly type: 'comment.resolve'; readonly thread: string; readonly resolved: boolean }
);

declare module '../bus/events' {
  interface Actions {
    comments: CommentAction;
  }
}

/** `resolved` holds the comments that a thread had when it was settled, so a reply that crossed it opens it again. */
export function commentMaps(page: Y.Doc): Record<'threads' | 'comments' | 'resolved', Y.Map<unknown>> {
  return {
    threads: page.getMap('threads'),
    comments: page.getMap('comments'),
    resolved: page.getMap('resolved'),
  };
}

export function byTurn(a: { turn: number; id: string }, b: { turn: number; id: string }): number {
  return a.turn - b.turn || (a.id < b.id ? -1 : 1);
}

/** Oldest first. */
export function threadsOf(page: Y.Doc): Thread[] {
  const { threads, comments, resolved } = commentMaps(page);
  const all = [...comments.entries()]
    .flatMap(([id, comment]) => (v.is(CommentSchema, comment) ? { ...comment, id } : []))
    .sort(byTurn);
  return [...new Set(all.map(({ thread }) => thread))].flatMap((id) => {
    const range = threads.get(id);
    const own = all.filter(({ thread }) => thread === id);
    const settled = resolved.get(id);
    return v.is(RangeSchema, range)
      ? {
          ...range,
          id,
          comments: own,
          resolved: Array.isArray(settled) && own.every((each) => settled.includes(each.id)),
        }
      : [];
  });
}

export function handleCommentActions(
  bus: Bus,
  documents: Documents,
  settings: Settings,
  author: PeerId,
): void {
  // Outside the page's undo history, which is for its text.
  const change = (
    key: DocumentKey,
    work: (maps: ReturnType<typeof commentMaps>, threads: Thread[]) => void,
  ): void | Promise<void> =>
    documents.edit(key, ({ doc }) => doc.transact(() => work(commentMaps(doc), threadsOf(doc))));
  bus.handle('comment.add', ({ document, id, thread, body, range }) =>
    change(document, (maps, threads) => {
      const { name, colour } = settings.values;
      const turn = Math.max(0, ...threads.map(({ comments }) => comments.at(-1)?.turn ?? 0)) + 1;
      if (range) maps.threads.set(thread, range);
      maps.comments.set(id, { thread, author, name, colour, time: Date.now(), turn, body });
    }),
  );
  bus.handle('comment.remove', ({ document, id }) => change(document, ({ comments }) => comments.delete(id)));
  bus.handle('comment.put back', ({ document, comment: { id, ...fields } }) =>
    change(document, ({ comments }) => comments.set(id, fields)),
  );
  bus.handle('comment.resolve', ({ document, thread, resolved }) =>
    change(document, (maps, threads) =>
      maps.resolved.set(
        thread,
        resolved && threads.find(({ id }) => id === thread)?.comments.map(({ id }) => id),
      ),
    ),
  );
}
