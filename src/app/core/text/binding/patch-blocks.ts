import { Fragment, Slice } from 'prosemirror-model';
import { ReplaceStep, type Transform } from 'prosemirror-transform';
import { nodes } from '../model/schema';
import type { Replacement } from './text-index';

/** Puts blocks in place with one step over just the part that differs, so that the rest keeps its DOM. */
export function patchBlocks(transform: Transform, { from, to, blocks }: Replacement): void {
  const before = transform.doc.content.cut(from, to);
  const after = Fragment.from(blocks);
  const start = before.findDiffStart(after);
  const end = start === null ? null : before.findDiffEnd(after);
  if (start === null || end === null) return;
  // Where content repeats, the common start and the common end overlap.
  const overlap = Math.max(0, start - Math.min(end.a, end.b));
  const slice = nodes.doc.create(null, after).slice(start, end.b + overlap);
  if (transform.maybeStep(new ReplaceStep(from + start, from + end.a + overlap, slice)).failed) {
    transform.step(new ReplaceStep(from, to, new Slice(after, 0, 0)));
  }
}
