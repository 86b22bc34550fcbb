import * as v from 'valibot';
import * as Y from 'yjs';
import { itemWith } from '../text/flat/anchor';
import { kindOf, slotFor, stake } from '../text/flat/claims';
import { beside, shownBeside } from '../text/flat/order';
import { Count, indexIn, nameOf, rangeOf } from '../text/flat/ranges';
import { claimsOf, readRecords, recordsOf, slotOf } from '../text/flat/records';
import { isMarker, isShown } from '../text/flat/splice';
import { markerIn, updateMarker } from '../text/flat/stored-marker';
import { isTablePart, ROW } from '../text/flat/table-parts';
import { markerContent } from '../text/flat/text-edit';
import { containerKind, PARAGRAPH, type Marker } from '../text/flat/tokens';
import { charactersIn, endsLine, itemAt, itemsOf, putAfter, mapOf } from './items';

const Fields = v.record(v.string(), v.unknown());
const MarkerSchema = v.object({
  type: v.string(),
  attrs: Fields,
  path: v.array(v.object({ type: v.string(), attrs: v.optional(Fields) })),
  opens: Count,
});
const HoleSchema = v.object({
  blocks: v.array(v.tuple([Count, Count, v.nullable(MarkerSchema)])),
  end: v.tuple([Count, Count]),
  joins: v.boolean(),
});

const LinesSchema = v.object({
  lines: v.array(v.tuple([Count, Count, v.string()])),
  end: v.tuple([Count, Count]),
});

/** Gives what was typed in a deleted block a marker like the one that it had. Each block gets one only once. */
export function mendHoles(transaction: Y.Transaction): void {
  const { doc } = transaction;
  const claims = new Map(claimsOf(doc).map((claim) => [slotOf(claim.key), claim]));
  for (const { blocks, end, joins } of readRecords(recordsOf(doc, 'holes'), HoleSchema)) {
    let mended = false;
    blocks.forEach(([client, clock, marker], index) => {
      const [id, [endClient, endClock] = end] = [
        Y.createID(client, clock),
        blocks.find(([, , other], at) => at > index && (marker?.type !== ROW || other?.type === ROW)),
      ];
      // The rest of a block that the deletion had joined to the one before does not run on from the typing.
      const due =
        joins && index === blocks.length - 1 ? mended : holdsText(doc, id, Y.createID(endClient, endClock));
      const slot = due && slotFor('block', nameOf(id));
      const deleted = slot && !claims.has(slot) && itemAt(transaction, id);
      // After a marker, such as one that an undo has put back, the text is a block of its own already.
      if (!deleted || !deleted.deleted) return;
      const left = shownBeside(deleted, 'left');
      if (left && isMarker(left) && (!marker || !isTablePart(marker) || markerIn(left)?.type === marker.type))
        return;
      const item = putAfter(transaction, deleted, markerContent(marker ?? PARAGRAPH));
      stake(doc, slot, { items: [rangeOf(item)] });
      continueList(doc, item);
      mended = true;
    });
  }
}

/** Gives what was typed in a removed property its name back, so that it does not run on from another value. */
export function mendLines(transaction: Y.Transaction): void {
  const { doc } = transaction;
  const claims = claimsOf(doc);
  for (const { lines, end } of readRecords(recordsOf(doc, 'holes'), LinesSchema)) {
    lines.forEach(([client, clock, name], index) => {
      const [id, [endClient, endClock] = end] = [Y.createID(client, clock), lines[index + 1]];
      const typed = shownIn(doc, id, Y.createID(endClient, endClock));
      const [[first], last, slot] = [typed, typed.at(-1), slotFor('block', nameOf(id))];
      // A line that the form wrote has its name.
      if (!first || !last || isMarker(first) || charactersIn(first).startsWith('\n')) return;
      if (claims.some(({ key, items }) => slotOf(key) === slot || indexIn(items, first.id) >= 0)) return;
      const opening = `${endsLine(first, 'left') ? '' : '\n'}${name}${charactersIn(first).startsWith(' ') ? '' : ' '}`;
      const items = [putAfter(transaction, first.left as Y.Item, new Y.ContentString(opening))];
      if (!isMarker(last) && !endsLine(last, 'right'))
        items.push(putAfter(transaction, last, new Y.ContentString('\n')));
      stake(doc, slot, { items: items.map(rangeOf) });
    });
  }
}

function shownIn(doc: Y.Doc, start: Y.ID, end: Y.ID): Y.Item[] {
  const shown: Y.Item[] = [];
  let item = itemWith(doc, start) ?? null;
  if (!itemWith(doc, end) || !(item?.parent instanceof Y.Text) || !item.deleted) return shown;
  for (
    ;
    item && indexIn([rangeOf(item)], end) < 0 && !isMarker(shown.at(-1) ?? null);
    item = beside(item, 'right')
  )
    if (isShown(item)) shown.push(item);
  return shown;
}

function holdsText(doc: Y.Doc, marker: Y.ID, end: Y.ID): boolean {
  const [first] = shownIn(doc, marker, end);
  return !!first && !isMarker(first);
}

/** When a list's first item was deleted, the second came to begin the list. */
function continueList(doc: Y.Doc, item: Y.Item): void {
  let next = shownBeside(item, 'right');
  while (next && !isMarker(next)) next = shownBeside(next, 'right');
  const [own, other] = [markerIn(item) as Marker, next && markerIn(next)];
  const listOf = ({ path, opens }: Marker): number =>
    opens > 1 && containerKind(path.at(-2)?.type ?? '') === 'bullet_list' ? path.length : 0;
  if (next && other && listOf(own) && listOf(own) === listOf(other))
    updateMarker(doc, mapOf(next), { ...other, opens: 1 });
}

/** The markers that `mendHoles` has supplied. One whose deletion was undone since is spare, and is deleted. */
export function suppliedMarkers(transaction: Y.Transaction): Set<Y.Item> {
  const { doc } = transaction;
  const blocks = readRecords(recordsOf(doc, 'holes'), HoleSchema).flatMap((hole) => hole.blocks);
  const open = new Set(blocks.map(([client, clock]) => slotFor('block', nameOf(Y.createID(client, clock)))));
  const supplied = new Set<Y.Item>();
  for (const { key, items } of claimsOf(doc)) {
    const [item] = (kindOf(slotOf(key)) === 'block' && itemsOf(transaction, items)) || [];
    if (!item || !isShown(item) || !isMarker(item)) continue;
    if (!open.has(slotOf(key)) && isMarker(shownBeside(item, 'left'))) item.delete(transaction);
    else supplied.add(item);
  }
  return supplied;
}
