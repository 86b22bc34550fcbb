import { builders } from 'prosemirror-test-builder';
import { schema } from '../model/schema';

/** Tiny documents for tests. `<a>` in a text names a position, found afterwards in `doc.tag`. */
export const {
  doc,
  p,
  h1,
  h2,
  pre,
  hr,
  quote,
  ul,
  ol,
  li,
  br,
  b,
  i,
  code,
  a,
  table,
  tr,
  td,
  callout,
  image,
  math,
  wiki_link: wiki,
} = builders(schema, {
  p: { nodeType: 'paragraph' },
  h1: { nodeType: 'heading', level: 1 },
  h2: { nodeType: 'heading', level: 2 },
  pre: { nodeType: 'code_block' },
  hr: { nodeType: 'rule' },
  ul: { nodeType: 'bullet_list' },
  ol: { nodeType: 'ordered_list' },
  li: { nodeType: 'item' },
  tr: { nodeType: 'table_row' },
  td: { nodeType: 'table_cell' },
  br: { nodeType: 'line_break' },
  b: { markType: 'bold' },
  i: { markType: 'italic' },
  a: { markType: 'link', href: 'https://example.com/' },
});

/** A table from rows of cell texts, with the column IDs that Markdown would give it. */
export const grid = (...rows) =>
  table(...rows.map((row) => tr(...row.map((text, index) => td({ column: `c${index}` }, text)))));
