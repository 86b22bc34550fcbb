import { readMarkdown } from '../markdown/read-markdown';
import { writeMarkdown } from '../markdown/write-markdown';
import { nodes } from '../text/model/schema';
import { parseHtml } from './element';
import { readHtml } from './read-html';
import { writeHtml } from './write-html';

function asMarkdown(html) {
  const doc = nodes.doc.create(null, readHtml(parseHtml(html)));
  doc.check();
  return writeMarkdown(doc).trimEnd();
}

describe('reading HTML', () => {
  const wordItem = (level, bullet, text) =>
    `<p class=MsoListParagraph style='text-indent:-.25in;mso-list:l0 level${level} lfo1'><![if !supportLists]>` +
    `<span><span style='mso-list:Ignore'>${bullet}<span>&nbsp;&nbsp;</span></span></span><![endif]>${text}<o:p></o:p></p>`;

  const cases = {
    'a web page': [
      '<h2>Title</h2>\n<p>Some\n <em>text</em>,&nbsp;<a href="https://a.example/">link</a><br>next</p><pre><code class="language-js">a\n b\n</code></pre>' +
        '<ul><li><input type=checkbox checked> done<ul><li>inner</li></ul></li></ul><script>alert(1)</script><img src="x.png" alt="X" width=40 onerror=alert(1)>',
      '## Title\n\nSome *text*, [link](https://a.example/)\\\nnext\n\n```js\na\n b\n```\n\n- [x] done\n  - inner\n\n![X|40](x.png)',
    ],
    Word: [
      `<style>p{margin:0}</style><p class=MsoNormal><b>Bold</b> <span style='background:yellow;mso-highlight:yellow'>lit</span></p><p>&nbsp;</p>` +
        wordItem(1, '1.', 'one') +
        wordItem(2, 'o', 'sub') +
        wordItem(1, '2.', 'two'),
      '**Bold** ==lit==\n\n1. one\n   - sub\n2. two',
    ],
    'Google Docs': [
      '<b style="font-weight:normal" id="docs-internal-guid-1"><p><span style="font-weight:700;white-space:pre-wrap">B</span><span style="font-style:italic;background-color:transparent"> i</span>' +
        '<span style="vertical-align:super">2</span></p><ul><li aria-level=1><p>top</p></li><ul><li aria-level=2 aria-checked=false><p>task</p></li></ul></ul></b>',
      '**B** *i*<sup>2</sup>\n\n- top\n  - [ ] task',
    ],
    'a spreadsheet with merged cells': [
      '<table><tr><td colspan=2>wide<td align=right>n<tr><td rowspan=2>tall<td>a<br>b<td>1<tr><td>c<td>2</table>',
      [
        '<table>',
        '<tr><th colspan="2">wide</th><th align="right">n</th></tr>',
        '<tr><td rowspan="2">tall</td><td>a<br>b</td><td align="right">1</td></tr>',
        '<tr><td>c</td><td align="right">2</td></tr>',
        '</table>',
      ].join('\n'),
    ],
  };
  for (const [source, [html, expected]] of Object.entries(cases)) {
    it(`keeps the structure of ${source}`, () => expect(asMarkdown(html)).toBe(expected));
  }

  it('takes lists 100 deep, and refuses what is past the limit', () => {
    expect(asMarkdown('<ul><li>a'.repeat(100)).split('\n').length).toBe(100);
    expect(() => asMarkdown('<blockquote>'.repeat(200))).toThrowError(/nested deeper/);
    expect(() => asMarkdown('<div>'.repeat(500_000))).toThrowError(/nested deeper/);
  });
});

describe('writing HTML', () => {
  it('lets nothing through that could run', () => {
    const source =
      '<script>alert(1)</script>\n\n[a](javascript:alert(1)) [b](<java&#9;script:x>) [c](data:text/html,x) ![d](javascript:x) <img src=x onerror=x> [[" onclick="x]]';
    const html = writeHtml(readMarkdown(source).children);
    expect(html).not.toMatch(/<script|onerror|javascript|href=|" onclick/);
    expect(html).toContain('&#60;script&#62;alert(1)');
  });
});
