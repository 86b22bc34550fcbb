import type { Node } from 'prosemirror-model';

const TAG = /(?<=^|[\s(])#(?=[\d/]*[\p{L}_])[\p{L}\p{M}\p{N}_-]+(?:\/[\p{L}\p{M}\p{N}_-]+)*/gu;
const NOT_PROSE = new Set(['code', 'raw', 'link', 'comment', 'spelling']);

/** A block's text, one character for each position, with what is not prose (code, links, escapes) blanked out. */
export function proseOf(block: Node): string {
  if (block.type.spec.code) return '';
  return block.children
    .map(({ text, marks, type, nodeSize }) => {
      if (type.spec.linebreakReplacement) return '\n';
      return text === undefined || marks.some((mark) => NOT_PROSE.has(mark.type.name))
        ? '\ufffc'.repeat(nodeSize)
        : text;
    })
    .join('');
}

/** `name` is without the `#`, and `offset` is that of the `#`. */
export function tagsIn(prose: string): { name: string; offset: number }[] {
  return prose.includes('#')
    ? Array.from(prose.matchAll(TAG), (match) => ({ name: match[0].slice(1), offset: match.index }))
    : [];
}
