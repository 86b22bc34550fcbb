import type { Node } from 'prosemirror-model';
import { ReplaceStep, type Step } from 'prosemirror-transform';

/** Steps, and the document before each of them. */
export interface Steps {
  readonly steps: readonly Step[];
  readonly docs: readonly Node[];
}

/** A stretch of the document that no step replaced, and where it starts before and after them. */
export interface Survivor {
  before: number;
  after: number;
  length: number;
}

/** The range of the first document that holds everything the steps touch. */
export function touchedRange({ steps, docs }: Steps): { from: number; to: number } {
  const size = docs[0]?.content.size ?? 0;
  let from = size;
  let tail = size;
  steps.forEach((step, index) => {
    // Mark and attribute steps have empty maps, so the range comes from the steps' own fields.
    const fields = step as { from?: number; to?: number; pos?: number };
    const stepSize = docs[index]?.content.size ?? 0;
    from = Math.min(from, fields.from ?? fields.pos ?? 0);
    tail = Math.min(tail, stepSize - (fields.to ?? (fields.pos === undefined ? stepSize : fields.pos + 1)));
  });
  return { from, to: Math.max(from, size - tail) };
}

/** Whether the steps are one that only adds or removes characters inside a block, as most keys do. */
export function isTyping({ steps, docs: [doc] }: Steps): boolean {
  const [step] = steps;
  if (steps.length !== 1 || !(step instanceof ReplaceStep) || !doc) return false;
  const $from = doc.resolve(step.from);
  return (
    $from.parent.inlineContent &&
    step.to <= $from.end() &&
    step.slice.content.content.every(({ isText }) => isText)
  );
}

/** What is left of a range after the steps, in order. */
export function survivors(steps: readonly Step[], from: number, to: number): Survivor[] {
  const pieces: Survivor[] = [{ before: from, after: from, length: to - from }];
  for (const step of steps) {
    step.getMap().forEach((oldStart, oldEnd, start, newEnd) => {
      const end = start + oldEnd - oldStart;
      const first = pieces.findLastIndex((piece) => piece.after + piece.length <= start) + 1;
      for (const { before, after, length } of pieces.splice(first)) {
        if (after < start) pieces.push({ before, after, length: start - after });
        const cut = Math.max(0, end - after);
        if (cut < length) {
          pieces.push({ before: before + cut, after: after + cut + newEnd - end, length: length - cut });
        }
      }
    });
  }
  return pieces;
}
