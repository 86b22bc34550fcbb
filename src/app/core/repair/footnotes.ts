import * as Y from 'yjs';
import { placeOf, slotAfter, stake } from '../text/flat/claims';
import { writerOf } from '../text/flat/lanes';
import { shownBeside } from '../text/flat/order';
import { rangeOf } from '../text/flat/ranges';
import { claimsOf } from '../text/flat/records';
import { atomType } from '../text/flat/splice';
import { readElement, updateMarker } from '../text/flat/stored-marker';
import type { StoredMarkerToken } from '../text/flat/stored-text';
import type { StoredElement } from '../text/flat/tokens';
import { putAfter, mapOf } from './items';

const labelOf = ({ attrs }: StoredElement): string => String(attrs?.['label'] ?? '1');

/** Of two notes under one label, each with marks by its own writer, the later gets the next free number. */
export function renumberFootnotes(transaction: Y.Transaction, markers: readonly StoredMarkerToken[]): void {
  const { doc } = transaction;
  const notes = notesIn(markers);
  const labels = notes.map(({ label }) => label);
  if (new Set(labels).size === labels.length) return;
  const claims = claimsOf(doc);
  const marks = marksAfter((markers[0] as StoredMarkerToken).item).map((item) => {
    const slot = slotAfter(claims, 'atom', item.id);
    // The slot names the mark as it was first written, which an earlier repair may have replaced.
    const writer = writerOf(parseInt(placeOf(slot)));
    return { item, slot, writer, element: readElement((item.content as Y.ContentEmbed).embed) };
  });
  const used = new Set([...labels, ...marks.map(({ element }) => labelOf(element))]);
  const marksOf = ({ label, writer }: Note): typeof marks =>
    marks.filter((mark) => mark.writer === writer && labelOf(mark.element) === label);

  for (const note of notes) {
    const first = notes.find(({ label }) => label === note.label) as Note;
    if (first.writer === note.writer || !marksOf(note).length) continue;
    let number = 1;
    while (used.has(String(number))) number++;
    used.add(String(number));
    const relabelled = (element: StoredElement): StoredElement => ({
      ...element,
      attrs: { ...element.attrs, label: String(number) },
    });
    for (const { item, marker } of note.markers) {
      const path = marker.path.with(0, relabelled(marker.path[0] as StoredElement));
      updateMarker(doc, mapOf(item), { ...marker, path });
    }
    for (const { item, slot, element } of marksOf(note).filter((mark) => !mark.item.deleted)) {
      item.delete(transaction);
      stake(doc, slot, {
        items: [rangeOf(putAfter(transaction, item, new Y.ContentEmbed(relabelled(element))))],
      });
    }
  }
}

interface Note {
  readonly label: string;
  readonly writer: number;
  readonly markers: StoredMarkerToken[];
}

function notesIn(markers: readonly StoredMarkerToken[]): Note[] {
  const notes: Note[] = [];
  for (const token of markers) {
    const { path, opens } = token.marker;
    if (path[0]?.type !== 'footnote') continue;
    if (opens >= path.length)
      notes.push({ label: labelOf(path[0]), writer: writerOf(token.item.id.client), markers: [] });
    notes.at(-1)?.markers.push(token);
  }
  return notes;
}

function marksAfter(first: Y.Item): Y.Item[] {
  const marks: Y.Item[] = [];
  for (let item: Y.Item | null = first; item; item = shownBeside(item, 'right'))
    if (atomType(item) === 'footnote_mark') marks.push(item);
  return marks;
}
