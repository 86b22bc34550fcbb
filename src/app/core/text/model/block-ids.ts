import type { Node } from 'prosemirror-model';
import type { Transform } from 'prosemirror-transform';
import { randomId } from '../../bytes/ids';
import { nodes, schema } from './schema';
import { proseOf } from './tags';

/** Obsidian's `^name`, at the end of a block or on a line of its own. `offset` is that of the `^`. */
export function blockIdIn(prose: string): { id: string; offset: number } | null {
  const match = prose.includes('^') ? /(?<=^|\s)\^([A-Za-z\d-]+) *$/.exec(prose) : null;
  return match && { id: match[1] as string, offset: match.index };
}

/** What an ID names: its item, the quote that it ends or its own block, or for one that stands alone the block before. */
export function blockNamed(doc: Node, id: string): { from: number; to: number } | null {
  let found: { from: number; to: number } | null = null;
  doc.descendants((block, position) => {
    const own = !found && block.isTextblock && blockIdIn(proseOf(block));
    if (!own || own.id !== id) return !found && !block.isTextblock;
    const $block = doc.resolve(position);
    const { parent, nodeBefore } = $block;
    if (!own.offset && nodeBefore && block.type === nodes.paragraph)
      found = { from: position - nodeBefore.nodeSize, to: position };
    else if (block.type === nodes.table_cell) found = { from: $block.before(-1), to: $block.after(-1) };
    else if ($block.depth && (parent.type === nodes.item || parent.lastChild === block))
      found = { from: $block.before(), to: $block.after() };
    else found = { from: position, to: position + block.nodeSize };
    return false;
  });
  return found;
}

/** The ID of the block at a position, which is given one if it has none. A table or code has it on the next line. */
export function nameBlock(transform: Transform, position: number, id = randomId().slice(0, 6)): string {
  const $block = transform.doc.resolve(position);
  const block = $block.nodeAfter as Node;
  const end = position + block.nodeSize;
  const inLine = block.inlineContent && !block.type.spec.code;
  const line = inLine ? block : transform.doc.nodeAt(end);
  const known = line?.isTextblock && blockIdIn(proseOf(line));
  if (known && (inLine || !known.offset)) return known.id;
  if (inLine) transform.insert(end - 1, schema.text(` ^${id}`));
  else transform.insert(end, nodes.paragraph.create(null, schema.text(`^${id}`)));
  return id;
}
