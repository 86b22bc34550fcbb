import RBush from 'rbush';
import { Subject, type Observable } from 'rxjs';
import type * as Y from 'yjs';
import { metaOf } from '../storage/document-schema';
import { numbersIn, type Box } from './box';
import type { Rect } from './geometry';
import { boxesOf, mapsOf } from './sheet-maps';
import { boundsOfInk, decodeInk, shiftedInk, type Stroke } from './stroke';

export const PAPERS = ['plain', 'ruled', 'grid', 'dotted'] as const;
export type Paper = (typeof PAPERS)[number];

/** A stroke that moved or was recoloured is in both lists. */
export interface InkChange {
  readonly added: readonly Stroke[];
  readonly removed: readonly Stroke[];
}

/** Highlighter first, then in the order of drawing. */
export function byDepth(a: Stroke, b: Stroke): number {
  return (
    Number(b.nib === 'highlighter') - Number(a.nib === 'highlighter') ||
    a.order - b.order ||
    (a.id < b.id ? -1 : 1)
  );
}

const sheets = new WeakMap<Y.Doc, Sheet>();

/** A canvas page's document, read into strokes with a spatial index. It follows the document's changes. */
export class Sheet {
  readonly strokes = new Map<string, Stroke>();
  private readonly index = new RBush<Stroke>();
  private readonly inkChanges = new Subject<InkChange>();
  private readonly otherChanges = new Subject<void>();
  private cachedBoxes: Box[] | null = null;
  private highest = 0;

  readonly inkChanges$: Observable<InkChange> = this.inkChanges.asObservable();
  /** Emits when a box, its text or the paper has changed. */
  readonly otherChanges$: Observable<void> = this.otherChanges.asObservable();

  private constructor(readonly doc: Y.Doc) {
    const { ink, shifts, colours } = mapsOf(doc);
    const inkMaps = new Set<unknown>([ink, shifts, colours]);
    this.reread(ink.keys());
    doc.on('afterTransaction', ({ changed }) => {
      const ids = new Set([...changed].flatMap(([type, keys]) => (inkMaps.has(type) ? [...keys] : [])));
      if (ids.size) this.inkChanges.next(this.reread(ids as Set<string>));
      if ([...changed.keys()].every((type) => inkMaps.has(type))) return;
      this.cachedBoxes = null;
      this.otherChanges.next();
    });
  }

  static of(doc: Y.Doc): Sheet {
    let sheet = sheets.get(doc);
    if (!sheet) sheets.set(doc, (sheet = new Sheet(doc)));
    return sheet;
  }

  get boxes(): readonly Box[] {
    return (this.cachedBoxes ??= boxesOf(this.doc));
  }

  get paper(): Paper {
    return PAPERS.find((paper) => paper === metaOf(this.doc).get('paper')) ?? 'plain';
  }

  /** For a new stroke, above all others. */
  nextOrder(): number {
    return ++this.highest;
  }

  /** Those whose bounds meet a rectangle, bottom first. */
  strokesIn(rect: Rect): Stroke[] {
    return this.index.search(rect).sort(byDepth);
  }

  private reread(ids: Iterable<string>): InkChange {
    const { ink, shifts, colours } = mapsOf(this.doc);
    const [added, removed]: [Stroke[], Stroke[]] = [[], []];
    for (const id of ids) {
      const old = this.strokes.get(id);
      if (old) removed.push(old);
      this.strokes.delete(id);
      const stored = decodeInk(ink.get(id));
      if (!stored) continue;
      const [x = 0, y = 0, scale = 0] = numbersIn(shifts.get(id));
      const placed = scale > 0 ? shiftedInk(stored, { x, y, scale }) : stored;
      const stroke = {
        ...placed,
        ...boundsOfInk(placed),
        id,
        colour: String(colours.get(id) ?? stored.colour),
      };
      this.highest = Math.max(this.highest, stroke.order);
      this.strokes.set(id, stroke);
      added.push(stroke);
    }
    for (const stroke of removed) this.index.remove(stroke);
    this.index.load(added);
    return { added, removed };
  }
}
