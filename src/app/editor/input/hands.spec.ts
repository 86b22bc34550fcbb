import { readMarkdown } from '../../core/markdown/read-markdown';
import { writeMarkdown } from '../../core/markdown/write-markdown';
import { foldsOf } from '../folding/folds';
import { useCopies } from '../testing/editor-pairs';
import { FOLDS, KEYS, PASTES, PROSE, TABLES } from '../testing/hands';

describe('the editor does what the hands expect:', () => {
  const copies = useCopies();
  const open = async (markdown) => (await copies(markdown, [1]))[0];
  const formatted = (doc) => {
    const parts = [];
    doc.descendants(({ isInline, isText, marks, textContent }) => {
      if (isInline && (!isText || marks.some(({ type }) => type.name !== 'spelling')))
        parts.push(textContent);
    });
    return parts;
  };

  for (const [name, [start, act, expected]] of Object.entries({ ...TABLES, ...PASTES, ...KEYS, ...FOLDS })) {
    it(name, async () => {
      const editor = await open(start);
      const before = editor.doc;
      await act(editor);
      if (expected instanceof RegExp) expect(editor.markdown).toMatch(expected);
      else expect(editor.markdown).toBe(expected);
      expect(writeMarkdown(readMarkdown(editor.markdown)).trimEnd()).toBe(editor.markdown);
      while (editor.editor.page.history.canUndo()) editor.undo();
      expect(editor.doc.toJSON()).toEqual(before.toJSON());
    });
  }

  for (const text of PROSE) {
    it(`${text} is prose, typed or read`, async () => {
      for (const doc of [(await open('')).type(`${text} `).doc, readMarkdown(text)])
        expect([doc.textContent.trim(), formatted(doc)]).toEqual([text, []]);
    });
  }

  it('links an address before Enter, with its bracket', async () => {
    expect(formatted((await open('')).type('https://a.org/b_(c)\n(www.a.org).\n').doc)).toEqual([
      'https://a.org/b_(c)',
      'www.a.org',
    ]);
  });

  for (const [name, act, links] of [
    ['corrected', (e) => e.after('v1').key('Backspace').type('2'), ['https://a.org/v2/x']],
    ['made longer', (e) => e.after('/x').type('.y, and'), ['https://a.org/v1/x.y']],
    ['shortened', (e) => e.after('/x').key('Backspace'), ['https://a.org/v1/']],
    ['parted by a space', (e) => e.after('v1').type(' '), ['https://a.org/v1']],
    ['parted by Enter', (e) => e.after('v1').type('\n'), ['https://a.org/v1']],
    ['no address any more', (e) => e.over('https://').erase(), []],
  ]) {
    it(`leads where an address reads once it is ${name}`, async () => {
      const found = [];
      act(await open('see https://a.org/v1/x z')).doc.descendants(
        ({ text, marks: [mark] }) => void (mark && found.push([text, mark.attrs.href])),
      );
      expect(found).toEqual(links.map((link) => [link, link]));
    });
  }

  it('opens a fold that a selection passes over without its heading', async () => {
    const editor = (await open('# A\n\nhidden\n\n# B')).after('A').format('fold');
    expect(foldsOf(editor.over('A', 'B').view.state).length).toBe(1);
    expect(foldsOf(editor.select(2, editor.find('B')).view.state).length).toBe(0);
  });

  it('gives other apps text without Markdown', async () => {
    const editor = await open('Run `ls *` as pw\\*1\\*\n\n- [x] **done**');
    const { clipboard } = editor.over('Run', 'done').cut();
    expect(clipboard.getData('text/plain')).toBe('Run ls * as pw*1*\n\n- [x] done');
    expect(clipboard.getData('text/html')).toContain('<code>ls *</code>');
  });
});
