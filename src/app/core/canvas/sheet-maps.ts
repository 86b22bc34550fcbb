import type * as Y from 'yjs';
import { hasContent, readBox, textNameOf, type Box } from './box';

/** A stroke's points are written once. Its place and its colour are in maps of their own, by the same ID. */
export function mapsOf(doc: Y.Doc): Record<'ink' | 'shifts' | 'colours' | 'boxes', Y.Map<unknown>> {
  return {
    ink: doc.getMap('ink'),
    shifts: doc.getMap('shifts'),
    colours: doc.getMap('colours'),
    boxes: doc.getMap('boxes'),
  };
}

/** The boxes that have something in them, bottom first, with PDF pages under all text. An empty box is no box. */
export function boxesOf(doc: Y.Doc): Box[] {
  return Array.from(mapsOf(doc).boxes.entries(), ([id, fields]) => readBox(id, fields))
    .filter((box): box is Box => !!box && (!!box.pdf || hasContent(doc.getText(textNameOf(box.id)))))
    .sort((a, b) => Number(!a.pdf) - Number(!b.pdf) || a.order - b.order || (a.id < b.id ? -1 : 1));
}
