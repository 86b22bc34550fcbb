import { generateNKeysBetween } from 'fractional-indexing';
import { randomId } from '../src/app/core/bytes/ids';
import { seedPage } from '../src/app/core/notebook/block-page';
import { Outline } from '../src/app/core/notebook/outline';
import { OUTLINE } from '../src/app/core/storage/document-key';
import { PARAGRAPH } from '../src/app/core/text/flat/tokens';

/** Adds pages beside a notebook's first one, each with the lines or tokens of `textOf(index)`. Gives their keys. */
export async function addPages({ workspace }, first, count, textOf) {
  const keys = Array.from({ length: count }, () => ({ ...first, document: randomId() }));
  for (const [index, key] of keys.entries()) {
    const content = textOf(index);
    const tokens = Array.isArray(content)
      ? content
      : content.split('\n').flatMap((text) => [
          { kind: 'marker', marker: PARAGRAPH },
          { kind: 'text', text, formats: {} },
        ]);
    workspace.documents.create(key, (doc) => seedPage(doc, tokens));
    if (index % 500 === 499) await workspace.saved();
  }
  await workspace.documents.edit({ ...first, document: OUTLINE }, ({ doc }) => {
    const outline = Outline.of(doc);
    const { parent, order } = outline.tree.get(first.document);
    const orders = generateNKeysBetween(order, null, count);
    doc.transact(() =>
      keys.forEach(({ document }, index) => {
        outline.add(document, 'page', `Page ${index}`);
        outline.setPlace(document, parent, orders[index]);
      }),
    );
  });
  await workspace.saved();
  return keys;
}
