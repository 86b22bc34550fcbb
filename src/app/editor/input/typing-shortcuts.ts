import { InputRule, inputRules } from 'prosemirror-inputrules';
import type { Attrs, MarkType, Node } from 'prosemirror-model';
import type { Plugin } from 'prosemirror-state';
import { marks, nodes } from '../../core/text/model/schema';
import { withFootnote } from '../commands/footnotes';
import { BLOCK_RULES } from './block-shortcuts';

// The rules delete only the punctuation. The words stay the characters that they were, so that a peer's
// typing among them stays in place.

type Handler = Exclude<ConstructorParameters<typeof InputRule>[1], string>;
const rule = (pattern: RegExp, handler: Handler): InputRule =>
  new InputRule(pattern, handler, { inCodeMark: false });

/** `pattern` has two groups: the opening punctuation, and the text. Its last character is being typed. */
function markRule(pattern: RegExp, type: MarkType, attrs?: (match: RegExpMatchArray) => Attrs): InputRule {
  return rule(pattern, (state, match, start, end) => {
    const [, opening = '', text = ''] = match;
    const textEnd = start + opening.length + text.length;
    if (textEnd > end) return null;
    return state.tr
      .delete(textEnd, end)
      .addMark(start + opening.length, textEnd, type.create(attrs?.(match)))
      .delete(start, start + opening.length)
      .setStoredMarks(type.removeFromSet(state.storedMarks ?? state.selection.$from.marks()));
  });
}

function atomRule(pattern: RegExp, make: (match: RegExpMatchArray) => Node): InputRule {
  return rule(pattern, (state, match, start, end) =>
    match[0].includes('\ufffc') ? null : state.tr.replaceWith(start, end, make(match)),
  );
}

const tagRule = (name: string, type: MarkType): InputRule =>
  markRule(new RegExp(`(<${name}>)(.+?)</${name}>$`), type, () => ({ html: true }));

const address = rule(
  /(?<=^|\s)((?:https?:\/\/|www\.)[^\s\ufffc]*[^\s.,;:!?)\ufffc])[.,;:!?)]* $/,
  (state, [, text = ''], start, end) => {
    if (state.doc.rangeHasMark(start, end, marks.link)) return null;
    const href = text.startsWith('www') ? `http://${text}` : text;
    return state.tr
      .insertText(' ', end)
      .addMark(start, start + text.length, marks.link.create({ href, form: 'bare' }));
  },
);

const substitution = rule(/\{~~(.+?)~>(.+?)~~\}$/, (state, [, old = '', now = ''], start, end) => {
  const middle = start + 3 + old.length;
  if (middle + 2 + now.length > end) return null;
  return state.tr
    .addMark(start + 3, middle, marks.deletion.create({ swap: true }))
    .addMark(middle + 2, middle + 2 + now.length, marks.insertion.create({ swap: true }))
    .delete(middle + 2 + now.length, end)
    .delete(middle, middle + 2)
    .delete(start, start + 3)
    .removeStoredMark(marks.insertion);
});

const html = rule(
  /<!--.*-->$|(<(\w+)[^<>]*>).*(<\/\2>)$/,
  (state, [whole, opening = whole, , closing = ''], start, end) => {
    const last = start + whole.length;
    return state.tr
      .insertText(whole.slice(end - start), end)
      .addMark(start, start + opening.length, marks.raw.create())
      .addMark(last - closing.length, last, marks.raw.create());
  },
);

const INLINE_RULES = [
  address,
  substitution,
  markRule(/(`)([^`]+)`$/, marks.code),
  markRule(/(\*\*)([^\s*](?:[^*]*[^\s*])?)\*\*$/, marks.bold),
  markRule(/(?<![\p{L}\p{N}])(__)([^\s_](?:[^_]*[^\s_])?)__$/u, marks.bold),
  markRule(/(?<![*\w])(\*)([^\s*](?:[^*]*[^\s*])?)\*$/, marks.italic),
  markRule(/(?<![\p{L}\p{N}_/])(_)([^\s_](?:[^_]*[^\s_])?)_$/u, marks.italic),
  markRule(/(?<!\{)(~~)([^\s~](?:[^~]*[^\s~])?)~~$/, marks.strike),
  markRule(/(?<![{=])(==)([^\s=](?:[^=]*[^\s=])?)==$/, marks.highlight),
  markRule(/(?<![~/])(~)([\p{L}\p{N}+-]+)~$/u, marks.subscript),
  markRule(/(?<!\[)(\^)([\p{L}\p{N}+-]+)\^$/u, marks.superscript),
  markRule(/(%%)([^%]+)%%$/, marks.comment),
  markRule(/(\{\+\+)(.+?)\+\+\}$/, marks.insertion),
  markRule(/(\{--)(.+?)--\}$/, marks.deletion),
  markRule(/(\{==)(.+?)==\}$/, marks.flagged),
  markRule(/(\{>>)(.+?)<<\}$/, marks.remark),
  tagRule('u', marks.underline),
  tagRule('mark', marks.highlight),
  tagRule('sub', marks.subscript),
  tagRule('sup', marks.superscript),
  html,
  markRule(/(<)((?:https?|mailto):[^\s<>]+)>$/, marks.link, ([, , href]) => ({ href, form: 'angle' })),
  markRule(/(?<!!)(\[)([^[\]]+)\]\(([^\s()]+)\)$/, marks.link, ([, , , href]) => ({ href })),
  atomRule(/!\[([^[\]]*)\]\(([^\s()]+)\)$/, ([, alt, src]) => nodes.image.create({ alt, src })),
  atomRule(/(!?)\[\[([^[\]]+)\]\]$/, ([, embed, target]) =>
    nodes.wiki_link.create({ target, embed: !!embed }),
  ),
  atomRule(/\$\$([^$]+)\$\$$/, ([, source]) => nodes.math.create({ source, display: true })),
  // Not the start of a range of prices, such as $5-$6.
  atomRule(/(?<![$\w\\])\$(?![\d.,]+\W?\$)([^\s$](?:[^$]*[^\s$])?)\$$/, ([, source]) =>
    nodes.math.create({ source }),
  ),
  rule(/(?<=.)\[\^([^\s[\]]+)\]$/, (state, [, label = ''], start, end) =>
    withFootnote(state.tr, start, end, label),
  ),
];

/** Between `$` and `$`, or after a backtick, punctuation is not Markdown, so only the closing counts. */
const UNCLOSED = /(?:^|[\s(])(?:\$\$?[^\s\d$][^$]{0,200}|`[^`]{0,200})$/;

export function typingShortcuts(): Plugin {
  const plugin = inputRules({ rules: [...BLOCK_RULES, ...INLINE_RULES] });
  const handle = plugin.props.handleTextInput;
  plugin.props.handleTextInput = (view, from, to, text, insert) => {
    const { parent, parentOffset } = view.state.doc.resolve(from);
    const before = parent.textBetween(Math.max(0, parentOffset - 210), parentOffset, null, '\ufffc');
    const held = !/[$`]/.test(text) && !before.startsWith('```') && UNCLOSED.test(before);
    return !held && handle?.call(plugin, view, from, to, text, insert);
  };
  return plugin;
}
