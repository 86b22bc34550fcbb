import { DOMSerializer } from 'prosemirror-model';
import { textOf } from '../../core/notebook/block-page';
import { Outline } from '../../core/notebook/outline';
import { documentKey, keyOf, OUTLINE, pathOf } from '../../core/storage/document-key';
import { project } from '../../core/text/project';
import { schema } from '../../core/text/schema';
import { readTokens } from '../../core/text/stored-text';
import type { Workspace } from '../../core/workspace';

/** Every page with unsaved changes, whole, as one file that can be read anywhere and pasted back. */
export async function unsavedPages({ queue, documents }: Workspace): Promise<Blob> {
  const file = document.implementation.createHTMLDocument('Unsaved pages');
  const add = (tag: string, textContent: string): void =>
    file.body.append(Object.assign(file.createElement(tag), { textContent }));
  const keys = [...new Set(queue.unsavedChanges.map((change) => pathOf(change.document)))].map(keyOf);
  for (const key of keys.filter(({ document }) => document !== OUTLINE)) {
    try {
      await documents.use(documentKey(key.notebook, OUTLINE), ({ doc }) =>
        add('h1', Outline.of(doc).labelOf(key.document)),
      );
      await documents.use(key, ({ doc }) => {
        const { content } = project(readTokens(textOf(doc)));
        file.body.append(DOMSerializer.fromSchema(schema).serializeFragment(content, { document: file }));
      });
    } catch {
      // It is said in the file, and the other pages must still get there.
      add('p', 'A page is missing here, because the browser’s storage could not be read.');
    }
  }
  return new Blob(['<!doctype html><meta charset="utf-8">', file.documentElement.innerHTML], {
    type: 'text/html',
  });
}
