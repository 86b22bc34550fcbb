import type { Root } from 'mdast';
import type { Definitions } from './definitions';
import { readTree, startOf } from './read-tree';

/** The parser's cost grows faster than its input, so a long text is read in slices of about this length. */
export const SLICE = 20_000;

export interface Slice {
  readonly tree: Root;
  readonly text: string;
  readonly offset: number;
  /** Whether its first block is the rest of the list or paragraph that the slice before ended with. */
  readonly continues: boolean;
}

export function lineStart(text: string, offset: number): number {
  return offset ? text.lastIndexOf('\n', offset - 1) + 1 : 0;
}

/** A slice's last block may go on past its end, so the next slice starts with that block. */
export function* slices(source: string, offset: number, definitions: Definitions): Generator<Slice> {
  let continues = false;
  for (let length = SLICE; offset < source.length;) {
    const text = source.slice(offset, cutAfter(source, offset, length));
    const tree = readTree(text, definitions.known);
    const cut =
      offset + text.length < source.length ? takeUnfinished(tree, text) : { at: text.length, within: false };
    length = cut ? SLICE : text.length * 4;
    if (!cut) continue;
    yield { tree, text, offset, continues };
    offset += cut.at;
    continues = cut.within;
  }
}

/** Removes from the tree what has to be read again, and says where that starts. Null if that is all of it. */
function takeUnfinished({ children }: Root, text: string): { at: number; within: boolean } | null {
  const starts = children.map((child) => lineStart(text, startOf(child)));
  const afterBlank = starts.findLastIndex((start) => text.startsWith('\n\n', start - 2));
  const index = afterBlank > 0 ? afterBlank : children.length - 1;
  if (index > 0) return { at: lineStart(text, startOf(children.splice(index)[0])), within: false };
  const [only] = children;
  if (only?.type === 'list' && only.children.length > 1)
    return { at: lineStart(text, startOf(only.children.pop())), within: true };
  // The one loss: a mark that spans the cut in so long a paragraph stays as the text that it was written in.
  return only?.type === 'paragraph' ? { at: text.length, within: !/\n\s*\n$/.test(text) } : null;
}

/** At a line's end, and not between two `$$` or two `%%`, which mean something only as a pair. */
function cutAfter(source: string, offset: number, length: number): number {
  const lineEnd = (from: number): number => source.indexOf('\n', from) + 1 || source.length;
  let end = lineEnd(offset + length);
  for (const fence of ['$$', '%%']) {
    const open = source.slice(offset, end).split(fence).length % 2 === 0;
    const closing = open ? source.slice(end, end + 50_000).indexOf(fence) : -1;
    if (closing >= 0) end = lineEnd(end + closing);
  }
  return source[end] === '\n' ? end + 1 : end;
}
