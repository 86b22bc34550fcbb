import { renderToString } from 'katex';
import type { Node } from 'prosemirror-model';
import { highlightedRanges } from './highlight';
import { escapeHtml, tag, writeHtml, type HtmlOptions } from './write-html';

const STYLE = `
:root { color-scheme: light dark; --soft: #8882; --accent: light-dark(#0b7561, #3cc2a6) }
body { max-width: 42rem; margin: 3rem auto; padding: 0 1rem; font: 16px/1.6 system-ui, sans-serif; overflow-wrap: break-word }
p, h1, h2, h3, h4, h5, h6 { unicode-bidi: plaintext; white-space: pre-wrap }
a { color: var(--accent) } img, svg { max-width: 100% } li p { margin: .15em 0 }
pre { padding: .8em; overflow-x: auto; border-radius: 6px; background: var(--soft) }
blockquote { margin: 1em 0; padding: 0 1em; border-inline-start: 3px solid var(--accent) }
.callout { padding: .1em 1em; background: var(--soft) } .callout > :first-child { font-weight: 600 }
table { border-collapse: collapse } td, th { padding: .3em .6em; border: 1px solid #8886 }
.task { display: flex; gap: .4em; margin-inline-start: -1.5em } .task input { pointer-events: none }
.figure { display: inline-grid } .caption, .aside { opacity: .75; font-size: .85em } .aside::before { content: " [" } .aside::after { content: "]" }
mark, td[style], th[style] { color: #000 } kbd { padding: 0 .3em; border: 1px solid #8886; border-radius: 4px }
body:has(.sheet) { max-width: none } .sheet { position: relative; color-scheme: light; background: #fff }
.sheet > * { position: absolute; box-sizing: border-box; transform-origin: 0 0 } .sheet > svg { pointer-events: none }
.box { padding: 6px 10px } .box > :first-child { margin-top: 0 }
.comment, .definition { display: none } .remark, .raw, .html { opacity: .7 }
.footnote { display: flex; gap: .5em; align-items: baseline; font-size: .9em } .footnote::before { content: attr(data-label) }
.hljs-keyword, .hljs-literal, .hljs-number { color: light-dark(#9a3d9c, #d9a0e6) } .hljs-string { color: var(--accent) }
.hljs-comment { opacity: .65 } .hljs-title, .hljs-attr, .hljs-name { color: light-dark(#1f5fbf, #8ab8ff) }
`;
const POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; img-src * data: file:; media-src * data: file:";

function highlight(code: string, language: string): string {
  let offset = 0;
  const parts = highlightedRanges(code, language).map(({ from, to, className }) => {
    const gap = escapeHtml(code.slice(offset, from));
    offset = to;
    return gap + tag('span', { class: className }, escapeHtml(code.slice(from, to)));
  });
  return parts.join('') + escapeHtml(code.slice(offset));
}

/** A text as HTML with its formulas and its code rendered. Formulas are MathML, which needs no fonts. */
export function renderedHtml(doc: Node, options: HtmlOptions = {}): string {
  const math = (source: string, displayMode: boolean): string =>
    renderToString(source, { displayMode, output: 'mathml', throwOnError: false, strict: 'ignore' });
  return writeHtml(doc.children, { math, highlight, captions: true, ...options });
}

/** A whole file, with its styles inside it. */
export function htmlFile(title: string, body: string): string {
  const head = [
    '<meta charset="utf-8">',
    tag('meta', { name: 'viewport', content: 'width=device-width' }),
    tag('meta', { 'http-equiv': 'Content-Security-Policy', content: POLICY }),
    tag('title', {}, escapeHtml(title)),
    tag('style', {}, STYLE),
  ];
  return `<!doctype html>\n${head.join('\n')}\n${body}\n`;
}
