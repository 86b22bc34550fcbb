import { EditorState, type Transaction } from 'prosemirror-state';
import type { Bus } from '../bus/bus';
import { readProperties, type PropertyValue } from '../markdown/properties';
import { setPageProperty } from '../markdown/property-edits';
import { PAGE_TEXT } from '../notebook/block-page';
import type { Documents } from '../notebook/documents';
import { textsOf } from '../notebook/page-content';
import type { DocumentKey } from '../storage/document-key';
import { TextBinding, withIntent } from '../text/binding/text-binding';
import { nameBlock } from '../text/model/block-ids';
import { nodes } from '../text/model/schema';
import { proseOf, tagsIn } from '../text/model/tags';
import { setChecked } from '../text/model/tasks';
import type { Passage } from './page-facts';
import { isWithinTag } from './query';

// Edits to pages that are not open. Each goes onto the bus as an editor's would.

interface Needs {
  readonly bus: Bus;
  readonly documents: Documents;
}

function editTexts(
  { bus, documents }: Needs,
  document: DocumentKey,
  edit: (transaction: Transaction, text: string) => void,
  only?: string,
): void {
  const work = async (): Promise<void> =>
    documents.edit(document, ({ doc }) => {
      for (const text of only ? [only] : textsOf(doc)) {
        const binding = new TextBinding(doc, doc.getText(text), (made) =>
          bus.dispatch({ type: 'text.edit', document, text, edit: made, typing: false }),
        );
        const host = {
          state: EditorState.create({ doc: binding.initialDoc }),
          updateState: (state: EditorState) => void (host.state = state),
        };
        const transaction = host.state.tr;
        edit(transaction, text);
        binding.attach(host);
        binding.dispatch(transaction);
        binding.detach();
      }
    });
  bus.track(work());
}

export function setProperty(needs: Needs, page: DocumentKey, name: string, value: PropertyValue): void {
  editTexts(needs, page, (transaction) => setPageProperty(transaction, name, value), PAGE_TEXT);
}

/** The page may have changed since it was indexed, so the task is the nearest with the same words. */
export function setTask(
  needs: Needs,
  page: DocumentKey,
  { text, position = 0, words }: Passage,
  checked: boolean,
): void {
  editTexts(
    needs,
    page,
    (transaction) => {
      const found: number[] = [];
      transaction.doc.descendants(({ attrs, firstChild: block }, at) => {
        const own = attrs['checked'] === !checked && block?.textBetween(0, block.content.size).trim();
        if (own && words.startsWith(own)) found.push(at);
      });
      const [nearest] = found.sort((a, b) => Math.abs(a + 1 - position) - Math.abs(b + 1 - position));
      if (nearest === undefined)
        throw new Error('That task has changed meanwhile. Open its page to tick it.');
      setChecked(transaction, nearest, checked);
    },
    text,
  );
}

/** Gives an ID to the block that has these words, or to the `nth` such block. */
export function nameBlockWith(needs: Needs, page: DocumentKey, words: string, nth: number, id: string): void {
  let seen = 0;
  editTexts(needs, page, (transaction) =>
    transaction.doc.descendants((block, position) => {
      if (block.type === nodes.paragraph && block.textContent === words && seen++ === nth)
        nameBlock(transaction, position, id);
      return !block.isTextblock;
    }),
  );
}

/** The tags below it move along. */
export function renameTag(needs: Needs, page: DocumentKey, from: string, to: string): void {
  const renamed = (tag: string): string =>
    isWithinTag(tag, from) ? [to, ...tag.split('/').slice(from.split('/').length)].join('/') : tag;
  editTexts(needs, page, (transaction) => {
    const { doc } = transaction;
    doc.descendants((block, position) => {
      for (const { name, offset } of block.isTextblock ? tagsIn(proseOf(block)) : []) {
        const start = transaction.mapping.map(position + 2 + offset, -1);
        if (renamed(name) !== name) transaction.insertText(renamed(name), start, start + name.length);
      }
      return !block.isTextblock;
    });
    withIntent(transaction, { kind: 'replace' });
  });
  // Each property is an edit of its own.
  for (const wanted of [/^tag$/i, /^tags$/i])
    editTexts(needs, page, (transaction) => {
      const block = transaction.doc.firstChild;
      const yaml =
        block?.type === nodes.front_matter && /^tags?:/im.test(block.textContent) ? block.textContent : '';
      const { name = '', value } = readProperties(yaml).find((each) => wanted.test(each.name)) ?? {};
      const now = Array.isArray(value)
        ? value.map((tag: string) => tag.replace(/[^#]+/, renamed))
        : String(value ?? '').replace(/[^\s,#]+/g, renamed);
      if (String(now) !== String(value ?? '')) setPageProperty(transaction, name, now);
    });
}
