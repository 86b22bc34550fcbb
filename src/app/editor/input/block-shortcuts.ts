import { InputRule, textblockTypeInputRule, wrappingInputRule } from 'prosemirror-inputrules';
import type { Attrs, NodeType } from 'prosemirror-model';
import { TextSelection, type Command, type EditorState, type Transaction } from 'prosemirror-state';
import { nodes } from '../../core/text/model/schema';
import { taskFor } from '../../core/text/model/tasks';
import { closedAt } from '../commands/code';
import { findFootnote } from '../commands/footnotes';
import { retypeItem, setTasks } from '../commands/lists';
import { linesAt, setCellItems } from '../tables/cell-lists';
import { insertTable } from '../tables/commands';
import { typedCells } from '../tables/typed-rows';
import { tentatively } from './tentative';

/** Deletes a range and then runs a command, as one transaction. */
export function afterDeleting(
  state: EditorState,
  from: number,
  to: number,
  command: Command,
): Transaction | null {
  const transaction = state.tr.delete(from, to);
  const done = command(state.apply(transaction), (made) => {
    for (const step of made.steps) transaction.step(step);
    transaction.setSelection(made.selection.getBookmark().resolve(transaction.doc));
  });
  return done ? transaction : null;
}

/** At the start of a line of a cell, or just after its bullet. */
const cellItem = new InputRule(
  /(?<=^|\ufffc)(?:([-+*])|(\d{1,9}[.)])|\[([ xX]?)\]) $/,
  (state, [, bullet, number, mark], start, end) => {
    const [line] = linesAt(state.doc.resolve(start));
    if (!line || start > line.start + Number(!!line.item)) return null;
    // Numbers and dashes are also what cells begin with, so a number counts only as the 1 of a list, or within one.
    if (number && !line.item && parseInt(number) !== 1) return null;
    return afterDeleting(
      state,
      start,
      end,
      setCellItems(bullet ? 'bullet' : number ? 'number' : mark?.trim() ? 'done' : 'open'),
    );
  },
);

/** Markdown inside a code block has fences of its own. */
const closingFence = new InputRule(
  /(?:(?:^|\n)[ \t]*(?:```|~~~)|\n?(?:\$\$|%%))$/,
  (state, [fence], start, end) => {
    const { parent, parentOffset } = state.doc.resolve(end);
    const type = fence.endsWith('$')
      ? nodes.math_block
      : fence.endsWith('%')
        ? nodes.comment_block
        : nodes.code_block;
    if (
      parent.type !== type ||
      parentOffset < parent.content.size ||
      /^(md|markdown)$/.test(parent.attrs['language'])
    )
      return null;
    // A line of tildes is also how compilers underline.
    if (fence.endsWith('~') && parent.attrs['fence'] !== '~') return null;
    return tentatively(closedAt(state, start), { from: start + 2, to: start + 2, takesEnter: true });
  },
  { inCode: 'only' },
);

export const BLOCK_RULES = [
  cellItem,
  closingFence,
  new InputRule(/^(?:[-+*]|(\d{1,9})[.)]) $/, (state, [, number], start, end) =>
    afterDeleting(
      state,
      start,
      end,
      number
        ? retypeItem(nodes.ordered_list, { start: Number(number) })
        : retypeItem(nodes.bullet_list, null),
    ),
  ),
  textblockTypeInputRule(/^(#{1,6}) $/, nodes.heading, ([, hashes = '']) => ({ level: hashes.length })),
  textblockTypeInputRule(/^```([\w+#-]*) $/, nodes.code_block, ([, language]) => ({ language })),
  wrappingInputRule(/^> $/, nodes.quote),
  wrappingInputRule(/^[-+*] $/, nodes.bullet_list),
  wrappingInputRule(
    /^(\d{1,9})[.)] $/,
    nodes.ordered_list,
    ([, start]) => ({ start: Number(start) }),
    ([, number], list) => list.childCount + Number(list.attrs['start']) === Number(number),
  ),
  // The note was added when its mark was typed, so the caret goes there.
  new InputRule(/^\[\^([^\s[\]]+)\]: $/, (state, [, label = ''], start, end) => {
    const at = findFootnote(state.doc, label);
    const $start = state.doc.resolve(start);
    if (at === null || state.doc.nodeAt(at)?.textContent || end < $start.end() || $start.depth > 1)
      return null;
    return state.tr
      .setSelection(TextSelection.create(state.doc, at + 2))
      .delete($start.before(), $start.after());
  }),
  wrappingInputRule(
    /^\[\^([^\s[\]]+)\]: $/,
    nodes.footnote,
    ([, label]) => ({ label }),
    () => false,
  ),
  new InputRule(/^\[([ xX/-]?)\] $/, (state, [, mark = ''], start, end) => {
    const { checked, status } = taskFor(mark);
    return afterDeleting(state, start, end, setTasks(checked, status));
  }),
  new InputRule(/^\[!([\w-]+)\]([+-]?) $/, (state, [, kind, fold], start, end) =>
    calloutFrom(state, start, end, { kind, fold }),
  ),
  new InputRule(/^(?:---|___ |\*\*\* )$/, (state, _match, start, end) => {
    const $start = state.doc.resolve(start);
    return $start.parent.type === nodes.paragraph
      ? state.tr.delete(start, end).insert($start.before(), nodes.rule.create())
      : null;
  }),
];

function calloutFrom(state: EditorState, start: number, end: number, attrs: Attrs): Transaction | null {
  const $start = state.doc.resolve(start);
  if ($start.node(-1).type !== nodes.quote || $start.index(-1)) return null;
  return state.tr.delete(start, end).setNodeMarkup($start.before(-1), nodes.callout, attrs);
}

/** A line that only opens a block. */
const FENCES: readonly [RegExp, NodeType][] = [
  [/^(?:```|~~~)([\w+#-]*)$/, nodes.code_block],
  [/^\$\$$/, nodes.math_block],
  [/^%%$/, nodes.comment_block],
];

/** A line that is a block's source already. */
const SOURCES: readonly [RegExp, NodeType][] = [
  [/^\*\[[^\]]+\]:/, nodes.abbreviation],
  [/^\[[^\]^]+\]: +\S+( +["'(].*)?$/, nodes.definition],
  [/^<(?:!--|(?:div|details|table|figure|iframe|script|style|p)\b)/, nodes.html_block],
];

/** The shortcuts that are a whole line, and so end with Enter. */
export const blockShortcutOnEnter: Command = (state, dispatch) => {
  const { $from, empty } = state.selection;
  const { parent } = $from;
  const [start, end] = [$from.start(), $from.end()];
  if (!empty || parent.type !== nodes.paragraph || $from.pos < end) return false;
  const header = typedCells(parent);
  const transaction = header
    ? afterDeleting(state, start, end, insertTable(header, 1))
    : parent.children.every(({ isText }) => isText) && lineAsBlock(state, parent.textContent, start, end);
  if (transaction) dispatch?.(transaction.scrollIntoView());
  return !!transaction;
};

function lineAsBlock(state: EditorState, line: string, start: number, end: number): Transaction | null {
  for (const [pattern, type] of FENCES) {
    const match = pattern.exec(line);
    if (match)
      return state.tr.delete(start, end).setBlockType(start, start, type, {
        language: match[1] ?? '',
        fence: line.startsWith('~') ? '~' : '`',
      });
  }
  const source = SOURCES.find(([pattern]) => pattern.test(line))?.[1];
  if (source) {
    const transaction = state.tr.setBlockType(start, start, source);
    if (source === nodes.html_block && !/(?:-->|<\/\w+>)$/.test(line)) return transaction.insertText('\n');
    transaction.insert(end + 1, nodes.paragraph.create());
    return transaction.setSelection(TextSelection.create(transaction.doc, end + 2));
  }
  const [, kind, fold] = /^\[!([\w-]+)\]([+-]?)$/.exec(line) ?? [];
  return (kind && calloutFrom(state, start, end, { kind, fold })?.split(start)) || null;
}
