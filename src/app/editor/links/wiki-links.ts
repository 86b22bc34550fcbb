import type { Fragment, Node } from 'prosemirror-model';
import type { Transaction } from 'prosemirror-state';
import { distinctUntilChanged, map, switchMap, type Observable } from 'rxjs';
import { randomId } from '../../core/bytes/ids';
import { mayWrite } from '../../core/identity/grant';
import { Outline } from '../../core/notebook/outline';
import { OUTLINE } from '../../core/storage/document-key';
import { pageUrl, parsePageUrl } from '../../core/text/model/addresses';
import { parseAttachmentUrl, type AttachmentRef } from '../../core/text/model/attachment-url';
import { blockNamed } from '../../core/text/model/block-ids';
import { nodes } from '../../core/text/model/schema';
import { linkable, looseName, parseWikiTarget, withWikiPage } from '../../core/text/model/wiki-target';
import { saveAttachment } from '../context/attachment-files';
import type { EditorContext } from '../context/context';

export type Resolved =
  { readonly page: string; readonly title: string } | { readonly file: AttachmentRef } | null;

/** A wiki link's attributes. */
export type WikiLink = Readonly<Record<string, unknown>>;

function resolve(outline: Outline, link: WikiLink, here: string): Resolved {
  const { page: name } = parseWikiTarget(String(link['target']));
  const url = (name ? outline.resolve(name, link['url'] as string | undefined) : pageUrl(here)) ?? '';
  const [page, file] = [parsePageUrl(url)?.page, parseAttachmentUrl(url)];
  return page ? { page, title: outline.labelOf(page) } : file && { file };
}

/** What a wiki link leads to, as pages come and go. */
export function watchTarget({ workspace, key }: EditorContext, link: WikiLink): Observable<Resolved> {
  return workspace.documents.open({ ...key, document: OUTLINE }).pipe(
    switchMap(({ doc }) => Outline.of(doc).changes$),
    map((outline) => resolve(outline, link, key.document)),
    distinctUntilChanged((a, b) => JSON.stringify(a) === JSON.stringify(b)),
  );
}

/** The outline of an open page is in memory, so this runs at once. */
export function withOutline({ workspace, key }: EditorContext, use: (outline: Outline) => void): void {
  void workspace.documents.use({ ...key, document: OUTLINE }, ({ doc }) => void use(Outline.of(doc)));
}

/** Ties the new links in a range to what they name now, so that they outlast a rename. `old` stood there before. */
export function pinLinks(
  context: EditorContext,
  transaction: Transaction,
  from: number,
  to: number,
  old: Fragment,
): void {
  const loose = new Map<number, string>();
  transaction.doc.nodesBetween(from, to, ({ type, attrs }, position) => {
    if (type === nodes.wiki_link && !attrs['url']) loose.set(position, attrs['target']);
  });
  if (!loose.size) return;
  const known = new Set<unknown>();
  old.descendants(({ attrs }) => void known.add(attrs['target']));
  withOutline(context, (outline) => {
    for (const [position, target] of loose) {
      const { page } = parseWikiTarget(target);
      const url = page && !known.has(target) && outline.resolve(page);
      if (url) transaction.setNodeAttribute(position, 'url', url);
    }
  });
}

/** The target with the name that its page has now. */
export function currentTarget(target: string, title: string): string {
  const { page } = parseWikiTarget(target);
  const same = [page, page.replace(/^.*\/|\.(md|canvas)$/gi, '')].some(
    (name) => looseName(name) === looseName(title),
  );
  return !page || same ? target : withWikiPage(target, linkable(title));
}

/** Adds a page to the section that this one is in, and gives its ID. */
export function createBeside({ workspace, key }: EditorContext, outline: Outline, title: string): string {
  const node = randomId();
  const parent = outline.tree.pathTo(key.document).findLast(({ kind }) => kind === 'section')?.id ?? null;
  workspace.bus.dispatch({
    type: 'node.create',
    notebook: key.notebook,
    node,
    kind: 'page',
    title,
    to: { parent, index: Infinity },
  });
  return node;
}

/** Opens the page or saves the file. For a page that does not exist, it offers to create one, and then calls `pin`. */
export function followWikiLink(
  context: EditorContext,
  link: WikiLink,
  at: Element,
  pin?: (url: string) => void,
): void {
  const { workspace, key } = context;
  const { page: title, heading } = parseWikiTarget(String(link['target']));
  withOutline(context, (outline) => {
    const resolved = resolve(outline, link, key.document);
    if (resolved)
      return 'page' in resolved
        ? context.openPage(resolved.page, heading)
        : void saveAttachment(context, resolved.file);
    const create = (): void => {
      const page = createBeside(context, outline, title);
      pin?.(pageUrl(page));
      context.openPage(page, '');
    };
    const disabled = !mayWrite(workspace.membership.roleOf(key.notebook));
    return context.menus.open(at, [[{ label: `Create “${title}”`, icon: 'newPage', disabled, run: create }]]);
  });
}

/** What `#heading` or `#^block` names: a heading with all that is under it, or one block. */
export function partNamed(doc: Node, name: string): { from: number; to: number } | null {
  if (name.startsWith('^')) return blockNamed(doc, name.slice(1));
  const blocks = doc.children;
  const wanted = looseName(name.slice(name.lastIndexOf('#') + 1));
  const levelOf = (block: Node): number =>
    block.type === nodes.heading ? Number(block.attrs['level']) : Infinity;
  const first = blocks.findIndex(
    (block) => block.type === nodes.heading && looseName(block.textContent) === wanted,
  );
  if (first < 0) return null;
  const next = blocks.findIndex(
    (block, index) => index > first && levelOf(block) <= levelOf(blocks[first] as Node),
  );
  const start = (index: number): number =>
    blocks.slice(0, index).reduce((sum, { nodeSize }) => sum + nodeSize, 0);
  return { from: start(first), to: next < 0 ? doc.content.size : start(next) };
}
