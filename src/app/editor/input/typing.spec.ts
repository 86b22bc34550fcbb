import { readMarkdown } from '../../core/markdown/read-markdown';
import { writeMarkdown } from '../../core/markdown/write-markdown';
import { useDevices } from '../../core/testing/test-device';
import { settle } from '../commands/suggestions';
import { TestEditor } from '../testing/test-editor';

describe('the editor', () => {
  const device = useDevices();
  let editor, writer;
  const markdown = () => writeMarkdown(editor.doc).trimEnd();
  const shape = (doc) => doc.toString().replace(/, paragraph\)$/, ')');
  beforeEach(async () => {
    writer = await device();
    editor = await TestEditor.on(writer, await writer.createNotebook());
  });
  afterEach(() => editor.close());

  const TYPED = [
    'a ~~struck~~ ==lit== <u>under</u> H~2~O x^2^ <sub>low one</sub> ***both*** %%aside%% z',
    'a $x_1 * y_2 * z^2^$ and $$\\sum$$ but $5 and $6, $7-$8 z',
    'a [[Page#Part|alias]] ![[Other]] ![alt](a.png) <https://example.com/> www.example.com #tag z',
    'a {++in++} {--out--} {~~old~>new~~} {==what==}{>>why<<} z',
    'a <kbd>Key</kbd> <!-- note --> `*code* here` z',
    ['- [ ] one\ntwo', '- [ ] one\n- [ ] two'],
    ['[x] done', '- [x] done'],
    ['> [!tip]+ Title\nbody', '> [!tip]+ Title\n> body'],
    ['$$\nx^2', '$$\nx^2\n$$'],
    ['%%\nhidden', '%%\nhidden\n%%'],
    ['```mermaid\ngraph LR', '```mermaid\ngraph LR\n```'],
    ['| a | b |\n1\t2\t3', '| a   | b   |\n| --- | --- |\n| 1   | 2   |\n| 3   |     |'],
    ['*[W3C]: A consortium\nW3C', '*[W3C]: A consortium\n\nW3C'],
    ['<div>raw</div>\nnext', '<div>raw</div>\n\nnext'],
    ['text[^a] on', 'text[^a] on\n\n[^a]:'],
  ];
  for (const [typed, expected = typed] of TYPED.map((each) => [each].flat())) {
    it(`takes ${JSON.stringify(typed)} as Markdown`, () => {
      typed.split('\t').forEach((part, index) => (index ? editor.press('Tab') : editor).type(part));
      expect(markdown()).toBe(expected);
      expect(shape(editor.doc)).toBe(shape(readMarkdown(expected)));
    });
  }

  it('accepts and rejects suggestions', () => {
    const start = readMarkdown('a {++b++} {--c--} {~~d~>e~~} {==f==}{>>g<<}');
    editor.show(start).after('d').editor.run(settle(true, 'here'));
    expect(markdown()).toBe('a {++b++} {--c--} e {==f==}{>>g<<}');
    editor.editor.run(settle(false, 'everywhere'));
    expect(markdown()).toBe('a  c e f');
  });

  it('leaves a table at an empty last row', () => {
    editor.type('| a |\n1\n\nafter');
    expect(markdown()).toBe('| a   |\n| --- |\n| 1   |\n\nafter');
  });

  it('does with Tab what the setting says', async () => {
    editor.type('a').press('Tab');
    await writer.do({ type: 'settings.change', values: { tab: 'spaces' } });
    expect(editor.press('Tab').type('b').doc.textContent).toBe('a    b');
  });
});
