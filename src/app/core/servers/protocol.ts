import * as v from 'valibot';
import type { Statement } from '../identity/device';
import { GrantSchema, KeySchema, NotebookIdSchema, PeerIdSchema } from '../identity/grant';
import { Count, Token } from '../links/packets';

// What the app and a server say over their WebSocket. docs/server.md describes it.

export const SUBPROTOCOL = 'twinleaf-1';
export const MAX_PACKET_BYTES = 64 * 1024 * 1024;
export const MAX_PRESENCE_BYTES = 32 * 1024;
/** The close code for a session that has ended. */
export const SIGNED_OUT = 4401;

const Short = v.pipe(v.string(), v.maxLength(300));
const notebook = NotebookIdSchema;
const some = <Item extends v.GenericSchema>(
  item: Item,
  most: number,
): v.GenericSchema<unknown, v.InferOutput<Item>[]> => v.pipe(v.array(item), v.maxLength(most)) as never;

/** `basis` names the removals that its maker knew of. The key was never given to those removed. */
const KeyRecordSchema = v.object({
  id: Token,
  basis: some(KeySchema, 2000),
  signer: KeySchema,
  signature: KeySchema,
});
const WitnessSchema = v.object({ seq: Count, stamp: Token });
/** A slot stands for one document. With `replaces`, the entry holds all of that slot's up to this number. */
const EntrySchema = v.object({ slot: Token, size: Count, replaces: v.optional(Count) });

export const REQUESTS = {
  list: v.object({}),
  open: v.object({ notebook, grants: some(GrantSchema, 2000), witness: v.optional(WitnessSchema) }),
  drop: v.object({ notebook }),
  keys: v.object({
    notebook,
    record: v.optional(KeyRecordSchema),
    envelopes: some(v.object({ key: Token, account: PeerIdSchema, envelope: Short }), 5000),
  }),
  append: v.object({ notebook, entries: some(EntrySchema, 1000) }),
  read: v.object({ notebook, after: Count }),
  refuse: v.object({ notebook, seq: v.optional(Count), name: v.optional(Token) }),
  lacking: v.object({ notebook, names: some(Token, 1000) }),
  put: v.object({ notebook, name: Token }),
  get: v.object({ notebook, name: Token }),
  remove: v.object({ notebook, names: some(Token, 1000) }),
  room: v.object({}),
  say: v.object({ notebook }),
};

export const REPLIES = {
  list: v.object({ notebooks: v.array(v.object({ notebook, kept: v.boolean() })) }),
  open: v.object({
    /** False for an account that no longer belongs, which gets only the grants that show it. */
    member: v.boolean(),
    grants: v.array(GrantSchema),
    /** Changes when the log has lost something, and then everyone sends what they have. */
    generation: v.string(),
    /** Whether the log still has the witness. */
    intact: v.boolean(),
    /** Oldest first, each with this account's envelope. */
    keys: v.array(v.object({ ...KeyRecordSchema.entries, envelope: v.nullable(Short) })),
    accounts: v.array(
      v.object({ signer: KeySchema, box: KeySchema, signature: KeySchema, has: v.array(Token) }),
    ),
  }),
  drop: v.object({}),
  keys: v.object({}),
  append: WitnessSchema,
  read: v.object({
    entries: v.array(v.object({ ...WitnessSchema.entries, slot: Token, size: Count })),
    more: v.boolean(),
  }),
  refuse: v.object({}),
  lacking: v.object({ names: v.array(Token) }),
  put: v.object({}),
  get: v.object({}),
  remove: v.object({}),
  /** In bytes: what the account may still store in files. */
  room: v.object({ room: v.number() }),
  say: v.object({}),
};

/** `live` is entries ahead of their being stored. `said` with no bytes means that its sender has gone. */
export const PushSchema = v.variant('type', [
  v.object({ type: v.literal('live'), notebook, entries: v.array(EntrySchema) }),
  v.object({ type: v.literal('said'), notebook, from: Token }),
  v.object({ type: v.literal('changed'), notebook }),
  v.object({ type: v.literal('list') }),
]);

export type RequestType = keyof typeof REQUESTS;
export type Request<Type extends RequestType> = v.InferOutput<(typeof REQUESTS)[Type]>;
export type Reply<Type extends RequestType> = v.InferOutput<(typeof REPLIES)[Type]>;
export type Push = v.InferOutput<typeof PushSchema>;
export type KeyRecord = v.InferOutput<typeof KeyRecordSchema>;
export type Witness = v.InferOutput<typeof WitnessSchema>;

/** A refusal, with an HTTP status. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export function isRefusal(error: unknown, status: number): boolean {
  return error instanceof Refusal && error.status === status;
}

export function keyStatement(notebook: string, { id, basis }: Pick<KeyRecord, 'id' | 'basis'>): Statement {
  return ['twinleaf-key-1', notebook, id, ...basis];
}

/** Binds the key that envelopes are sealed to to an account's peer ID. Fellow members see it. */
export function boxStatement(box: string): Statement {
  return ['twinleaf-box-1', box];
}

/** Shows one server that whoever signs up holds the account's key. */
export function signUpStatement(name: string, salt: string): Statement {
  return ['twinleaf-account-1', name, salt];
}

export function accountName(typed: string): string {
  return typed.normalize('NFKC').trim().toLowerCase();
}
