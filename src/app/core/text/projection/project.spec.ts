import fc from 'fast-check';
import { CLOSING } from '../flat/table-parts';
import { PARAGRAPH } from '../flat/tokens';
import { schema } from '../model/schema';
import { a, b, br, code, doc, grid, h2, hr, i, li, ol, p, pre, quote, ul } from '../testing/builders';
import { flatten } from './flatten';
import { MAX_DEPTH, project } from './project';

const marker = (fields = {}) => ({ kind: 'marker', marker: { ...PARAGRAPH, ...fields } });
const text = (value, formats = {}) => ({ kind: 'text', text: value, formats });
const path = (...types) => types.map((type) => ({ type }));
const expectProjection = (tokens, expected) => expect(project(tokens).toJSON()).toEqual(expected.toJSON());

describe('project', () => {
  it('gives back a flattened document', () => {
    const original = doc(
      h2('Title'),
      p('plain ', b('bold ', i('both')), br(), a('link'), code('code')),
      ul(li(p('one'), ol({ start: 3 }, li(p('inner')), li(quote(p('deep'))))), li(p())),
      ul(li(p('a second list'))),
      quote(quote(p('twice')), hr()),
      quote(grid(['a', 'b'], ['', 'd']), p('after')),
      grid(['next']),
      grid(['to another']),
      quote(pre({ language: 'ts' }, 'a\n\nb')),
    );
    expectProjection(flatten(original), original);
  });

  it('shows nothing, and text with no marker, as a paragraph', () => {
    expectProjection([], doc(p()));
    expectProjection([text('loose'), marker(), text('next')], doc(p('loose'), p('next')));
  });

  it('shows text that follows a rule', () => {
    const rule = marker({ type: 'rule', path: path('quote'), opens: 1 });
    expectProjection([rule, text('typed')], doc(quote(hr(), p('typed'))));
  });

  it('opens the containers that a marker wrongly takes to be open', () => {
    const orphan = marker({ path: path('bullet_list', 'item'), opens: 1 });
    expectProjection([marker(), text('a'), orphan, text('b')], doc(p('a'), ul(li(p('b')))));
  });

  it('supplies a missing list or item', () => {
    expectProjection([marker({ path: path('item'), opens: 1 })], doc(ul(li(p()))));
    expectProjection([marker({ path: path('ordered_list'), opens: 1 })], doc(ol(li(p()))));
  });

  it('keeps unknown blocks, containers, atoms, marks and fields', () => {
    const tokens = [
      marker({
        type: 'poll',
        attrs: { votes: 3 },
        path: [{ type: 'column', attrs: { width: 2 } }],
        opens: 1,
      }),
      text('x', { glow: { hue: 3 }, bold: { weight: 900 } }),
      { kind: 'atom', atom: { type: 'sticker', attrs: { name: 'leaf' } }, formats: {} },
      marker({ type: 'heading', attrs: { level: 2, anchor: 'top' } }),
    ];
    expect(flatten(project(tokens))).toEqual(tokens);
  });

  it('shows the text of a block nested without end', () => {
    const deep = project([marker({ path: Array(100_000).fill({ type: 'quote' }) }), text('bottom')]);
    expect(deep.textContent).toBe('bottom');
    expect(deep.nodeSize).toBe(2 * (MAX_DEPTH + 2) + 'bottom'.length);
  });

  it('gives a valid document with all the text for any tokens', () => {
    const names = (known) =>
      fc.constantFrom(
        ...Object.keys(known),
        ...Object.entries(CLOSING).flat(),
        'other',
        '__proto__',
        'constructor',
      );
    const value = fc.oneof(fc.integer({ min: -1, max: 8 }), fc.jsonValue({ maxDepth: 1 }));
    const attrs = fc.dictionary(
      fc.constantFrom('level', 'start', 'column', 'colspan', 'href', 'kind', 'extra', 'toString'),
      value,
    );
    const element = fc.record({ type: names(schema.nodes), attrs });
    const formats = fc.dictionary(names(schema.marks), fc.oneof(fc.constant(true), attrs), { maxKeys: 3 });
    const token = fc.oneof(
      fc
        .tuple(element, fc.array(element, { maxLength: 4 }), fc.integer({ min: -1, max: 6 }))
        .map(([own, containers, opens]) => marker({ ...own, path: containers, opens })),
      fc.tuple(fc.stringMatching(/^[a-c\n]{1,4}$/), formats).map((parts) => text(...parts)),
      fc.record({ kind: fc.constant('atom'), atom: element, formats }),
    );
    fc.assert(
      fc.property(fc.array(token, { maxLength: 12 }), (tokens) => {
        const projected = project(tokens);
        projected.check();
        const letters = (list) => list.map((each) => each.text?.replaceAll('\ufffc', '') ?? '').join('');
        expect(letters(flatten(projected))).toBe(letters(tokens));
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});
