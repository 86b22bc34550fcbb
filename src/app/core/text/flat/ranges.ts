import * as v from 'valibot';
import * as Y from 'yjs';

export const Count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

/** Characters, markers and atoms by their IDs, in order. Each range is a client, a clock and a length. */
export const RangesSchema = v.array(v.tuple([Count, Count, v.pipe(Count, v.minValue(1))]));
export type Ranges = v.InferOutput<typeof RangesSchema>;
export type Range = Ranges[number];

export const rangeOf = ({ id, length }: Y.Item): Range => [id.client, id.clock, length];
export const nameOf = ({ client, clock }: Y.ID): string => `${client}:${clock}`;
export const sizeOf = (ranges: Ranges): number => ranges.reduce((sum, [, , length]) => sum + length, 0);

/** -1 if it is in none of them. */
export function indexIn(ranges: Ranges, id: Y.ID): number {
  const at = ranges.findIndex(
    ([client, clock, length]) => client === id.client && id.clock >= clock && id.clock < clock + length,
  );
  return at < 0 ? at : sizeOf(ranges.slice(0, at)) + id.clock - (ranges[at] as Range)[1];
}

export function idAt(ranges: Ranges, index: number): Y.ID | undefined {
  for (const [client, clock, length] of ranges) {
    if (index >= 0 && index < length) return Y.createID(client, clock + index);
    index -= length;
  }
  return undefined;
}
