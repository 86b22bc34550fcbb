import * as v from 'valibot';
import { GrantSchema, KeySchema, NameSchema, NotebookIdSchema, PeerIdSchema } from '../identity/grant';
import { BUCKETS } from '../storage/digest-buckets';
import { AnchorSchema } from '../text/flat/anchor';
import { MAX_ATTACHMENT_BYTES } from '../text/model/attachment-url';
import { CallStateSchema, SignalSchema } from './call-messages';
import { Count, decodePacket, encodePacket, Token } from './packets';

export const PROTOCOL_VERSION = 1;
export const REFUSALS = ['declined', 'not-offered', 'busy', 'expired', 'used'] as const;

const Bytes = v.custom<Uint8Array>((value) => value instanceof Uint8Array);
const Hash = v.pipe(v.string(), v.regex(/^[0-9a-f]{64}$/));
const Coordinate = v.pipe(v.number(), v.finite());
const notebook = NotebookIdSchema;
const document = v.object({ notebook, branch: Token, document: Token });
const grants = v.array(GrantSchema);
export const profile = { name: NameSchema, colour: v.pipe(v.string(), v.regex(/^#[0-9a-f]{6}$/)) };

export const PresenceSchema = v.object({
  notebook,
  page: Token,
  branch: v.optional(Token),
  selection: v.nullable(v.object({ text: v.optional(KeySchema), anchor: AnchorSchema, head: AnchorSchema })),
  top: v.optional(AnchorSchema),
  view: v.optional(v.object({ minX: Coordinate, minY: Coordinate, maxX: Coordinate, maxY: Coordinate })),
  pointer: v.optional(v.object({ x: Coordinate, y: Coordinate })),
  ink: v.optional(v.pipe(v.string(), v.maxLength(20_000), v.base64())),
});

const shapes = {
  hello: { versions: v.array(Count), publicKey: KeySchema, nonce: Token, session: Token },
  proof: { signature: KeySchema },
  ping: {},
  pong: {},
  join: { notebook: v.nullable(notebook), secret: v.optional(Token), ...profile },
  withdraw: {},
  welcome: { notebook, name: v.string(), grants },
  paired: {},
  refusal: { reason: v.picklist(REFUSALS) },
  profile: { ...profile, asking: v.optional(v.boolean()), known: v.optional(v.boolean()) },
  invite: { notebook, secret: Token, title: v.pipe(v.string(), v.maxLength(200)) },
  rebuff: {},
  devices: {
    devices: v.pipe(
      v.array(v.object({ id: PeerIdSchema, name: NameSchema, pairing: Count })),
      v.maxLength(200),
    ),
  },
  open: { notebook, grants, reply: v.boolean() },
  close: { notebook },
  parted: { notebook, grants },
  summary: { notebook, buckets: v.pipe(v.array(KeySchema), v.length(BUCKETS)) },
  ask: { notebook, buckets: v.pipe(v.array(Count), v.maxLength(BUCKETS)) },
  digests: { notebook, entries: v.array(v.tuple([Token, Token, Token])) },
  want: { document, bytes: Bytes },
  change: { document, id: Token, wanted: v.optional(v.boolean()), bytes: Bytes },
  mark: { notebook, mark: Count },
  stored: { notebook, mark: Count, lacking: v.array(Hash) },
  lack: { notebook, name: Token },
  object: { bytes: Bytes },
  objects: { notebook },
  have: { notebook, hash: Hash },
  fetch: { notebook, hash: Hash, offset: Count, stream: Count },
  call: { state: v.nullable(CallStateSchema) },
  signal: { signal: SignalSchema },
  offer: {
    id: Token,
    name: v.pipe(v.string(), v.maxLength(255)),
    size: v.pipe(Count, v.maxValue(MAX_ATTACHMENT_BYTES)),
    hash: Hash,
  },
  accept: { id: Token, stream: Count },
  outcome: { id: Token, phase: v.picklist(['done', 'declined', 'cancelled', 'failed']) },
  stop: { stream: Count },
  absent: { stream: Count },
  presence: { presence: v.nullable(PresenceSchema) },
};

type Shapes = typeof shapes;
type Fields<Shape> = Shape extends v.ObjectEntries ? v.InferOutput<v.ObjectSchema<Shape, undefined>> : never;
export type MessageType = keyof Shapes;
export type Message<Type extends MessageType = MessageType> = {
  [Each in Type]: { type: Each } & Fields<Shapes[Each]>;
}[Type];

const schemas = new Map<unknown, v.GenericSchema>(
  Object.entries(shapes).map(([type, shape]) => [type, v.object({ ...shape, type: v.literal(type) })]),
);
export function encodeMessage(message: Message): Uint8Array {
  return encodePacket(
    { ...message, bytes: undefined },
    'bytes' in message ? message.bytes : new Uint8Array(),
  );
}

/** Throws on a malformed message. Null for a type that a later version added, which is to be ignored. */
export function decodeMessage(encoded: Uint8Array): Message | null {
  const { fields: json, bytes } = decodePacket(encoded);
  const fields = v.parse(v.looseObject({ type: v.string() }), json);
  const schema = schemas.get(fields.type);
  return schema
    ? (v.parse(schema, { ...fields, bytes: bytes.slice() }, { abortEarly: true }) as Message)
    : null;
}
