import { Outline } from '../../notebook/outline';
import type { OutlineNode } from '../../notebook/outline-tree';
import { OUTLINE } from '../../storage/document-key';
import { parsePageUrl } from '../../text/model/addresses';
import { parseAttachmentUrl } from '../../text/model/attachment-url';
import { parseWikiTarget } from '../../text/model/wiki-target';
import { documentOfBundle, type Bundle, type OutputFile, type Remark } from '../bundle/bundle';
import {
  extensionIn,
  folderOf,
  joinPath,
  nameIn,
  PathClaims,
  safeFileName,
  stemOf,
} from '../bundle/file-names';

/** Where each page and attachment of an export goes. What is in the trash stays behind. */
export class Plan {
  readonly outline: Outline;
  readonly claims = new PathClaims();
  /** By page. */
  readonly paths = new Map<string, string>();
  readonly remarks: Remark[] = [];
  private readonly listed: Outline['attachments'];
  /** By hash and name. */
  private readonly files = new Map<string, string>();
  private readonly waiting: OutputFile[] = [];

  /** `root` is a section or a page, or null for the whole notebook. `endingOf` gives a page's extension, with its dot. */
  constructor(
    readonly bundle: Bundle,
    root: string | null,
    endingOf: (page: OutlineNode) => string,
  ) {
    const outline = (this.outline = Outline.of(documentOfBundle(bundle, OUTLINE)));
    const { tree } = outline;
    const start = tree.get(root);
    const atTop = start
      ? start.kind === 'section' && start
      : tree.childrenOf(null).find(({ id }) => outline.titleOf(id) === outline.name);
    const folders = new Map<string | null, string>();
    for (const node of [...(start ? [start] : []), ...Array.from(tree.walk(root), (step) => step.node)]) {
      const [folder, title] = [folders.get(node.parent) ?? '', outline.labelOf(node.id)];
      if (node.kind !== 'section') this.paths.set(node.id, this.claims.claim(folder, title, endingOf(node)));
      if (node !== atTop && tree.childrenOf(node.id).length)
        folders.set(node.id, this.claims.claim(folder, title, ''));
    }
    this.listed = outline.attachments;
    for (const [hash, { paths = [] }] of root ? [] : this.listed)
      for (const path of paths) this.place(hash, path);
  }

  /** The path of the file that an address in a page leads to, if that is part of the export. */
  pathOf(url: string, where: string): string | undefined {
    const file = parseAttachmentUrl(url);
    if (!file) return this.paths.get(parsePageUrl(url)?.page ?? '');
    if (!this.bundle.blobs.has(file.hash))
      this.remarks.push({
        where,
        what: `The attachment “${file.name}” has ${this.listed.has(file.hash) ? 'not reached this device' : 'been deleted'}.`,
      });
    const original = this.listed.get(file.hash)?.paths?.find((path) => nameIn(path) === file.name);
    return (
      this.files.get(`${file.hash}/${file.name}`) ??
      this.place(file.hash, original ?? `attachments/${file.name.replaceAll('/', ' ')}`)
    );
  }

  /** The address that a wiki link stands for: the one it was given, or else that of what has its name. */
  urlOfWikiLink({ url, target }: Record<string, string>): string {
    return this.outline.resolve(parseWikiTarget(target ?? '').page, url) ?? '';
  }

  /** The attachments that have been given a place since the last call. */
  takeFiles(): OutputFile[] {
    return this.waiting.splice(0);
  }

  private place(hash: string, wanted: string): string {
    const folder = joinPath(...folderOf(wanted).split('/').filter(Boolean).map(safeFileName));
    const ending = extensionIn(wanted) && nameIn(wanted).slice(stemOf(wanted).length);
    const path = this.claims.claim(folder, stemOf(wanted), ending && `.${safeFileName(ending)}`);
    const content = this.bundle.blobs.get(hash);
    if (!this.files.has(`${hash}/${nameIn(wanted)}`)) this.files.set(`${hash}/${nameIn(wanted)}`, path);
    if (content) this.waiting.push({ path, content });
    return path;
  }
}
