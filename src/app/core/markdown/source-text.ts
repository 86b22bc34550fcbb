import type { Node } from 'prosemirror-model';
import { withMoveFound } from '../text/flat/find-move';
import type { StoredToken } from '../text/flat/stored-text';
import type { TextEdit } from '../text/flat/text-edit';
import { checkLength } from '../text/model/limits';
import { flatten } from '../text/projection/flatten';
import { Definitions } from './definitions';
import type { SourceBlock } from './read-blocks';
import { documentOf, readSource } from './read-markdown';
import { sourceEdit } from './source-edit';
import { gapsOf, mapOffset, mapRange, matchesOf } from './text-mapping';
import { writeMarkdown } from './write-markdown';

/** A replacement in the source. The offsets of a list of them all refer to the text before the first. */
export interface SourceChange {
  readonly from: number;
  readonly to: number;
  readonly insert: string;
}

/**
 * The Markdown that someone is editing, kept in step with a stored text. It stays as they typed it: a peer's
 * change is patched into it, and does not make it over in our own spelling.
 */
export class SourceText {
  text: string;
  private blocks: SourceBlock[];
  /** The document as of the last change from either side. */
  private shown: Node;

  constructor(doc: Node) {
    this.shown = doc;
    this.text = writeMarkdown(doc);
    this.blocks = readSource(this.text);
  }

  /** The reading of the text, for tests to compare with one made afresh. */
  get doc(): Node {
    return documentOf(this.blocks);
  }

  /** Takes the user's new text. `write` stores the edit and gives the document that results. */
  edit(text: string, stored: readonly StoredToken[], write: (edit: TextEdit) => Node): void {
    checkLength(text.length);
    const blocks = this.reread(text);
    const edit = withMoveFound(sourceEdit(stored, flatten(this.doc), flatten(documentOf(blocks))), 0, stored);
    [this.text, this.blocks] = [text, blocks];
    if (edit.operations.length || edit.markers.length) this.shown = write(edit);
  }

  /** Takes a document that changed elsewhere, and gives the changes that this makes to the text. */
  show(doc: Node): SourceChange[] {
    const [before, after] = [writeMarkdown(this.shown), writeMarkdown(doc)];
    this.shown = doc;
    if (before === after) return [];
    const toText = matchesOf(before, this.text, false);
    let changes = [...gapsOf(matchesOf(before, after, true), before.length, after.length)].flatMap(
      ([from, to, start, end]) => [
        { from: mapOffset(toText, from), to: mapOffset(toText, from), insert: after.slice(start, end) },
        ...mapRange(toText, from, to).map((part) => ({
          from: part.after,
          to: part.after + part.length,
          insert: '',
        })),
      ],
    );
    let text = applied(this.text, changes);
    let blocks = this.reread(text);
    if (before !== this.text && writeMarkdown(documentOf(blocks)) !== after) {
      // In the user's spelling the patch means something else.
      const gaps = gapsOf(matchesOf(this.text, after, true), this.text.length, after.length);
      changes = Array.from(gaps, ([from, to, start, end]) => ({ from, to, insert: after.slice(start, end) }));
      blocks = this.reread((text = after));
    }
    [this.text, this.blocks] = [text, blocks];
    return changes;
  }

  /** Reads only the blocks around the change, if the blocks at both ends of that window come out as they were. */
  private reread(text: string): SourceBlock[] {
    const { blocks, text: old } = this;
    const growth = text.length - old.length;
    let from = 0;
    while (from < old.length && old[from] === text[from]) from++;
    let to = old.length;
    while (to > from && to + growth > from && old[to - 1] === text[to - 1 + growth]) to--;
    const first = blocks.findLastIndex(({ start }) => start < from) - 1;
    const next = blocks.findIndex(({ start }) => start > to);
    const last = next < 0 ? blocks.length : next + 1;
    const start = blocks[first]?.start ?? 0;
    const end = blocks[last + 1]?.start ?? old.length;
    const window = text.slice(start, end + growth);
    // These reach beyond a window: definitions, fences that count only in pairs, and front matter.
    if (
      first < 1 ||
      /\]:|\$\$|%%|<\/?details/.test(window + old.slice(start, end)) ||
      (text.startsWith('---') && window.includes('---'))
    ) {
      return readSource(text);
    }
    const read = readSource(window, Definitions.of(blocks.map(({ node }) => node))).map((block) => ({
      ...block,
      start: block.start + start,
    }));
    const [edge, readEdge] = [blocks[last], read.at(-1)];
    if (edge && !(readEdge?.start === edge.start + growth && readEdge.node.eq(edge.node)))
      return readSource(text);
    return [
      ...blocks.slice(0, first),
      ...read,
      ...blocks.slice(last + 1).map((block) => ({ ...block, start: block.start + growth })),
    ];
  }
}

function applied(text: string, changes: readonly SourceChange[]): string {
  let offset = 0;
  const parts = changes.map(({ from, to, insert }) => {
    const kept = text.slice(offset, from);
    offset = Math.max(offset, to);
    return kept + insert;
  });
  return parts.join('') + text.slice(offset);
}
