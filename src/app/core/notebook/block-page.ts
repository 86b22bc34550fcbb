import type * as Y from 'yjs';
import type { Bus } from '../bus/bus';
import { stampSchema } from '../storage/document-schema';
import { applyTextEdit, writeTokens } from '../text/flat/text-edit';
import { PARAGRAPH, type Token } from '../text/flat/tokens';
import type { Documents } from './documents';

export const PAGE_TEXT = 'text';

export function textOf(page: Y.Doc): Y.Text {
  return page.getText(PAGE_TEXT);
}

export function seedPage(
  page: Y.Doc,
  tokens: readonly Token[] = [{ kind: 'marker', marker: PARAGRAPH }],
): void {
  stampSchema(page);
  writeTokens(page, textOf(page), tokens);
}

export function handleTextActions(bus: Bus, documents: Documents): void {
  bus.handle('text.edit', ({ document, text, edit, typing }) =>
    documents.edit(document, (page) => {
      const { history } = page;
      history.begin(typing ? (edit.intent?.kind === 'property' ? `property ${edit.intent.name}` : '') : null);
      page.transact((doc) => applyTextEdit(doc, doc.getText(text), edit));
      if (!typing) history.stopCapturing();
    }),
  );
  bus.handle('page.undo', ({ document }) => documents.edit(document, ({ history }) => void history.undo()));
  bus.handle('page.redo', ({ document }) => documents.edit(document, ({ history }) => void history.redo()));
}
