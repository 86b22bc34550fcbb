import * as v from 'valibot';
import { NotebookIdSchema, PeerIdSchema } from '../identity/grant';

const Id = v.pipe(v.string(), v.regex(/^[0-9a-z-]{1,64}$/));

export const CallStateSchema = v.object({
  /** A notebook's ID for its call, and a random one for a call between two. */
  room: Id,
  /** Whom it is open to: a notebook's members, or one contact. */
  with: v.union([NotebookIdSchema, PeerIdSchema]),
  /** New each time that a device joins. */
  session: Id,
  /** How many were there before. Past the limit, the highest leave. */
  seat: v.number(),
  ringing: v.boolean(),
  microphone: v.boolean(),
  camera: v.boolean(),
  screen: v.boolean(),
});

export const ENDINGS = ['declined', 'busy', 'cancelled', 'unanswered', 'left'] as const;

export const SignalSchema = v.object({
  room: Id,
  /** Names one peer connection. */
  attempt: v.optional(Id),
  description: v.optional(
    v.object({ type: v.picklist(['offer', 'answer']), sdp: v.pipe(v.string(), v.maxLength(60_000)) }),
  ),
  candidate: v.optional(
    v.object({ candidate: v.optional(v.pipe(v.string(), v.maxLength(1000))), sdpMid: v.nullish(v.string()) }),
  ),
  ending: v.optional(v.picklist(ENDINGS)),
});

/** What a device says of itself for as long as it is in a call. */
export type CallState = v.InferOutput<typeof CallStateSchema>;
export type Signal = v.InferOutput<typeof SignalSchema>;
