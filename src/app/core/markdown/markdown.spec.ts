import fc from 'fast-check';
import { schema } from '../text/model/schema';
import { flatten } from '../text/projection/flatten';
import { project } from '../text/projection/project';
import { a, b, br, callout, doc, grid, i, li, math, p, ul, wiki } from '../text/testing/builders';
import { readMarkdown } from './read-markdown';
import { EVERYTHING } from './testing/everything';
import { writeMarkdown } from './write-markdown';

const roundTrip = (text) => writeMarkdown(project(flatten(readMarkdown(text))));
const reads = (text, expected) => expect(readMarkdown(text).toJSON()).toEqual(expected.toJSON());

describe('Markdown', () => {
  it('comes back byte for byte, with every kind of node and mark in it', () => {
    const read = readMarkdown(EVERYTHING);
    read.check();
    const used = new Set();
    read.descendants((node) => void [node, ...node.marks].forEach(({ type }) => used.add(type.name)));
    const all = Object.keys({ ...read.type.schema.nodes, ...read.type.schema.marks });
    expect(all.filter((name) => !used.has(name) && !/^(doc|unknown_.*)$/.test(name))).toEqual([]);
    expect(roundTrip(EVERYTHING)).toBe(EVERYTHING);
  });

  for (const text of [
    '$5 and $6, 2 * 3, snake_case_name, a [note], x^2 + y^2, ~5 or ~6, a == b == c, 100%',
    '#tag at the start, \\#not a tag, \\*stars\\*, &copy; &nbsp;',
    '*a *nested* one*, **[link](x)**, [**link**](x), [a](x)[b](x), [](empty)',
    '- [-] a status of its own\n- [ ]\n- [x] done',
    '{{template}} {% liquid %} :emoji: ^[inline note] ^block-id',
    '| a        | b    |\n| -------- | ---: |\n| [[x\\|y]] | `\\|` | surplus |',
  ]) {
    it(`keeps ${JSON.stringify(text)}`, () => expect(roundTrip(text)).toBe(`${text}\n`));
  }

  it('is read into the model', () => {
    reads(
      '**a** *b* [c](https://example.com/) $x$ [[Page|alias]]',
      doc(
        p(b('a'), ' ', i('b'), ' ', a('c'), ' ', math({ source: 'x' }), ' ', wiki({ target: 'Page|alias' })),
      ),
    );
    reads('> [!tip]- Title\n> body', doc(callout({ kind: 'tip', fold: '-' }, p('Title'), p('body'))));
    reads('\ufeff- [x] a\r\n\r\n| b |\r\n| - |', doc(ul(li({ checked: true }, p('a'))), grid(['b'])));
  });

  it('writes what was typed in the rich view without entities', () => {
    expect(writeMarkdown(doc(p(b('bold '), 'next '), p(), p('a', br(), 'b'), grid(['x|y'])))).toBe(
      '**bold** next\n\na\\\nb\n\n| x\\|y |\n| ---- |\n',
    );
  });

  const pieces = [
    ...'*_`~^=$%[]()<>!#-+|\\&{}:. a1',
    '==',
    '%%',
    '[[',
    ']]',
    '{++',
    '++}',
    '<u>',
    '</u>',
    '&amp;',
    'www.a.b',
    '[^1]',
    '**',
    '---',
  ];

  it('keeps any typed text as text', () => {
    const line = fc
      .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 10 })
      .map((parts) => parts.join('').trim() || 'a');
    fc.assert(
      fc.property(line, line, (one, two) => {
        const read = readMarkdown(writeMarkdown(doc(p(schema.text(one)), grid([schema.text(two)]))));
        expect(read.children.map((block) => [block.type.name, block.textContent])).toEqual([
          ['paragraph', one],
          ['table', two],
        ]);
      }),
      { seed: 5, numRuns: 600 },
    );
  });

  it('reads anything as a valid document, and loses no letter of it', () => {
    const text = fc.array(
      fc.constantFrom(...pieces, 'Q', 'Q', '\n', '\n\n', '\n> ', '\n- ', '\n$$\n', '\t'),
      { maxLength: 25, size: 'max' },
    );
    fc.assert(
      fc.property(
        text.map((parts) => parts.join('')),
        (source) => {
          readMarkdown(source).check();
          expect(roundTrip(source).split('Q').length)
            .withContext(source)
            .toBeGreaterThanOrEqual(source.split('Q').length);
        },
      ),
      { seed: 6, numRuns: 600 },
    );
  });

  it('reads a long text in slices as it would in one piece', () => {
    const body = EVERYTHING.slice(EVERYTHING.indexOf('# Heading'));
    const long = readMarkdown(Array(40).fill(body).join('\n'));
    expect(long.eq(doc(...Array(40).fill(readMarkdown(body).children).flat()))).toBeTrue();
  });

  it('takes 100 levels of nesting, and refuses what is past a limit', () => {
    const list = (levels) =>
      Array.from({ length: levels }, (_, level) => `${'  '.repeat(level)}- a\n`).join('');
    expect(roundTrip(list(100))).toBe(list(100));
    for (const deep of [
      list(2000),
      '>'.repeat(100_000),
      '- '.repeat(500) + 'a',
      `${'*a '.repeat(200)}${'b* '.repeat(200)}`,
    ]) {
      expect(() => readMarkdown(deep)).toThrowError(/nested deeper/);
    }
    expect(() => readMarkdown('a'.repeat(13e6))).toThrowError(/13 million characters/);
  });
});
