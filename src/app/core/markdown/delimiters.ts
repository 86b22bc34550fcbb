import type { PhrasingContent } from 'mdast';
import type { Mark } from 'prosemirror-model';
import { marks } from '../text/model/schema';
import { isHighlight, isScript, type Fits } from './punctuation';
import { colourMarkOf } from './tags/coloured';

/** A mark that is written between two pieces of punctuation, or two tags. */
interface Delimited {
  readonly open: string;
  readonly close: string;
  readonly mark: Mark;
  /** For punctuation that prose also uses. */
  readonly fits?: Fits;
}

const tag = (name: string, mark: Mark): Delimited => ({ open: `<${name}>`, close: `</${name}>`, mark });

export const DELIMITED: readonly Delimited[] = [
  { open: '==', close: '==', mark: marks.highlight.create(), fits: isHighlight },
  { open: '~', close: '~', mark: marks.subscript.create(), fits: isScript },
  { open: '^', close: '^', mark: marks.superscript.create(), fits: isScript },
  tag('mark', marks.highlight.create({ html: true })),
  tag('sub', marks.subscript.create({ html: true })),
  tag('sup', marks.superscript.create({ html: true })),
  tag('u', marks.underline.create()),
  tag('kbd', marks.keyboard.create()),
  { open: '^[', close: ']', mark: marks.aside.create() },
  { open: '{++', close: '++}', mark: marks.insertion.create() },
  { open: '{--', close: '--}', mark: marks.deletion.create() },
  { open: '{==', close: '==}', mark: marks.flagged.create() },
  { open: '{>>', close: '<<}', mark: marks.remark.create() },
];

export const SWAP = { open: '{~~', middle: '~>', close: '~~}' };

export interface Wrapped {
  readonly type: 'wrapped';
  readonly mark: Mark;
  readonly children: readonly Phrase[];
}

export type Phrase = PhrasingContent | Wrapped;

function punctuationOf(phrase: Phrase | undefined): string | null {
  return phrase?.type === 'delimiter' || phrase?.type === 'html' ? phrase.value : null;
}

function plainText(phrase: Phrase): string {
  if (phrase.type === 'break') return '\n';
  return 'children' in phrase
    ? phrase.children.map(plainText).join('')
    : phrase.type === 'text'
      ? phrase.value
      : 'x';
}

/** Pairs the delimiters among siblings. Those left over stay as they are. */
export function pairDelimiters(siblings: readonly PhrasingContent[]): Phrase[] {
  const paired: Phrase[] = [];
  /** Where each kind of opening was last seen. */
  const openings = new Map<string, number>();
  const since = (open: string): Phrase[] => {
    const at = openings.get(open) ?? -1;
    openings.delete(open);
    return punctuationOf(paired[at]) === open ? paired.slice(at + 1) : [];
  };
  const wrap = (inner: number, ...wrapped: [Mark, Phrase[]][]): void => {
    paired.splice(
      -inner - 1,
      Infinity,
      ...wrapped.map(([mark, children]): Wrapped => ({ type: 'wrapped', mark, children })),
    );
  };

  const edge = (phrase: Phrase | undefined, at: number): string =>
    phrase?.type === 'text' ? (phrase.value.at(at) ?? '') : '';
  /** The tags that may have a colour and are still open, the innermost last. */
  const tags: { name: string; at: number; mark: Mark | null }[] = [];

  for (const [index, phrase] of siblings.entries()) {
    const punctuation = punctuationOf(phrase);
    const [, closing, name] = /^<(\/?)(span|font|mark)[\s>]/.exec(punctuation ?? '') ?? [];
    if (name && !closing) tags.push({ name, at: paired.length, mark: colourMarkOf(punctuation ?? '') });
    const open = closing && tags.at(-1)?.name === name ? tags.pop() : undefined;
    if (open?.mark && paired[open.at]?.type === 'html' && open.at < paired.length - 1) {
      wrap(paired.length - open.at - 1, [open.mark, paired.slice(open.at + 1)]);
      continue;
    }
    const kind = DELIMITED.find(({ close }) => close === punctuation);
    const inner = kind ? since(kind.open) : punctuation === SWAP.close ? since(SWAP.open) : [];
    const middle = kind ? -1 : inner.findIndex((each) => punctuationOf(each) === SWAP.middle);
    const [before, after] = [
      edge(paired[paired.length - inner.length - 2], -1),
      edge(siblings[index + 1], 0),
    ];
    if (kind && inner.length && (kind.fits?.(before, inner.map(plainText).join(''), after) ?? true)) {
      wrap(inner.length, [kind.mark, inner]);
    } else if (middle > 0 && middle < inner.length - 1) {
      const swap = { swap: true };
      wrap(
        inner.length,
        [marks.deletion.create(swap), inner.slice(0, middle)],
        [marks.insertion.create(swap), inner.slice(middle + 1)],
      );
    } else {
      if (punctuation) openings.set(punctuation, paired.length);
      paired.push(phrase);
    }
  }
  return paired;
}
