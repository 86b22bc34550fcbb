import type { Attrs, Mark, Node, NodeType } from 'prosemirror-model';
import { checkNesting } from '../text/model/limits';
import { nodes, schema } from '../text/model/schema';
import { itemLine, joinLines } from './cell-lists';

/** An item of a list that its source gives as a paragraph with a level, as Word does. */
export interface FlatItem {
  readonly level: number;
  readonly ordered: boolean;
  readonly checked?: boolean;
  readonly blocks: readonly Node[];
}

/** Collects blocks, and the inline content between them, with HTML's rules for white space. */
export class BlockBuilder {
  /** Set by a checkbox at the start of a line, which makes that line a task. */
  checked: boolean | undefined;
  private readonly blocks: Node[] = [];
  private inline: Node[] = [];
  private items: FlatItem[] = [];

  get atLineStart(): boolean {
    return !this.inline.length;
  }

  text(value: string, set: readonly Mark[], keepSpaces: boolean): void {
    if (keepSpaces) {
      for (const part of value.split(/(\n)/).filter(Boolean))
        this.add(part === '\n' ? nodes.line_break.create() : schema.text(part, set));
      return;
    }
    const last = this.inline.at(-1);
    const collapsed = value.replace(/[ \t\n\r\f]+/g, ' ');
    const text =
      !last || last.type === nodes.line_break || last.text?.endsWith(' ')
        ? collapsed.replace(/^ /, '')
        : collapsed;
    if (text) this.add(schema.text(text, set));
  }

  add(node: Node): void {
    if (node.isInline) return void this.inline.push(node);
    this.endLine();
    this.endList();
    this.blocks.push(node);
  }

  addItem(item: FlatItem): void {
    this.endLine();
    this.items.push(item);
  }

  endLine(): void {
    const { inline, checked } = this;
    while (inline.length && (inline.at(-1)?.type === nodes.line_break || inline.at(-1)?.text?.trim() === ''))
      inline.pop();
    if (!inline.length) return;
    // Browsers and editors use no-break spaces only to keep plain ones from collapsing.
    const content = inline.map((node, index) => {
      const text = node.text?.replaceAll('\u00a0', ' ');
      return text === undefined
        ? node
        : schema.text(index === inline.length - 1 ? text.trimEnd() : text, node.marks);
    });
    const paragraph = nodes.paragraph.create(null, content);
    [this.inline, this.checked] = [[], undefined];
    if (checked === undefined) this.add(paragraph);
    else this.items.push({ level: 0, ordered: false, checked, blocks: [paragraph] });
  }

  finish(): Node[] {
    this.endLine();
    this.endList();
    return this.blocks;
  }

  private endList(): void {
    for (const list of nested(this.items.splice(0), 1)) this.blocks.push(list);
  }
}

export function container(type: NodeType, attrs: Attrs | null, blocks: readonly Node[]): Node {
  return type.create(attrs, blocks.length ? blocks : nodes.paragraph.create());
}

function nested(items: readonly FlatItem[], depth: number): Node[] {
  const lists: { ordered: boolean; items: Node[] }[] = [];
  for (let start = 0, end; start < items.length; start = end) {
    checkNesting(depth);
    const { level, ordered, checked = null, blocks } = items[start] as FlatItem;
    for (end = start + 1; (items[end]?.level ?? -1) > level;) end++;
    if (lists.at(-1)?.ordered !== ordered) lists.push({ ordered, items: [] });
    lists
      .at(-1)
      ?.items.push(
        container(nodes.item, { checked }, [...blocks, ...nested(items.slice(start + 1, end), depth + 1)]),
      );
  }
  return lists.map((list) =>
    (list.ordered ? nodes.ordered_list : nodes.bullet_list).create(null, list.items),
  );
}

/** Blocks as the lines of one block, for a cell or a heading. */
export function asLines(blocks: readonly Node[]): Node[] {
  const lines: Node[][] = [];
  let style = '';
  const visit = (block: Node, level: number, parent?: Node): void => {
    const isItem = block.type === nodes.item;
    if (isItem) {
      const { checked } = block.attrs;
      style =
        checked === null
          ? parent?.type === nodes.ordered_list
            ? 'number'
            : 'bullet'
          : checked
            ? 'done'
            : 'open';
    }
    if (!block.inlineContent)
      return block.children.forEach((child) => visit(child, level + Number(isItem), block));
    const code =
      block.type.spec.code &&
      block.textContent.split('\n').map((line) => (line ? [schema.text(line, [schema.mark('code')])] : []));
    for (const line of code || [block.children]) {
      lines.push(style ? itemLine(style, level, line) : [...line]);
      style = '';
    }
  };
  for (const block of blocks) visit(block, -1);
  return joinLines(lines);
}
