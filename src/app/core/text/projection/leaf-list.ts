import type { Line } from './lines';

/** Where the content after a marker is, counted from the start of the projected lines. */
export interface Leaf {
  /** In the ProseMirror document. */
  position: number;
  /** In the flat text. */
  offset: number;
  length: number;
  /**
   * `implied`: text with no marker. `missing`: a part of a table that is shown but not stored, and so has no
   * line. `hidden`: one that is stored but not shown.
   */
  readonly kind: 'stored' | 'implied' | 'missing' | 'hidden';
  readonly head?: Line['head'];
}

/** Counts positions and offsets side by side while lines are projected. */
export class LeafList {
  readonly leaves: Leaf[] = [];
  position = 0;
  private offset = 0;

  /** Passes an opening (or a table's closing) and the content after it. */
  show(line: Line | undefined, length = 0): void {
    if (line?.head) this.offset++;
    const kind = line ? (line.head ? 'stored' : 'implied') : 'missing';
    this.leaves.push({ position: ++this.position, offset: this.offset, length, kind, head: line?.head });
    this.position += length;
    this.offset += length;
  }

  hide(): void {
    this.leaves.push({ position: this.position + 1, offset: ++this.offset, length: 0, kind: 'hidden' });
  }
}
