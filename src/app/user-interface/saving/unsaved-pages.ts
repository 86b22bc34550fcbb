import { writeMarkdown } from '../../core/markdown/write-markdown';
import { Outline } from '../../core/notebook/outline';
import { contentOf } from '../../core/notebook/page-content';
import { keyOf, OUTLINE, pathOf } from '../../core/storage/document-key';
import type { Workspace } from '../../core/workspace';

/** Every page with unsaved changes, whole, as one Markdown file that can be read anywhere and pasted back. */
export async function unsavedPages({
  queue,
  documents,
}: Pick<Workspace, 'queue' | 'documents'>): Promise<Blob> {
  const parts: string[] = [];
  const keys = [...new Set(queue.unsavedChanges.map((change) => pathOf(change.document)))].map(keyOf);
  for (const key of keys.filter(({ document }) => document !== OUTLINE)) {
    try {
      await documents.use(
        { ...key, document: OUTLINE },
        ({ doc }) => void parts.push(`# ${Outline.of(doc).labelOf(key.document)}\n`),
      );
      await documents.use(key, ({ doc }) => void parts.push(writeMarkdown(contentOf(doc))));
    } catch {
      // It is said in the file, and the other pages must still get there.
      parts.push('A page is missing here, because the browser’s storage could not be read.\n');
    }
  }
  return new Blob([parts.join('\n')], { type: 'text/markdown' });
}
