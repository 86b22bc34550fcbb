import type { Node } from 'prosemirror-model';
import { itemLine, joinLines } from '../../html/cell-lists';
import { marks } from '../../text/model/schema';

/** Reads the `<ul>` and `<ol>` among a cell's raw tags. Unless they are well formed, the cell stays as it is. */
export function withCellItems(content: Node[]): Node[] {
  const tagOf = (node: Node): string => (marks.raw.isInSet(node.marks) ? (node.text ?? '') : '');
  if (!content.some((node) => tagOf(node) === '<li>')) return content;
  const lines: { style?: string; level: number; nodes: Node[] }[] = [];
  const lists: string[] = [];
  for (const node of content) {
    const [, closing, name] = /^<(\/?)(ul|ol|li)>$/.exec(tagOf(node)) ?? [];
    const line = lines.at(-1);
    if (name === 'li') {
      if (!lists.length) return content;
      if (!closing)
        lines.push({
          style: lists.at(-1) === 'ol' ? 'number' : 'bullet',
          level: lists.length - 1,
          nodes: [],
        });
    } else if (name) {
      if (!closing) lists.push(name);
      else if (lists.pop() !== name) return content;
    } else if (line?.style && !line.nodes.length && /^<input type="?checkbox\b/.test(tagOf(node))) {
      line.style = /\bchecked\b/.test(tagOf(node)) ? 'done' : 'open';
    } else if (line && !!line.style === lists.length > 0) {
      line.nodes.push(node);
    } else {
      lines.push({ level: 0, nodes: [node] });
    }
  }
  if (lists.length) return content;
  return joinLines(lines.map(({ style, level, nodes }) => (style ? itemLine(style, level, nodes) : nodes)));
}
