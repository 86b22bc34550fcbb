import { PathClaims } from './bundle/file-names';
import { DOUBLENOTE } from './testing/doublenote';
import { imported, tar, zip } from './testing/files';

const PNG = Uint8Array.from([137, 80, 78, 71, 0, 1, 2, 3]);
const enex = (...contents) =>
  `<en-export>${contents.map((content, index) => `<note><title>N${index}</title><content><![CDATA[<en-note>${content}</en-note>]]></content></note>`).join('')}</en-export>`;
const refused = (files, cause) => expectAsync(imported(files)).toBeRejectedWithError(Error, cause);

describe('importing', () => {
  it('makes sections of a vault’s folders, and keeps links, embeds and properties', async () => {
    const { file, pages, remarks } = await imported({
      'v.zip': zip({
        'Vault/Home.MD':
          '---\ntags: [a]\n---\n\n[[Café]] [x](Trips/Caf%C3%A9.md) ![](pics/a.png) [gone](no.md)\n',
        'Vault/Trips/Cafe\u0301.md': '---\nbroken: [\n---\n\ntext\n',
        'Vault/pics/a.png': PNG,
        '__MACOSX/Vault/._Home.MD': PNG,
      }),
    });
    const cafe = file.pages.find(({ title }) => title === 'Café');
    expect(file.trees.find(({ id }) => id === cafe.parent).title).toBe('Trips');
    expect(pages['Home']).toMatch(
      `^---\ntags: \\[a\\]\n---\n\n\\[\\[Café\\]\\] \\[x\\]\\(page:${cafe.id}\\) !\\[\\]\\(attachment:\\w{64}/a.png\\)`,
    );
    expect(pages['Café']).toBe('---\nbroken: [\n---\n\ntext\n');
    expect(remarks).toMatch(/^Home.MD: It refers to “no.md”.*\nTrips.*not valid YAML\.$/);
  });

  it('reads a note the same however it was saved', async () => {
    const text = '# Café\n\nA naïve “note”.\n';
    const units = [...text.replaceAll('\n', '\r\n')].map((each) => each.charCodeAt(0));
    const western = units.map((unit) => ({ 0x201c: 0x93, 0x201d: 0x94 })[unit] ?? unit);
    const { pages } = await imported({
      'a.md': `\ufeff${text}`,
      'b.md': Uint16Array.from([0xfeff, ...units]),
      'c.md': Uint8Array.from(units.flatMap((unit) => [unit >> 8, unit & 255])),
      'd.md': Uint8Array.from(western),
    });
    expect(pages).toEqual({ a: text, b: text, c: text, d: text });
  });

  it('lets one stray byte spoil nothing around it', async () => {
    const utf8 = (text) => [...new TextEncoder().encode(text)];
    const { pages, remarks } = await imported({
      'a.md': Uint8Array.from([...utf8('Über Suë '), 0xff, ...utf8(' Fünî')]),
      'b.md': 'one\0 two',
    });
    expect(pages).toEqual({ a: 'Über Suë \ufffd Fünî\n', b: 'one\ufffd two\n' });
    expect(remarks).toContain('a.md: It is not valid Unicode');
  });

  it('reads a table with the separator that its first line names', async () => {
    const { pages } = await imported({ 't.csv': 'sep=;\r\na,b;c\r\n1,5;2\r\n' });
    expect(pages['t']).toBe('| a,b | c   |\n| --- | --- |\n| 1,5 | 2   |\n');
  });

  it('keeps a bad note as an attachment, and the others as pages', async () => {
    const { pages, remarks, file } = await imported({ 'good.md': 'fine', 'bad.canvas': '{"nodes": [' });
    expect(pages['good']).toBe('fine\n');
    expect(remarks).toMatch(/bad.canvas: Could not be read.*cut short/);
    expect(atob(file.attachments[0].data)).toBe('{"nodes": [');
  });

  it('reads Joplin’s folders, tags, links and resources', async () => {
    const [folder, note, other, picture, tag, tagging] = [...'abcdef'].map((letter) => letter.repeat(32));
    const { pages, file } = await imported({
      'all.jex': tar({
        [`${folder}.md`]: 'Work\n\ntype_: 2',
        [`${note}.md`]: `Plan\n\n![p](:/${picture}) [o](:/${other})\n\nparent_id: ${folder}\ntype_: 1`,
        [`${other}.md`]: `Other\n\n<b>bold</b>\n\nparent_id: ${folder}\nmarkup_language: 2\ntype_: 1`,
        [`${picture}.md`]: 'photo\n\ntype_: 4',
        [`${tag}.md`]: 'urgent\n\ntype_: 5',
        [`${tagging}.md`]: `note_id: ${note}\ntag_id: ${tag}\ntype_: 6`,
        [`resources/${picture}.png`]: PNG,
      }),
    });
    expect(file.trees.map(({ title }) => title)).toEqual(['Work']);
    expect(pages['Plan']).toMatch(/urgent[^]*attachment:\w{64}\/photo.png\) \[o\]\(page:/);
    expect(pages['Other']).toBe('**bold**\n');
  });

  it('reads Word’s headings, marks and tables', async () => {
    const run = (text, style = '') => `<w:r><w:rPr>${style}</w:rPr><w:t>${text}</w:t></w:r>`;
    const cell = (text) => `<w:tc><w:p>${run(text)}</w:p></w:tc>`;
    const body = `<w:p><w:pPr><w:pStyle w:val="Heading1"/></w:pPr>${run('Title')}</w:p><w:p>${run('bold', '<w:b/>')}</w:p><w:tbl><w:tr>${cell('a')}${cell('b')}</w:tr></w:tbl>`;
    const { pages } = await imported({
      'Letter.docx': zip({
        'word/document.xml': `<w:document xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"><w:body>${body}</w:body></w:document>`,
      }),
    });
    expect(pages['Letter']).toMatch(/^# Title\n\n\*\*bold\*\*\n\n\| a +\| b +\|/);
  });

  it('reads DoubleNote’s pages as canvases', async () => {
    const { file } = await imported({ 'd.json': JSON.stringify(DOUBLENOTE) });
    expect([file.notebook.name, file.trees[0].title, file.pages[0].kind]).toEqual([
      'Double',
      'Inner',
      'canvas',
    ]);
    expect(file.boxes).toEqual([
      jasmine.objectContaining({ x: 10, y: 20, layout: 'split', markdown: '- **now**\n' }),
    ]);
  });

  it('takes no script from HTML, and no entity from XML', async () => {
    const { pages } = await imported({ 'a.html': '<p onclick="x()">text<script>x()</script></p>' });
    expect(pages['a']).toBe('text\n');
    await refused(
      { 'a.enex': `<!DOCTYPE a [<!ENTITY e SYSTEM "file:///absent">]>${enex('').replace('N0', '&e;')}` },
      /entity/,
    );
  });

  it('keeps the notes before the cut in a truncated file, and says so', async () => {
    const { pages, remarks } = await imported({
      'a.enex': enex('<div><en-todo checked="true"/>one</div>', 'two').slice(0, -40),
    });
    expect(pages).toEqual({ N0: '- [x] one\n' });
    expect(remarks).toMatch(/cut short/);
  });

  it('names the cause of a refusal', async () => {
    await refused({ 'a.one': PNG }, /“a.one” is of a kind that Twinleaf cannot read/);
    await refused({ 'a.zip': zip({ 'a.md': 'text' }).slice(0, 40) }, /cut short/);
    await refused({ 'a.json': '{"format": "twinleaf-notebook", "version": 99}' }, /newer Twinleaf.*99/);
    await refused(
      { 'a.zip': [1, 2, 3].reduce((inner) => zip({ 'a.zip': inner }), zip({ 'a.md': '' })) },
      /nested deeper/,
    );
    await refused({ [`${'a/'.repeat(70)}a.md`]: '' }, /nested deeper/);
    const bomb = zip({ 'a.md': 'text' });
    new DataView(bomb.buffer).setUint32(
      bomb.findLastIndex((byte, at) => byte === 0x4b && bomb[at + 1] === 1) + 23,
      4e9,
      true,
    );
    await refused({ 'a.zip': bomb }, /expands to more than 200 times/);
  });

  it('lets no path lead out of an archive', async () => {
    const { file } = await imported({
      'a.zip': zip({ 'a.md': 'text', '../../x.png': PNG, '/y/..\\..\\z.gif': 'z' }),
    });
    expect(file.attachments.flatMap(({ paths }) => paths).sort()).toEqual(['x.png', 'z.gif']);
  });
});

describe('exported names', () => {
  it('are safe everywhere, and never collide', () => {
    const claims = new PathClaims();
    const titles = ['CON', 'a/b: c?', 'Note', 'note', 'Note 2', '../up.', '', 'é', 'e\u0301'];
    expect(titles.map((title) => claims.claim('', title, '.md'))).toEqual(
      ['CON_', 'a b c', 'Note', 'note 2', 'Note 2 2', 'up', 'Untitled', 'é', 'é 2'].map(
        (name) => `${name}.md`,
      ),
    );
  });
});
