import type { Node } from 'prosemirror-model';
import { CELL_BULLETS, MAX_CELL_LEVEL } from '../text/model/inline-specs';
import { nodes, schema } from '../text/model/schema';

// A cell holds lines, and a line that begins with a `cell_item` is an item of a list.

export function linesIn(content: readonly Node[]): Node[][] {
  const lines: Node[][] = [[]];
  for (const node of content) {
    if (node.type === nodes.line_break) lines.push([]);
    else lines.at(-1)?.push(node);
  }
  return lines;
}

export function joinLines(lines: readonly (readonly Node[])[]): Node[] {
  return lines.flatMap((line, index) => (index ? [nodes.line_break.create(), ...line] : line));
}

/** A line as an item. GitHub drops checkboxes, so a task's box is written as a character, and is taken back here. */
export function itemLine(style: string, level: number, line: readonly Node[]): Node[] {
  const [first, ...rest] = line;
  const box = ['open', 'done'].find((each) => first?.text?.startsWith(CELL_BULLETS[each]?.trim() ?? ''));
  const text = box && first?.text?.slice(1).trimStart();
  return [
    nodes.cell_item.create({ style: box ?? style, level: Math.min(level, MAX_CELL_LEVEL) }),
    ...(box ? [...(text ? [schema.text(text, first?.marks)] : []), ...rest] : line),
  ];
}

/** With its items in `<ul>` and `<ol>`. `write` gives the form of what is in a line. */
export function writeCell(cell: Node, write: (content: readonly Node[]) => string): string {
  if (!cell.children.some(({ type }) => type === nodes.cell_item)) return write(cell.children);
  const open: string[] = [];
  let written = '';
  const closeTo = (depth: number): void => {
    while (open.length > depth) written += `</li></${open.pop()}>`;
  };
  linesIn(cell.children).forEach((line, index) => {
    const [item, ...rest] = line;
    if (item?.type !== nodes.cell_item) {
      if (index && !open.length) written += '<br>';
      closeTo(0);
      written += write(line);
      return;
    }
    const { style } = item.attrs;
    const [level, list] = [Math.min(item.attrs['level'], open.length), style === 'number' ? 'ol' : 'ul'];
    closeTo(open[level] === list ? level + 1 : level);
    written += open[level] ? '</li>' : `<${(open[level] = list)}>`;
    written += `<li>${style === 'open' || style === 'done' ? CELL_BULLETS[style] : ''}${write(rest)}`;
  });
  closeTo(0);
  return written;
}
