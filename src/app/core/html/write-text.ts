import type { Node } from 'prosemirror-model';
import { nodes } from '../text/model/schema';

/** Blocks as another app should get them where it takes no formats: with bullets, and no other Markdown. */
export function writeText(blocks: readonly Node[]): string {
  return blocks.map(blockText).join('\n\n');
}

function blockText(block: Node): string {
  if (block.inlineContent) return block.children.map(inlineText).join('');
  switch (block.type) {
    case nodes.rule:
      return '---';
    case nodes.table:
      return block.children.map((row) => row.children.map(cellText).join('\t')).join('\n');
    case nodes.bullet_list:
    case nodes.ordered_list:
      return block.children
        .map(({ attrs: { checked }, children }, index) => {
          const bullet = block.type === nodes.ordered_list ? `${block.attrs['start'] + index}. ` : '- ';
          const box = checked === null ? '' : checked ? '[x] ' : '[ ] ';
          const text = children.map(blockText).join('\n');
          return bullet + box + text.replaceAll('\n', `\n${' '.repeat(bullet.length)}`);
        })
        .join('\n');
    default:
      return writeText(block.children);
  }
}

function inlineText(node: Node): string {
  if (node.type === nodes.image) return /^https?:/.test(node.attrs['src']) ? node.attrs['src'] : '';
  return node.type === nodes.footnote_mark ? `[${node.attrs['label']}]` : node.textContent;
}

/** Quoted as spreadsheets expect. */
function cellText(cell: Node): string {
  const text = blockText(cell);
  return /[\t\n]|^"/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
