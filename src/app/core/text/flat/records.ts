import * as v from 'valibot';
import * as Y from 'yjs';
import { Count, idAt, indexIn, nameOf, RangesSchema } from './ranges';

// What some edits meant, kept beside the text for the repairs that follow a merge. No text is read differently because of
// them, so release 1 need not know them. docs/formats.md has their fields.

export const RECORD_MAPS = {
  claims: 'merge:claims',
  holes: 'merge:holes',
  copies: 'merge:copies',
  ticks: 'merge:ticks',
};

export const recordsOf = (doc: Y.Doc, kind: keyof typeof RECORD_MAPS): Y.Map<unknown> =>
  doc.getMap(RECORD_MAPS[kind]);

/** That these items stand for one thing, the slot. Of the claims to a slot that were made apart, one stays. */
const ClaimSchema = v.object({
  turn: Count,
  items: RangesSchema,
  /** Of a list: each member with the tag of the act that added it. */
  members: v.optional(v.array(v.tuple([v.string(), v.string()]))),
  /** Each removal of a member: its name, its tag, something unique, and whether it was put back. */
  dropped: v.optional(v.array(v.tuple([v.string(), v.string(), v.string(), v.boolean()]))),
  /** The new name of a property. */
  renamed: v.optional(v.string()),
});

/** That `to` was pasted for `from`. `end` closes the gap that `from` left, and `seen` has its spans and its tick. */
const CopySchema = v.object({
  from: RangesSchema,
  to: RangesSchema,
  end: v.tuple([Count, Count]),
  seen: v.array(v.string()),
  /** If all of a block's text was cut, and its marker stayed: that marker, and the copy's. */
  heads: v.optional(v.tuple([Count, Count, Count, Count])),
  /** By an undo. The original has no fences, and `end` is its own last unit. */
  restored: v.optional(v.boolean()),
});

export type ClaimFields = v.InferOutput<typeof ClaimSchema>;
export type Copy = v.InferOutput<typeof CopySchema>;
export type Keyed<Fields> = Fields & { readonly key: string };
export type Claim = Keyed<ClaimFields>;

/** A faulty record is skipped. */
export function readRecords<Fields extends object>(
  entries: Iterable<[string, unknown]>,
  schema: v.GenericSchema<Fields>,
): Keyed<Fields>[] {
  return [...entries].flatMap(([key, value]) => (v.is(schema, value) ? { ...value, key } : []));
}

/** A claim's key is something unique, a space, and its slot. The slot's first word is its kind. */
export const slotOf = (key: string): string => key.slice(key.indexOf(' ') + 1);

/** One counts once its items have arrived. */
export function claimsOf(doc: Y.Doc, slot?: string): Claim[] {
  const entries = [...recordsOf(doc, 'claims')].filter(([key]) => !slot || slotOf(key) === slot);
  return readRecords(entries, ClaimSchema).filter(({ items }) =>
    items.every(([client, clock, length]) => clock + length <= Y.getState(doc.store, client)),
  );
}

export const copiesOf = (doc: Y.Doc): Keyed<Copy>[] => readRecords(recordsOf(doc, 'copies'), CopySchema);

/** What has been pasted for something that was cut. `copies` are those of its document. */
export function copyOf(copies: readonly Copy[], id: Y.ID): Y.ID | undefined {
  for (const { from, to } of copies) {
    const copy = idAt(to, indexIn(from, id));
    if (copy) return copy;
  }
  return undefined;
}

/** The last tick of a task, with something unique that tells it from others. */
export function tickOf(doc: Y.Doc, marker: Y.ID): [unique: string, checked: unknown] | undefined {
  const tick = recordsOf(doc, 'ticks').get(nameOf(marker));
  return Array.isArray(tick) ? [String(tick[0]), tick[1]] : undefined;
}
