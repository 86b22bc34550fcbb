import { Selection } from 'prosemirror-state';
import { readMarkdown } from '../../core/markdown/read-markdown';
import { useCopies } from '../testing/editor-pairs';

/** `@` stands for a word that differs between the two neighbours. */
const KINDS = {
  paragraph: '@ **bold**',
  heading: '## @',
  bullets: '- @\n- @ too',
  'nested numbers': '1. @\n   1. @ below',
  tasks: '* [x] @\n* [ ] @ too',
  quote: '> @',
  callout: '> [!note] @\n> @ inside',
  code: '```js\n@()\n```',
  formula: '$$\n@\n$$',
  table: '| @ | b |\n| - | - |\n| c | @ |',
  divider: '***',
  atoms: '[[@]] $@$',
  footnote: '[^@]: @',
};
const FIRST_ONLY = { properties: '---\nname: @\n---' };
const KEYS = ['Enter', 'Backspace', 'Delete', 'Tab', 'Shift+Tab'];

/** Each character, atom and divider, in order. */
function unitsOf(doc) {
  const units = [];
  doc.descendants(
    (node) =>
      void (node.isText
        ? units.push(...node.text.replaceAll('\n', ''))
        : node.isLeaf && units.push(node.type.name)),
  );
  return units;
}

const isWithin = (part, whole) =>
  whole.reduce((at, unit) => at + Number(unit === part[at]), 0) === part.length;
const isBlank = (doc) =>
  doc.childCount === 1 && doc.content.size === 2 && doc.firstChild.type.name === 'paragraph';

/** Carets in the blocks on either side of the seam, and selections across it. */
function placesIn(doc) {
  const $seam = doc.resolve(doc.firstChild.nodeSize);
  const [above, below] = [-1, 1].map((way) => {
    const $at = Selection.findFrom($seam, way, true)?.$from;
    return $at ? [$at.start(), ($at.start() + $at.end()) >> 1, $at.end()] : [];
  });
  const across =
    above.length && below.length ? [0, 1, 2].map((at) => [above[at], below[at === 1 ? 1 : 2 - at]]) : [];
  return [...[...above, ...below].map((at) => [at, at]), ...across];
}

describe('each kind of block beside each other kind', () => {
  const copies = useCopies();

  for (const [name, upper] of Object.entries({ ...KINDS, ...FIRST_ONLY })) {
    it(`keeps the laws of keys, cutting and undo under ${name}`, async () => {
      const broken = [];
      for (const [other, lower] of Object.entries(KINDS)) {
        const source = `${upper.replaceAll('@', 'one')}\n\n${lower.replaceAll('@', 'two')}`;
        if (readMarkdown(source).childCount < 2) continue;
        let [editor] = await copies(source, [1]);
        const start = editor.doc;
        const units = unitsOf(start);
        const law = (holds, what) => holds || broken.push(`${other}, ${what}: ${editor.doc}`);
        const undo = async (what) => {
          while (editor.editor.page.history.canUndo()) editor.undo();
          if (law(editor.doc.eq(start), `undo of ${what}`) !== true) [editor] = await copies(source, [1]);
        };
        for (const [from, to] of placesIn(start)) {
          for (const key of KEYS) {
            const what = `${key} at ${from}-${to}`;
            const after = unitsOf(editor.select(from, to).key(key).doc);
            editor.doc.check();
            const outside = [start.cut(0, from), start.cut(to)].flatMap(unitsOf);
            if (from < to) law(isWithin(outside, after), what);
            else if (/Enter|Tab/.test(key)) law(isWithin(units, after), what);
            // Backspace after a link or a formula turns it back into what was typed.
            else if (
              !start.resolve(from).nodeBefore?.isAtom ||
              start.resolve(from).nodeBefore.isText ||
              key === 'Delete'
            )
              law(isWithin(after, units) && after.length >= units.length - 1, what);
            await undo(what);
          }
          if (from === to) continue;
          await editor.select(from, to).cut().paste();
          law(editor.doc.eq(start), `cut and paste at ${from}-${to}`);
          await undo(`cut and paste at ${from}-${to}`);
        }
        editor.view.dispatch(editor.view.state.tr.setSelection(Selection.atEnd(editor.doc)));
        for (let presses = 0; presses < 2 * start.nodeSize + 40 && !isBlank(editor.doc); presses++)
          editor.key('Backspace');
        law(isBlank(editor.doc), 'holding Backspace');
      }
      expect(broken).toEqual([]);
    });
  }
});
