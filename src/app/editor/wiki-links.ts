import type { Node } from 'prosemirror-model';
import { distinctUntilChanged, map, switchMap, type Observable } from 'rxjs';
import { mayWrite } from '../core/identity/grant';
import { randomId } from '../core/identity/ids';
import type { AttachmentRef } from '../core/notebook/attachment-url';
import { Outline } from '../core/notebook/outline';
import { OUTLINE } from '../core/storage/document-key';
import { nodes } from '../core/text/schema';
import { looseName, parseWikiTarget } from '../core/text/wiki-target';
import { saveAttachment } from './attachment-files';
import type { EditorContext } from './context';

export type Resolved = { readonly page: string } | { readonly file: AttachmentRef } | null;

function resolve(outline: Outline, target: string, here: string): Resolved {
  const { page: name } = parseWikiTarget(target);
  const page = name ? outline.findPage(name) : here;
  if (page) return { page };
  const wanted = name.includes('.') && name.slice(name.lastIndexOf('/') + 1).toLowerCase();
  const found = wanted
    ? [...outline.attachments].find(([, file]) => file.name.toLowerCase() === wanted)
    : undefined;
  return found ? { file: { hash: found[0], name: found[1].name } } : null;
}

/** What a wiki link leads to, as pages come and go. */
export function watchTarget({ workspace, key }: EditorContext, target: string): Observable<Resolved> {
  return workspace.documents.open({ ...key, document: OUTLINE }).pipe(
    switchMap(({ doc }) => Outline.of(doc).changes$),
    map((outline) => resolve(outline, target, key.document)),
    distinctUntilChanged((a, b) => JSON.stringify(a) === JSON.stringify(b)),
  );
}

/** Opens the page or saves the file. For a page that does not exist, it offers to create one. */
export function followWikiLink(context: EditorContext, target: string, at: Element): void {
  const { workspace, key } = context;
  const { page: title, heading } = parseWikiTarget(target);
  void workspace.documents.use({ ...key, document: OUTLINE }, ({ doc }) => {
    const outline = Outline.of(doc);
    const resolved = resolve(outline, target, key.document);
    if (resolved)
      return 'page' in resolved
        ? context.openPage(resolved.page, heading)
        : saveAttachment(context, resolved.file);
    const create = (): void => {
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
      context.openPage(node, '');
    };
    const disabled = !mayWrite(workspace.membership.roleOf(key.notebook));
    return context.menus.open(at, [[{ label: `Create “${title}”`, icon: 'newPage', disabled, run: create }]]);
  });
}

/** The top-level blocks that `#heading` or `#^block` names: a heading with all that is under it, or one block. */
export function partNamed(doc: Node, name: string): { from: number; to: number } | null {
  const blocks = doc.children;
  const wanted = looseName(name.slice(name.lastIndexOf('#') + 1));
  const levelOf = (block: Node): number =>
    block.type === nodes.heading ? Number(block.attrs['level']) : Infinity;
  const first = blocks.findIndex((block) =>
    name.startsWith('^')
      ? block.textContent.includes(` ${name}`)
      : block.type === nodes.heading && looseName(block.textContent) === wanted,
  );
  if (first < 0) return null;
  const next = blocks.findIndex(
    (block, index) => index > first && levelOf(block) <= levelOf(blocks[first] as Node),
  );
  const start = (index: number): number =>
    blocks.slice(0, index).reduce((sum, { nodeSize }) => sum + nodeSize, 0);
  return { from: start(first), to: next < 0 ? doc.content.size : start(next) };
}
