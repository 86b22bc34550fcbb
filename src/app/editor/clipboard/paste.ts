import { Fragment, Slice, type Node } from 'prosemirror-model';
import type { Transaction } from 'prosemirror-state';
import { Transform } from 'prosemirror-transform';
import type { EditorView } from 'prosemirror-view';
import { messageOf } from '../../core/bus/bus';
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
import { placed, uncut } from './place-pasted';

/** What came by paste, drop or picker. */
export interface Pasted {
  readonly own?: string;
  readonly html?: string;
  readonly text?: string;
  /** What a code editor says that the text is. */
  readonly language?: string;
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
  const { $from, $to, ranges } = view.state.selection;
  const restored = !pasted.plain && uncut(view, pasted.own);
  if (restored) return view.dispatch(asPaste(restored));
  if (text && $from.parent.type.spec.code) return view.dispatch(asPaste(view.state.tr.insertText(text)));
  if (
    !pasted.plain &&
    !pasted.own &&
    /^https?:\/\/\S+$/.test(text.trim()) &&
    ranges.length === 1 &&
    $from.sameParent($to) &&
    $from.parent.inlineContent &&
    (!linkAt(view.state) || ($from.pos < $to.pos && linkAt(view.state)?.mark.attrs['form'] === 'inline'))
  ) {
    return view.dispatch(setLink(view.state, text.trim()));
  }
  const slice = await sliceOf({ ...pasted, text }, context);
  if (view.isDestroyed && slice) throw new Error('The page was closed first.');
  if (slice?.size) view.dispatch(asPaste(placed(view.state, slice)));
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
  { own, html, text, language, files, plain, onlyCopy }: Pasted,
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
  const read = text ? await blocksOfText(text, context.notices, language) : null;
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
