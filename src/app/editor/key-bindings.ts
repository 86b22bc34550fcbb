import { baseKeymap, chainCommands, exitCode, newlineInCode } from 'prosemirror-commands';
import { undoInputRule } from 'prosemirror-inputrules';
import { keymap } from 'prosemirror-keymap';
import { splitListItem } from 'prosemirror-schema-list';
import type { Command, Plugin } from 'prosemirror-state';
import { nodes } from '../core/text/schema';
import { insertLineBreak, isInside, leaveCode, unwrapAtStart } from './commands';
import { FORMATS, type Format } from './formats';
import { blockShortcutOnEnter } from './typing-shortcuts';

/** In a list Tab always belongs to the list, so that it never jumps out of the page by surprise. */
function inList(command: Command): Command {
  return (state, dispatch) => command(state, dispatch) || isInside(nodes.item)(state);
}

export function keyBindings(own: Record<string, Command>): Plugin[] {
  const formats = Object.values<Format>(FORMATS).flatMap(({ key, run }) =>
    key ? [[key, run] as const] : [],
  );
  return [
    keymap({
      ...Object.fromEntries(formats),
      ...own,
      Enter: chainCommands(leaveCode, newlineInCode, blockShortcutOnEnter, splitListItem(nodes.item)),
      'Shift-Enter': chainCommands(newlineInCode, insertLineBreak),
      'Mod-Enter': exitCode,
      Backspace: chainCommands(undoInputRule, unwrapAtStart),
      Tab: inList(FORMATS.indent.run),
      'Shift-Tab': inList(FORMATS.outdent.run),
      Escape: (_state, _dispatch, view) => {
        view?.dom.blur();
        return false;
      },
    }),
    keymap(baseKeymap),
  ];
}
