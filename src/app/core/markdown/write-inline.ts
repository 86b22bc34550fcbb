import { Fragment, type Mark, type Node } from 'prosemirror-model';
import { marks, nodes } from '../text/model/schema';
import type { Definitions } from './definitions';
import { phrasingTree } from './phrasing-tree';
import { readBlocks } from './read-blocks';
import { readTree } from './read-tree';
import { writePhrasing } from './write-phrasing';

export type Setting = 'paragraph' | 'heading' | 'cell';

/** Text that cannot be taken for syntax wherever it stands. */
const HARMLESS = /^(?![\s\d#>+-])[^\\`*_[\]<>&~^=$%{|#\t]*$/;
const EMPHASES = [marks.bold, marks.italic, marks.strike];

/**
 * A block's content as Markdown. It is first written with no escapes but those of its source, and read back. Only
 * if that changes its meaning is everything escaped that could be syntax.
 */
export function writeInline(
  block: Pick<Node, 'children'>,
  setting: Setting,
  definitions: Definitions,
): string {
  const content = trimmed(block.children);
  const [only] = content;
  if (!only) return '';
  if (content.length === 1 && !only.marks.length && only.text && HARMLESS.test(only.text)) return only.text;

  const write = (asSpelled: boolean): string => {
    const text = writePhrasing(
      phrasingTree(content, { definitions, asSpelled, oneLine: setting !== 'paragraph' }),
      !asSpelled,
    );
    if (setting === 'cell') return text.replace(/\\.|\|/g, (match) => (match === '|' ? '\\|' : match));
    return setting === 'heading' && !asSpelled ? text.replace(/(?<=[ \t]#*)#$/, '\\#') : text;
  };
  const plain = write(true);
  const reread = readBack(plain, setting, definitions);
  return reread && meaning(reread.children) === meaning(content) ? plain : write(false);
}

function readBack(text: string, setting: Setting, definitions: Definitions): Node | null {
  const source = { paragraph: text, heading: `# ${text}`, cell: `|${text}|\n|-|` }[setting];
  const blocks = readBlocks(readTree(source, definitions.known).children, { source, definitions });
  const node = blocks.length === 1 ? blocks[0]?.node : undefined;
  const block = setting === 'cell' ? node?.firstChild?.firstChild : node;
  return block?.type === (setting === 'cell' ? nodes.table_cell : nodes[setting]) ? block : null;
}

/** Equal for contents that differ only in spelling. An address that turns into a link does no harm. */
function meaning(content: readonly Node[]): string {
  const counts = ({ type, attrs }: Mark): boolean =>
    type !== marks.spelling && type !== marks.unknown_mark && attrs['form'] !== 'bare';
  let previous = '';
  return content
    .map((node) => {
      const { src, source, target, alt, label } = node.attrs;
      const style = node.marks
        .filter(counts)
        .map(({ type, attrs }) => type.name + (attrs['href'] ?? attrs['colour'] ?? ''))
        .join();
      const change = style === previous ? '' : `\0${(previous = style)}\0`;
      return change + (node.text ?? `\0${[node.type.name, src ?? source ?? target ?? label, alt]}\0`);
    })
    .join('');
}

/** Markdown has no spaces at the end of a line, and emphasis neither begins nor ends with one. */
function trimmed(content: readonly Node[]): readonly Node[] {
  const isPlain = (node: Node): boolean =>
    node.isText && !node.marks.some(({ type }) => type.spec.code || type === marks.spelling);
  const isBlank = (node: Node): boolean => isPlain(node) && /^[ \t]+$/.test(node.text ?? '');
  const isGap = (node: Node): boolean =>
    isBlank(node) ||
    (node.type === nodes.line_break && !/^[<&]/.test(marks.spelling.isInSet(node.marks)?.attrs['as'] ?? ''));
  const pieces = content.flatMap((node) => {
    if (!isPlain(node) || !/^[ \t]|[ \t]$/.test(node.text ?? '')) return node;
    const start = (node.text ?? '').search(/[^ \t]|$/);
    let end = node.nodeSize;
    while (end > start && ' \t'.includes(node.text?.[end - 1] ?? '')) end--;
    return [
      [0, start],
      [start, end],
      [end, node.nodeSize],
    ].flatMap(([from = 0, to = 0]) => (to > from ? node.cut(from, to) : []));
  });
  for (const step of [1, -1]) {
    for (let index = step > 0 ? 0 : pieces.length - 1; pieces[index]; index += step) {
      const piece = pieces[index] as Node;
      const beside = pieces[index - step];
      if (isGap(piece))
        pieces[index] = piece.mark(
          piece.marks.filter(({ type }) => !EMPHASES.includes(type) || type.isInSet(beside?.marks ?? [])),
        );
      if (step < 0 && isBlank(piece) && (!beside || (isGap(beside) && !beside.isText)))
        pieces.splice(index, 1);
    }
  }
  return Fragment.fromArray(pieces).content;
}
