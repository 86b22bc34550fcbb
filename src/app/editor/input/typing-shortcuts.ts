import { InputRule, inputRules } from 'prosemirror-inputrules';
import type { Attrs, MarkType, Node } from 'prosemirror-model';
import type { EditorState, Plugin } from 'prosemirror-state';
import { isFormula, isHighlight, isScript, type Fits } from '../../core/markdown/punctuation';
import { colourMarkOf } from '../../core/markdown/tags/coloured';
import { marks, nodes, schema } from '../../core/text/model/schema';
import { withFootnote } from '../commands/footnotes';
import { linkAddress } from './addresses';
import { BLOCK_RULES } from './block-shortcuts';
import { reconsider, tentatively, tentativeShortcuts } from './tentative';

// A rule sees the text with its last character typed, so that undoing the rule gives all of it back. It deletes only
// the punctuation. The words stay the characters that they were, so that a peer's typing among them stays in place.

type Handler = Exclude<ConstructorParameters<typeof InputRule>[1], string>;

/** Punctuation is not Markdown after a backslash, or in an address or a wiki link that is being typed. */
const LITERAL = /(?:\\|(?:https?:\/\/|www\.)\S*|\]\([^\s)]*|\[\[[^\]]*)$/;

function textBefore({ doc }: EditorState, position: number): string {
  const { parent, parentOffset } = doc.resolve(position);
  return parent.textBetween(Math.max(0, parentOffset - 410), parentOffset, null, '\ufffc');
}

const rule = (pattern: RegExp, handler: Handler): InputRule =>
  new InputRule(
    pattern,
    (state, match, start, ...rest) =>
      LITERAL.test(textBefore(state, start)) ? null : handler(state, match, start, ...rest),
    { inCodeMark: false },
  );

function fitsAt(
  state: EditorState,
  start: number,
  end: number,
  text: string,
  fits?: Fits,
): (next?: string) => boolean {
  const before = textBefore(state, start).slice(-1);
  return (next = state.doc.resolve(end).nodeAfter?.text ?? '') =>
    !fits || (!text.endsWith('\\') && fits(before, text, next.charAt(0)));
}

/** `pattern` has two groups: the opening punctuation, and the text. */
function markRule(
  pattern: RegExp,
  type: MarkType,
  { attrs, fits }: { attrs?: (match: RegExpMatchArray) => Attrs | undefined; fits?: Fits } = {},
): InputRule {
  return rule(pattern, (state, match, start, end) => {
    const [whole, opening = '', text = ''] = match;
    const holds = fitsAt(state, start, end, text, fits);
    if (!holds() || (attrs && !attrs(match))) return null;
    const textEnd = start + opening.length + text.length;
    const around = type.removeFromSet(state.selection.$from.marks());
    const transaction = state.tr
      .delete(textEnd, end)
      .addMark(start + opening.length, textEnd, type.create(attrs?.(match)))
      .delete(start, start + opening.length)
      .setStoredMarks(around);
    return tentatively(transaction, {
      from: start,
      to: start + text.length,
      takeBack: (back, { from, to }, next) =>
        holds(next) ||
        back
          .removeMark(from, to, type)
          .insert(to, schema.text(whole.slice(textEnd - start), around))
          .insert(from, schema.text(opening, around)),
    });
  });
}

/** `fits` is asked about the first group. */
function atomRule(pattern: RegExp, make: (match: RegExpMatchArray) => Node, fits?: Fits): InputRule {
  return rule(pattern, (state, match, start, end) => {
    const holds = fitsAt(state, start, end, match[1] ?? '', fits);
    if (match[0].includes('\ufffc') || !holds()) return null;
    const typed = state.doc.slice(start, end).content;
    return tentatively(state.tr.replaceWith(start, end, make(match).mark(state.selection.$from.marks())), {
      from: start,
      to: start + 1,
      takeBack: (back, { from, to }, next) => holds(next) || back.replaceWith(from, to, typed),
    });
  });
}

const tagRule = (name: string, type: MarkType): InputRule =>
  markRule(new RegExp(`(<${name}>)(.+?)</${name}>$`), type, { attrs: () => ({ html: true }) });

const colourRule = (type: MarkType): InputRule =>
  markRule(/(<(?:span|mark|font) [^<>]+>)([^<]+)<\/(?:span|mark|font)>$/, type, {
    attrs: ([, tag = '']) => (colourMarkOf(tag)?.type === type ? colourMarkOf(tag)?.attrs : undefined),
  });

/** CommonMark's rule for punctuation at the edges. It is waived beside scripts that have no spaces. */
const flanked: Fits = (before, text, after) =>
  !(/[A-Za-z\d]/.test(before) && /^[\p{P}\p{S}]/u.test(text.replace(/^\ufffc/, 'x'))) &&
  !(/[A-Za-z\d]/.test(after) && /[\p{P}\p{S}]$/u.test(text.replace(/\ufffc$/, 'x')));
const outsideWords: Fits = (before, _text, after) => !/[\p{L}\p{N}]/u.test(before + after);

const substitution = rule(/\{~~(.+?)~>(.+?)~~\}$/, (state, [, old = '', now = ''], start, end) => {
  const middle = start + 3 + old.length;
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
  (state, [whole, opening = whole, , closing = ''], start, end) =>
    state.tr
      .addMark(start, start + opening.length, marks.raw.create())
      .addMark(end - closing.length, end, marks.raw.create()),
);

const INLINE_RULES = [
  new InputRule(/(?<=\S) $/, (state, _match, start) => linkAddress(state, start), { inCodeMark: false }),
  substitution,
  markRule(/(?<!`)(`)([^`]+)`$/, marks.code, { fits: (_before, _text, after) => after !== '`' }),
  markRule(/(\*\*)([^\s*](?:[^*]*[^\s*])?)\*\*$/, marks.bold, { fits: flanked }),
  markRule(/(__)([^\s_](?:[^_]*[^\s_])?)__$/, marks.bold, { fits: outsideWords }),
  markRule(/(?<![*\w])(\*)([^\s*](?:[^*]*[^\s*])?)\*$/, marks.italic, { fits: flanked }),
  markRule(/(?<![_/])(_)([^\s_](?:[^_]*[^\s_])?)_$/, marks.italic, { fits: outsideWords }),
  markRule(/(?<![{~])(~~)([^\s~](?:[^~]*[^\s~])?)~~$/, marks.strike, { fits: flanked }),
  markRule(/(?<![{=])(==)([^=]+)==$/, marks.highlight, { fits: isHighlight }),
  markRule(/(?<![~/])(~)([^\s~]+)~$/, marks.subscript, { fits: isScript }),
  markRule(/(?<![[^])(\^)([^\s^]+)\^$/, marks.superscript, { fits: isScript }),
  markRule(/(%%)([^%]+)%%$/, marks.comment),
  markRule(/(\{\+\+)(.+?)\+\+\}$/, marks.insertion),
  markRule(/(\{--)(.+?)--\}$/, marks.deletion),
  markRule(/(\{==)(.+?)==\}$/, marks.flagged),
  markRule(/(\{>>)(.+?)<<\}$/, marks.remark),
  markRule(/(?<![[^])(\^\[)([^[\]]+)\]$/, marks.aside, {
    fits: (_before, _text, after) => !/[([]/.test(after),
  }),
  tagRule('u', marks.underline),
  tagRule('mark', marks.highlight),
  tagRule('sub', marks.subscript),
  tagRule('sup', marks.superscript),
  tagRule('kbd', marks.keyboard),
  colourRule(marks.colour),
  colourRule(marks.highlight),
  html,
  markRule(/(<)((?:https?|mailto):[^\s<>]+)>$/, marks.link, {
    attrs: ([, , href]) => ({ href, form: 'angle' }),
  }),
  markRule(/(?<!!)(\[)([^[\]]+)\]\(((?:[^\s()]|\([^\s()]*\))+)\)$/, marks.link, {
    attrs: ([, , , href]) => ({ href }),
  }),
  atomRule(/!\[([^[\]]*)\]\(((?:[^\s()]|\([^\s()]*\))+)\)$/, ([, alt, src]) =>
    nodes.image.create({ alt, src }),
  ),
  atomRule(
    /!?\[\[(?!\s*\])([^[\]]+)\]\]$/,
    ([whole, target]) => nodes.wiki_link.create({ target, embed: whole.startsWith('!') }),
    (_before, _text, after) => after !== '(',
  ),
  atomRule(/\$\$([^$]+)\$\$$/, ([, source]) => nodes.math.create({ source, display: true })),
  atomRule(/(?<![$\w])\$([^$`]+)\$$/, ([, source]) => nodes.math.create({ source }), isFormula),
  rule(/(?<=.)\[\^([^\s[\]]+)\]$/, (state, [, label = ''], start, end) =>
    withFootnote(state.tr, start, end, label),
  ),
];

/** Between `$` and `$`, or after a backtick, punctuation is not Markdown, so only the closing counts. */
const IN_FORMULA = /(?:^|[\s(])\$\$?(?![A-Z_]{2})[^\s\d$][^$`]{0,200}$/;
const IN_CODE = /(?:^|[\s([*_])`[^`]{0,400}$/;

export function typingShortcuts(): Plugin[] {
  const plugin = inputRules({ rules: [...BLOCK_RULES, ...INLINE_RULES] });
  const runRules = plugin.props.handleTextInput;
  plugin.props.handleTextInput = (view, _from, _to, text, insert) => {
    if (view.composing) return false;
    const reconsidered = reconsider(view, text);
    // No rule ends in a letter.
    if (!reconsidered && /[\p{L}\p{N}]$/u.test(text)) return false;
    view.dispatch(reconsidered ? view.state.tr.insertText(text).scrollIntoView() : insert());
    const { from, empty } = view.state.selection;
    const before = textBefore(view.state, from);
    const held = !before.startsWith('```') && (IN_CODE.test(before) || IN_FORMULA.test(before));
    if (empty && text && !held) runRules?.call(plugin, view, from, from, '', insert);
    return true;
  };
  return [plugin, tentativeShortcuts()];
}
