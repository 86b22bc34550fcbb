import { Fragment, Slice, type Node } from 'prosemirror-model';
import { Selection, type Transaction } from 'prosemirror-state';
import { handlePaste as pasteCells, isInTable } from 'prosemirror-tables';
import { Transform } from 'prosemirror-transform';
import type { EditorView } from 'prosemirror-view';
import { messageOf } from '../../core/bus/bus';
import { asLines } from '../../core/html/block-builder';
import { parseHtml } from '../../core/html/element';
import { readHtml } from '../../core/html/read-html';
import { withIntent } from '../../core/text/binding/text-binding';
import { withAddresses } from '../../core/text/model/addresses';
import { fileInDataUrl, hashesIn, isShown } from '../../core/text/model/attachment-url';
import { checkLength } from '../../core/text/model/limits';
import { marks, nodes, schema } from '../../core/text/model/schema';
import { download } from '../../widgets/download';
import { contextOf, type EditorContext } from '../context/context';
import { linkAt, setLink } from '../links/web-links';
import { blocksOfText, plainLines } from './pasted-text';

/** What came by paste, drop or picker. */
export interface Pasted {
  readonly own?: string;
  readonly html?: string;
  readonly text?: string;
  readonly files: readonly File[];
  /** The user asked for the text alone. */
  readonly plain?: boolean;
  /** The files exist nowhere else, as a recording does not. */
  readonly onlyCopy?: boolean;
}

const asPaste = (transaction: Transaction): Transaction =>
  withIntent(transaction.scrollIntoView(), { kind: 'paste' });

/** Throws before it has changed anything. */
export async function insertPasted(view: EditorView, pasted: Pasted): Promise<void> {
  const context = contextOf(view.state);
  const text = checkedText(pasted);
  const { $from, $to } = view.state.selection;
  if (text && $from.parent.type.spec.code) return view.dispatch(asPaste(view.state.tr.insertText(text)));
  if (
    !pasted.plain &&
    !pasted.own &&
    /^https?:\/\/\S+$/.test(text.trim()) &&
    $from.sameParent($to) &&
    $from.parent.inlineContent &&
    !linkAt(view.state)
  ) {
    return view.dispatch(setLink(view.state, text.trim()));
  }
  const slice = await sliceOf({ ...pasted, text }, context);
  if (view.isDestroyed && slice) throw new Error('The page was closed first.');
  if (slice?.size) insert(view, slice);
}

/** For a place that has no editor yet. */
export async function blocksOf(pasted: Pasted, context: EditorContext): Promise<readonly Node[]> {
  const slice = await sliceOf({ ...pasted, text: checkedText(pasted) }, context);
  return slice?.size
    ? new Transform(nodes.doc.create(null, nodes.paragraph.create())).replaceRange(1, 1, slice).doc.children
    : [];
}

function checkedText({ text = '' }: Pasted): string {
  checkLength(text.length);
  return text.replace(/\r\n?/g, '\n');
}

async function sliceOf(
  { own, html, text, files, plain, onlyCopy }: Pasted,
  context: EditorContext,
): Promise<Slice | null> {
  if (plain && text) return opened(plainLines(text));
  if (own) {
    const { notebook: from, slice } = JSON.parse(own) as { notebook: string; slice: unknown };
    const { notebook } = context.key;
    if (from !== notebook)
      context.workspace.bus.dispatch({ type: 'attachment.copy', from, notebook, hashes: hashesIn(own) });
    return Slice.fromJSON(schema, slice);
  }
  const blocks = html ? readHtml(parseHtml(html)) : [];
  // A copied image comes with HTML that points at its source, and copied Word text with a picture of itself.
  const wordless = !blocks.some((block) => block.textBetween(0, block.content.size, '', ''));
  if (files.length && wordless) return opened(await attached(files, context, onlyCopy));
  if (blocks.length) return opened(await withImagesStored(blocks, context));
  const read = text ? await blocksOfText(text, context.notices) : null;
  return read && opened(await withImagesStored(read, context));
}

/** A paragraph at either end joins the text that it is pasted into. */
function opened(blocks: readonly Node[]): Slice {
  const open = (block?: Node): number => Number(block?.type === nodes.paragraph);
  return new Slice(Fragment.from(blocks), open(blocks[0]), open(blocks.at(-1)));
}

/** Null if it is refused. The user is told by name, and the rest of the paste goes on. */
async function attach(
  file: Blob,
  name: string,
  context: EditorContext,
  onlyCopy = false,
): Promise<string | null> {
  return context.workspace.attachments.add(context.key.notebook, file, name).catch((error: unknown) => {
    if (onlyCopy) download(file, name);
    context.notices.warn(
      `${messageOf(error)} It was not added${onlyCopy ? ', and is in your downloads instead' : ''}.`,
    );
    return null;
  });
}

async function attached(files: readonly File[], context: EditorContext, onlyCopy?: boolean): Promise<Node[]> {
  const paragraphs: Node[] = [];
  for (const file of files) {
    const name = file.name || 'file';
    const url = await attach(file, name, context, onlyCopy);
    if (!url) continue;
    const node = isShown(name)
      ? nodes.image.create({ src: url, alt: name.replace(/\.\w+$/, '') })
      : schema.text(name, [marks.link.create({ href: url })]);
    paragraphs.push(nodes.paragraph.create(null, node));
  }
  return paragraphs;
}

/** An image inlined in an address would be carried in the page's text, and in every change to it. */
async function withImagesStored(blocks: readonly Node[], context: EditorContext): Promise<readonly Node[]> {
  const doc = nodes.doc.create(null, blocks);
  const stored = new Map<string, string>();
  doc.descendants(({ attrs: { src } }) => void (src?.startsWith('data:') && stored.set(src, src)));
  for (const src of stored.keys()) {
    const file = fileInDataUrl(src);
    if (file)
      stored.set(src, (await attach(new Blob([file.bytes as BlobPart]), file.name, context)) ?? file.name);
  }
  return withAddresses(doc, (url) => stored.get(url)).children;
}

/** Those of a selection from within one item to the very start of another. */
function wholeItemsIn({ content, openEnd }: Slice): readonly Node[] | null {
  const items = content.childCount === 1 ? content.child(0).children : [];
  const last = items.at(-1);
  return openEnd && items.length > 1 && last?.type === nodes.item && last.nodeSize === 4
    ? items.slice(0, -1)
    : null;
}

function insert(view: EditorView, slice: Slice): void {
  const { state } = view;
  const { $from } = state.selection;
  const blocks = slice.content.content;
  const [first] = blocks;
  if (first?.isBlock && isInTable(state)) {
    if (
      blocks.length === 1 &&
      first.type === nodes.table &&
      pasteCells(view, new ClipboardEvent('paste'), slice)
    )
      return;
    return view.dispatch(asPaste(state.tr.replaceSelection(new Slice(Fragment.from(asLines(blocks)), 0, 0))));
  }
  if (first?.type === nodes.front_matter && $from.pos > 1) {
    slice = new Slice(
      slice.content.replaceChild(0, nodes.code_block.create({ language: 'yaml' }, first.content)),
      0,
      slice.openEnd,
    );
  }
  const items = wholeItemsIn(slice);
  if (
    items &&
    state.selection.empty &&
    !$from.parentOffset &&
    $from.node(-1)?.type === nodes.item &&
    !$from.index(-1)
  )
    return view.dispatch(asPaste(state.tr.insert($from.before(-1), items)));
  const transaction = state.tr.replaceSelection(slice);
  // After a closed block the caret would be left inside it, or on it.
  const last = slice.content.lastChild;
  if (
    last?.isBlock &&
    !slice.openEnd &&
    (last.type.spec.code || last.isLeaf) &&
    transaction.selection.to >= transaction.doc.content.size - 1
  ) {
    transaction.insert(transaction.doc.content.size, nodes.paragraph.create());
    transaction.setSelection(Selection.atEnd(transaction.doc));
  }
  view.dispatch(asPaste(transaction));
}
