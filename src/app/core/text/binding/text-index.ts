import { equalityDeep } from 'lib0/function';
import type { Node } from 'prosemirror-model';
import type * as Y from 'yjs';
import type { Landmark } from '../flat/anchor';
import { isSameOrder, orderOf, type Order } from '../flat/order';
import { readTokens, type StoredMarkerToken } from '../flat/stored-text';
import type { Leaf } from '../projection/leaf-list';
import { linesOf, type Line } from '../projection/lines';
import { continuesBlock, projectLines } from '../projection/project';

type StoredLine = Line<StoredMarkerToken>;

/** A top-level block, with the implied paragraph that may follow it. It can be projected on its own. */
interface Segment {
  readonly head: StoredMarkerToken | null;
  readonly leaves: Leaf[];
  /** In ProseMirror positions. */
  size: number;
  /** In the flat text. */
  length: number;
}

/** A segment, and where it starts in the document and in the flat text. */
export interface Place {
  readonly index: number;
  readonly segment: Segment;
  readonly position: number;
  readonly offset: number;
}

/** Top-level blocks to put in place of a range of the document as it was before a refresh. */
export interface Replacement {
  readonly from: number;
  readonly to: number;
  readonly blocks: readonly Node[];
}

/** Ties a flat text to the document that shows it, and projects again only the parts that change. */
export class TextIndex {
  private segments: Segment[] = [{ head: null, leaves: [], size: 0, length: 0 }];
  private readonly byMarker = new Map<Y.Item, Segment>();
  private readonly stale = new Set<Segment>(this.segments);
  /** Segments whose own marker changed: they may now belong to the block before. */
  private readonly unanchored = new Set<Segment>();
  private order: Order | null = null;

  /** The first `refresh` gives the whole document. */
  constructor(private readonly text: Y.Text) {}

  /** Call it before Yjs has collected the deleted items, which is to say from an observer. */
  invalidate(touched: readonly Y.Item[]): void {
    const [seen, { back }] = [new Set<Y.Item>(), orderOf(this.text)];
    for (const start of touched) {
      const own = this.byMarker.get(start);
      if (own) this.unanchored.add(own);
      let item: Y.Item | null = start;
      for (; item && !seen.has(item) && !this.byMarker.has(item); item = (back.get(item) ?? item).left)
        seen.add(item);
      const segment = item ? this.byMarker.get(item) : this.segments[0];
      if (segment) this.stale.add(segment);
    }
  }

  /** For segments that the editor itself changed, by `growth` positions in all. */
  invalidateRange(first: Place, last: Place, growth: number): void {
    last.segment.size += growth;
    for (const segment of this.segments.slice(first.index, last.index + 1)) {
      this.stale.add(segment);
      this.unanchored.add(segment);
    }
  }

  /** Reads the stale segments again. The replacements are in document order. */
  refresh(): Replacement[] {
    const order = orderOf(this.text);
    if (this.order && !isSameOrder(this.order, order))
      for (const segment of this.segments) this.stale.add(segment);
    this.order = order;
    if (!this.stale.size) return [];
    const old = this.segments;
    if (this.unanchored.size) {
      old.forEach((segment, index) => {
        if (this.unanchored.has(segment)) this.stale.add(old[index - 1] ?? segment);
      });
    }
    const next: Segment[] = [];
    const replacements: Replacement[] = [];
    let position = 0;
    let resumeAt = 0;
    old.forEach((segment, index) => {
      if (index < resumeAt) return;
      if (!this.stale.has(segment)) {
        next.push(segment);
        position += segment.size;
        return;
      }
      const { groups, stoppedAt } = this.readUntilUnchanged(index);
      resumeAt = stoppedAt ? old.indexOf(stoppedAt, index) : old.length;
      const from = position;
      for (const gone of old.slice(index, resumeAt)) {
        position += gone.size;
        if (gone.head) this.byMarker.delete(gone.head.item);
      }
      replacements.push({ from, to: position, blocks: groups.flatMap((lines) => this.append(next, lines)) });
    });
    this.segments = next;
    this.stale.clear();
    this.unanchored.clear();
    return replacements;
  }

  /** The segment around a position; at a boundary, the one that starts there. */
  placeAt(target: number): Place {
    return this.find(target, (segment) => segment.size, 'position');
  }

  placeAfter(place: Place): Place {
    const segment = this.segments[place.index + 1];
    if (!segment) return place;
    const { size, length } = place.segment;
    return {
      index: place.index + 1,
      segment,
      position: place.position + size,
      offset: place.offset + length,
    };
  }

  /** The leaves of a run of segments, each with its stored line and the position where its content starts. */
  *storedLeaves(first: Place, last: Place): Generator<{ leaf: Leaf; line?: StoredLine; position: number }> {
    const lines = this.linesFrom(first.index);
    let waiting: StoredLine[] = [];
    const nextLine = (): StoredLine | undefined => {
      if (!waiting.length) {
        const line = lines.next().value as StoredLine;
        waiting = line.parts?.toReversed() ?? [line];
      }
      return waiting.pop();
    };
    let base = first.position;
    for (const segment of this.segments.slice(first.index, last.index + 1)) {
      for (const leaf of segment.leaves) {
        yield {
          leaf,
          line: leaf.kind === 'missing' ? undefined : nextLine(),
          position: base + leaf.position,
        };
      }
      base += segment.size;
    }
  }

  leafAt({ segment, position }: Place, target: number): Leaf | undefined {
    return segment.leaves.findLast((leaf) => position + leaf.position <= target && leaf.kind !== 'hidden');
  }

  /** Accounts for text that was typed or deleted inside one leaf, without reading anything. */
  resize({ segment }: Place, leaf: Leaf, change: number): void {
    leaf.length += change;
    segment.size += change;
    segment.length += change;
    for (const later of segment.leaves.slice(segment.leaves.indexOf(leaf) + 1)) {
      later.position += change;
      later.offset += change;
    }
  }

  offsetOf(position: number): number {
    const place = this.placeAt(position);
    const leaf = this.leafAt(place, position);
    if (!leaf) return place.offset;
    return place.offset + leaf.offset + Math.min(position - place.position - leaf.position, leaf.length);
  }

  positionOf(offset: number): number {
    // The offset of a marker is the end of the block before it.
    const place = this.find(offset - 1, (segment) => segment.length, 'offset');
    const within = offset - place.offset;
    const leaf = place.segment.leaves.findLast(
      ({ offset, kind }) => offset <= within && kind !== 'hidden' && kind !== 'missing',
    );
    return place.position + (leaf ? leaf.position + Math.min(within - leaf.offset, leaf.length) : 0);
  }

  /** The marker of the segment around an offset. None while an edit has yet to be read. */
  readonly landmarkFor = (target: number): Landmark | undefined => {
    const { segment, offset } = this.find(target, ({ length }) => length, 'offset');
    return segment.head && !this.stale.size ? { item: segment.head.item, offset } : undefined;
  };

  /** If the item is a segment's marker. */
  readonly offsetOfItem = (item: Y.Item): number | undefined => {
    const wanted = this.stale.size ? undefined : this.byMarker.get(item);
    if (!wanted) return undefined;
    let offset = 0;
    for (const segment of this.segments) {
      if (segment === wanted) break;
      offset += segment.length;
    }
    return offset;
  };

  private find(target: number, extent: (segment: Segment) => number, unit: 'position' | 'offset'): Place {
    const { segments } = this;
    let position = 0;
    let offset = 0;
    for (let index = 0; ; index++) {
      const segment = segments[index] as Segment;
      const end = (unit === 'position' ? position : offset) + extent(segment);
      if (target < end || index === segments.length - 1) return { index, segment, position, offset };
      position += segment.size;
      offset += segment.length;
    }
  }

  private linesFrom(index: number): Generator<StoredLine> {
    return linesOf<StoredMarkerToken>(readTokens(this.text, index ? this.segments[index]?.head : null));
  }

  /** Reads on until a known segment begins in the state that it began in before, as a lexer would. */
  private readUntilUnchanged(index: number): { groups: StoredLine[][]; stoppedAt?: Segment } {
    const groups: StoredLine[][] = [];
    for (const line of this.linesFrom(index)) {
      const group = groups.at(-1);
      const previous = group?.at(-1);
      if (group && previous && (!line.head || continuesBlock(previous.marker, line.marker))) {
        group.push(line);
        continue;
      }
      const known = group && line.head ? this.byMarker.get(line.head.item) : undefined;
      if (known && !this.stale.has(known) && equalityDeep(known.head?.switches, line.head?.switches)) {
        return { groups, stoppedAt: known };
      }
      groups.push([line]);
    }
    return { groups };
  }

  private append(segments: Segment[], lines: StoredLine[]): Node[] {
    const { blocks, leaves } = projectLines(lines);
    const last = leaves.at(-1) as Leaf;
    const size = blocks.reduce((sum, block) => sum + block.nodeSize, 0);
    const segment = { head: lines[0]?.head ?? null, leaves, size, length: last.offset + last.length };
    segments.push(segment);
    if (segment.head) this.byMarker.set(segment.head.item, segment);
    return blocks;
  }
}
