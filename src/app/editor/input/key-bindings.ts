import {
  baseKeymap,
  chainCommands,
  exitCode,
  liftEmptyBlock,
  newlineInCode,
  splitBlockAs,
} from 'prosemirror-commands';
import { undoInputRule } from 'prosemirror-inputrules';
import { keymap } from 'prosemirror-keymap';
import type { Command, EditorState, Plugin } from 'prosemirror-state';
import { deleteCellSelection } from 'prosemirror-tables';
import { nodes } from '../../core/text/model/schema';
import { reopenAtom } from '../commands/blocks';
import { enterInCode, indentCode, leaveCodeByArrow } from '../commands/code';
import { eraseAtEdge } from '../commands/erasing';
import { splitItem, tickTask } from '../commands/lists';
import { insertLineBreak, isInside, leaveInlineCode } from '../commands/toggles';
import { contextOf } from '../context/context';
import { itemAfterFold, unfoldAtCaret } from '../folding/around-folds';
import { atCellItemStart, indentCellItems, splitCellItem, tickCellItem } from '../tables/cell-lists';
import { enterInTable, leaveTable, toCellAbove, toNextCell } from '../tables/navigation';
import { enterTypedRow } from '../tables/typed-rows';
import { linkAddress } from './addresses';
import { blockShortcutOnEnter } from './block-shortcuts';
import type { Format } from './format';
import { FORMATS } from './formats';
import { skipEnter } from './tentative';

/** In a list Tab always belongs to the list, so that it never jumps out of the page by surprise. */
function inList(command: Command): Command {
  return (state, dispatch) => command(state, dispatch) || isInside(nodes.item)(state);
}

const indentation = (state: EditorState): string =>
  contextOf(state).workspace.settings.values.tab === 'spaces' ? '    ' : '\t';

const typeTab: Command = (state, dispatch) => {
  if (contextOf(state).workspace.settings.values.tab === 'focus') return false;
  dispatch?.(state.tr.insertText(indentation(state)));
  return true;
};

const tab = (direction: -1 | 1): Command =>
  chainCommands(
    (state, dispatch) => atCellItemStart(state) && indentCellItems(direction)(state, dispatch),
    toNextCell(direction),
    indentCode(direction < 0, indentation),
    inList(direction < 0 ? FORMATS.outdent.run : FORMATS.indent.run),
  );

/** A key that ends a line also ends an address. */
function endingWord(command: Command): Command {
  return (state, dispatch, view) => {
    const linked = view && state.selection.empty && linkAddress(state, state.selection.from);
    if (linked) dispatch?.(linked);
    return command(view?.state ?? state, dispatch, view);
  };
}

/** What is selected across blocks goes first, since it decides what kind of block the key acts in. */
function afterSelection(command: Command): Command {
  return (state, dispatch, view) => {
    const { $from, $to, ranges } = state.selection;
    if (view && ranges.length === 1 && !$from.sameParent($to)) dispatch?.(state.tr.deleteSelection());
    return command(view?.state ?? state, dispatch, view);
  };
}

const splitAligned: Command = (state, dispatch) =>
  !!state.selection.$from.parent.attrs['align'] &&
  splitBlockAs(({ type, attrs }) => (type === nodes.paragraph ? { type, attrs } : null))(state, dispatch);

const enter = chainCommands(
  enterTypedRow,
  splitCellItem,
  enterInTable,
  enterInCode,
  itemAfterFold,
  splitItem,
  liftEmptyBlock,
  splitAligned,
  baseKeymap['Enter'] as Command,
);

export function keyBindings(own: Record<string, Command>): Plugin[] {
  const formats = Object.values<Format>(FORMATS).flatMap(({ key, run }) =>
    key ? [[key, run] as const] : [],
  );
  const [backward, forward] = ([-1, 1] as const).map((way) =>
    chainCommands(deleteCellSelection, eraseAtEdge(way)),
  ) as [Command, Command];
  return [
    keymap({
      ...Object.fromEntries(formats),
      ...own,
      Enter: chainCommands(skipEnter, blockShortcutOnEnter, afterSelection(endingWord(enter))),
      'Shift-Enter': afterSelection(endingWord(chainCommands(newlineInCode, insertLineBreak))),
      'Mod-Enter': chainCommands(exitCode, tickCellItem, leaveTable, tickTask),
      Backspace: chainCommands(undoInputRule, reopenAtom, backward),
      ...Object.fromEntries(['Shift', 'Mod', 'Alt'].map((held) => [`${held}-Backspace`, backward])),
      ...Object.fromEntries(
        ['Delete', 'Mod-Delete', 'Alt-Delete'].map((key) => [key, chainCommands(unfoldAtCaret, forward)]),
      ),
      Tab: endingWord(chainCommands(tab(1), typeTab)),
      'Shift-Tab': tab(-1),
      ArrowLeft: leaveInlineCode(-1),
      ArrowRight: leaveInlineCode(1),
      ArrowUp: chainCommands(toCellAbove(-1), leaveCodeByArrow(-1)),
      ArrowDown: chainCommands(toCellAbove(1), leaveCodeByArrow(1)),
      'Shift-ArrowUp': toCellAbove(-1, true),
      'Shift-ArrowDown': toCellAbove(1, true),
      Escape: (_state, _dispatch, view) => {
        view?.dom.blur();
        return false;
      },
    }),
    keymap(baseKeymap),
  ];
}
