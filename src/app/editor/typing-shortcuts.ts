import { InputRule, inputRules, textblockTypeInputRule, wrappingInputRule } from 'prosemirror-inputrules';
import type { MarkType } from 'prosemirror-model';
import { TextSelection, type Command, type Plugin } from 'prosemirror-state';
import { marks, nodes } from '../core/text/schema';

// The rules delete only the punctuation. The words stay the characters that they were, so that a peer's
// typing among them stays in place.

/** `pattern` has two groups: the opening punctuation, and the text. Its last character is being typed. */
function markRule(pattern: RegExp, type: MarkType, attrs?: (match: RegExpMatchArray) => object): InputRule {
  return new InputRule(
    pattern,
    (state, match, start, end) => {
      const [, opening = '', text = ''] = match;
      const textEnd = start + opening.length + text.length;
      if (textEnd > end) return null;
      return state.tr
        .delete(textEnd, end)
        .addMark(start + opening.length, textEnd, type.create(attrs?.(match)))
        .delete(start, start + opening.length)
        .removeStoredMark(type);
    },
    { inCodeMark: false },
  );
}

const ruleShortcut = new InputRule(/^(?:---|___ |\*\*\* )$/, (state, _match, start, end) => {
  const $start = state.doc.resolve(start);
  if ($start.parent.type !== nodes.paragraph) return null;
  return state.tr.delete(start, end).insert($start.before(), nodes.rule.create());
});

const addressShortcut = new InputRule(
  /(?<=^|\s)(https?:\/\/\S*[^\s.,;:!?)])[.,;:!?)]* $/,
  (state, [, href = ''], start, end) => {
    if (state.doc.rangeHasMark(start, end, marks.link)) return null;
    return state.tr.insertText(' ', end).addMark(start, start + href.length, marks.link.create({ href }));
  },
  { inCodeMark: false },
);

export function typingShortcuts(): Plugin {
  return inputRules({
    rules: [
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
      ruleShortcut,
      addressShortcut,
      markRule(/(`)([^`]+)`$/, marks.code),
      markRule(/(\*\*)([^\s*](?:[^*]*[^\s*])?)\*\*$/, marks.bold),
      markRule(/(?<![\p{L}\p{N}])(__)([^\s_](?:[^_]*[^\s_])?)__$/u, marks.bold),
      markRule(/(?<![*\w])(\*)([^\s*](?:[^*]*[^\s*])?)\*$/, marks.italic),
      markRule(/(?<![\p{L}\p{N}_/])(_)([^\s_](?:[^_]*[^\s_])?)_$/u, marks.italic),
      markRule(/(?<!!)(\[)([^[\]]+)\]\(([^\s()]+)\)$/, marks.link, ([, , , href]) => ({ href })),
    ],
  });
}

/** A fence is as often ended with Enter as with a space. */
export const blockShortcutOnEnter: Command = (state, dispatch) => {
  const { $from, empty } = state.selection;
  if (!empty || $from.parent.type !== nodes.paragraph) return false;
  const language = /^```([\w+#-]*)$/.exec($from.parent.textContent)?.[1];
  if (language === undefined) return false;
  const start = $from.start();
  const transaction = state.tr
    .delete(start, $from.end())
    .setBlockType(start, start, nodes.code_block, { language });
  dispatch?.(transaction.setSelection(TextSelection.create(transaction.doc, start)));
  return true;
};
