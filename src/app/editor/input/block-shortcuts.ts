import { InputRule, textblockTypeInputRule, wrappingInputRule } from 'prosemirror-inputrules';
import type { Attrs, NodeType } from 'prosemirror-model';
import { TextSelection, type Command, type EditorState, type Transaction } from 'prosemirror-state';
import { nodes } from '../../core/text/model/schema';
import { setTasks } from '../commands/blocks';
import { insertTable } from '../commands/tables';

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

export const BLOCK_RULES = [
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
  wrappingInputRule(
    /^\[\^([^\s[\]]+)\]: $/,
    nodes.footnote,
    ([, label]) => ({ label }),
    () => false,
  ),
  new InputRule(/^\[([ xX]?)\] $/, (state, [, mark = ''], start, end) =>
    afterDeleting(state, start, end, setTasks(!!mark.trim())),
  ),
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
  if (
    !empty ||
    parent.type !== nodes.paragraph ||
    $from.pos < end ||
    !parent.children.every(({ isText }) => isText)
  )
    return false;
  const transaction = lineAsBlock(state, parent.textContent, start, end);
  if (transaction) dispatch?.(transaction.scrollIntoView());
  return !!transaction;
};

function lineAsBlock(state: EditorState, line: string, start: number, end: number): Transaction | null {
  for (const [pattern, type] of FENCES) {
    const match = pattern.exec(line);
    if (match)
      return state.tr.delete(start, end).setBlockType(start, start, type, { language: match[1] ?? '' });
  }
  const source = SOURCES.find(([pattern]) => pattern.test(line))?.[1];
  if (source) {
    const transaction = state.tr.setBlockType(start, start, source);
    if (source === nodes.html_block && !/(?:-->|<\/\w+>)$/.test(line)) return transaction.insertText('\n');
    transaction.insert(end + 1, nodes.paragraph.create());
    return transaction.setSelection(TextSelection.create(transaction.doc, end + 2));
  }
  const [, kind, fold] = /^\[!([\w-]+)\]([+-]?)$/.exec(line) ?? [];
  if (kind) return calloutFrom(state, start, end, { kind, fold })?.split(start) ?? null;
  const header = /^\|(.+)\|\s*$/.exec(line)?.[1]?.split('|');
  return header
    ? afterDeleting(
        state,
        start,
        end,
        insertTable(
          header.map((cell) => cell.trim()),
          1,
        ),
      )
    : null;
}
