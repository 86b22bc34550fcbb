import { baseKeymap, chainCommands, exitCode, newlineInCode } from 'prosemirror-commands';
import { undoInputRule } from 'prosemirror-inputrules';
import { keymap } from 'prosemirror-keymap';
import type { Command, EditorState, Plugin } from 'prosemirror-state';
import { goToNextCell } from 'prosemirror-tables';
import { nodes } from '../../core/text/model/schema';
import { reopenAtom, splitItem, tickTask } from '../commands/blocks';
import { enterInTable, leaveTable, nextCell } from '../commands/tables';
import { insertLineBreak, isInside, leaveCode, unwrapAtStart } from '../commands/toggles';
import { contextOf } from '../context/context';
import { blockShortcutOnEnter } from './block-shortcuts';
import { FORMATS, type Format } from './formats';

/** In a list Tab always belongs to the list, so that it never jumps out of the page by surprise. */
function inList(command: Command): Command {
  return (state, dispatch) => command(state, dispatch) || isInside(nodes.item)(state);
}

const indentation = (state: EditorState): string =>
  contextOf(state).workspace.settings.values.tab === 'spaces' ? '    ' : '\t';

/** A caret types the indentation. A selection, or Shift, moves whole lines. */
function indentCode(outwards: boolean): Command {
  return (state, dispatch) => {
    const { $from, $to, empty } = state.selection;
    if (!$from.parent.type.spec.code || !$from.sameParent($to)) return false;
    const transaction = state.tr;
    const code = $from.parent.textContent;
    const first = code.slice(0, $from.parentOffset).lastIndexOf('\n') + 1;
    const lines = [...code.matchAll(/^(?:\t| {0,4})/gm)].filter(
      ({ index }) => index === first || (index > first && index < $to.parentOffset),
    );
    if (empty && !outwards) transaction.insertText(indentation(state));
    for (const { 0: indent, index } of empty && !outwards ? [] : lines.reverse()) {
      const start = $from.start() + index;
      if (outwards) transaction.delete(start, start + indent.length);
      else transaction.insert(start, state.schema.text(indentation(state)));
    }
    dispatch?.(transaction);
    return true;
  };
}

const typeTab: Command = (state, dispatch) => {
  if (contextOf(state).workspace.settings.values.tab === 'focus') return false;
  dispatch?.(state.tr.insertText(indentation(state)));
  return true;
};

export function keyBindings(own: Record<string, Command>): Plugin[] {
  const formats = Object.values<Format>(FORMATS).flatMap(({ key, run }) =>
    key ? [[key, run] as const] : [],
  );
  return [
    keymap({
      ...Object.fromEntries(formats),
      ...own,
      Enter: chainCommands(enterInTable, leaveCode, newlineInCode, blockShortcutOnEnter, splitItem),
      'Shift-Enter': chainCommands(newlineInCode, insertLineBreak),
      'Mod-Enter': chainCommands(exitCode, leaveTable, tickTask),
      Backspace: chainCommands(undoInputRule, reopenAtom, unwrapAtStart),
      Tab: chainCommands(nextCell, indentCode(false), inList(FORMATS.indent.run), typeTab),
      'Shift-Tab': chainCommands(goToNextCell(-1), indentCode(true), inList(FORMATS.outdent.run)),
      Escape: (_state, _dispatch, view) => {
        view?.dom.blur();
        return false;
      },
    }),
    keymap(baseKeymap),
  ];
}
