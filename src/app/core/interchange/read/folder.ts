import type { Node } from 'prosemirror-model';
import { addressesOf, pageUrl, withAddresses } from '../../text/model/addresses';
import { decodePath, fileInDataUrl } from '../../text/model/attachment-url';
import { mapNodes } from '../../text/model/map-nodes';
import { nodes } from '../../text/model/schema';
import { parseWikiTarget } from '../../text/model/wiki-target';
import type { InputFile } from '../bundle/bundle';
import type { Content, Draft, DraftNode } from '../bundle/draft';
import { folderOf, joinPath, nameIn, stemOf } from '../bundle/file-names';
import { decodeText } from '../files/decode-text';
import { bytesOf } from '../files/input';

const keyOf = (path: string): string => path.normalize('NFC').toLowerCase();

/** The files of an import, and the pages that they become, so that one can refer to another. */
export class Folder {
  /** The files that have become a page or an attachment. */
  readonly used = new Set<InputFile>();
  /** Pages that a source finds by other means than a path. */
  readonly titled = new Map<string, DraftNode>();
  private readonly byPath = new Map<string, InputFile>();
  private readonly byName = new Map<string, InputFile[]>();
  private readonly pages = new Map<InputFile, DraftNode>();
  private readonly parents = new Map<string, DraftNode>();
  private readonly urls = new Map<InputFile, Promise<string>>();

  constructor(
    readonly draft: Draft,
    readonly files: readonly InputFile[],
    private readonly titleOf: (name: string) => string = (name) => name,
  ) {
    for (const file of files) {
      this.byPath.set(keyOf(file.path), file);
      for (const name of new Set(
        [nameIn(file.path), nameIn(file.path).replace(/\.(md|markdown)$/i, '')].map(keyOf),
      )) {
        if (!this.byName.get(name)?.push(file)) this.byName.set(name, [file]);
      }
    }
  }

  /** The section for a folder, made when it is first needed. */
  parentFor(folder: string): DraftNode | null {
    if (!folder) return null;
    let parent = this.parents.get(folder);
    if (!parent)
      this.parents.set(
        folder,
        (parent = this.draft.addSection(this.sectionAbove(folder), this.titleOf(nameIn(folder)))),
      );
    return parent;
  }

  /** Puts the pages in a folder under a page. */
  nestUnder(folder: string, page: DraftNode): void {
    this.parents.set(folder, page);
  }

  addPage(file: InputFile, read: () => Promise<Content>, title = stemOf(file.path)): DraftNode {
    const original = async (): Promise<{ name: string; bytes: Uint8Array }> => ({
      name: file.path,
      bytes: await bytesOf(file),
    });
    return this.standFor(
      file,
      this.draft.addPage(this.parentFor(folderOf(file.path)), title, { where: file.path, read, original }),
    );
  }

  /** Makes links to a file lead to a page. */
  standFor(file: InputFile, page: DraftNode): DraftNode {
    this.used.add(file);
    this.pages.set(file, page);
    return page;
  }

  async textOf(file: InputFile): Promise<string> {
    const { text, guessed } = decodeText(await bytesOf(file));
    if (guessed)
      this.draft.remark(
        file.path,
        `It is not valid Unicode, and was read as ${guessed}. Check its accented letters.`,
      );
    return text;
  }

  /** The address, in the notebook, of the file that a name means when it is written in the file at `from`. */
  async urlOf(from: string, name: string): Promise<string | null> {
    const paths = [name, decodePath(name)].flatMap((each) => [
      joinPath(folderOf(from), each),
      joinPath(each),
    ]);
    const tail = keyOf(joinPath(decodePath(name)));
    const named = this.byName.get(nameIn(tail))?.filter(({ path }) => `/${keyOf(path)}`.includes(`/${tail}`));
    const file =
      paths
        .flatMap((path) => [path, `${path}.md`])
        .map((path) => this.byPath.get(keyOf(path)))
        .find(Boolean) ?? named?.[0];
    const page = file && this.pages.get(file);
    return page ? pageUrl(page.id) : file ? this.attached(file) : null;
  }

  attached(file: InputFile): Promise<string> {
    const url =
      this.urls.get(file) ?? bytesOf(file).then((bytes) => this.draft.attach(bytes, file.path, file.path));
    this.urls.set(file, url);
    this.used.add(file);
    return url;
  }

  /** Points a text's links and images at the pages and attachments that they mean. `own` knows a source's own kind of address. */
  async linked(
    blocks: readonly Node[],
    from: string,
    own?: (url: string) => string | undefined,
  ): Promise<readonly Node[]> {
    const doc = nodes.doc.create(null, blocks);
    const [urls, targets] = [new Map<string, string | undefined>(), new Map<string, string | null>()];
    doc.descendants((node) => {
      for (const url of addressesOf(node)) urls.set(url, undefined);
      if (node.type === nodes.wiki_link) targets.set(node.attrs['target'], null);
    });
    if (!urls.size && !targets.size) return blocks;
    const failed = (error: Error): undefined =>
      void this.draft.remark(from, `A file that it uses could not be read. ${error.message}`);
    for (const url of urls.keys())
      urls.set(url, own?.(url) ?? (await this.resolved(from, url).catch(failed)));
    for (const target of targets.keys()) {
      const { page } = parseWikiTarget(target);
      targets.set(target, page ? ((await this.urlOf(from, page).catch(failed)) ?? null) : null);
    }
    const withTargets = mapNodes(doc, (node) => {
      const url = node.type === nodes.wiki_link && targets.get(node.attrs['target']);
      return url ? node.type.create({ ...node.attrs, url }, null, node.marks) : node;
    });
    return withAddresses(withTargets, (url) => urls.get(url)).children;
  }

  private async resolved(from: string, url: string): Promise<string | undefined> {
    const inlined = fileInDataUrl(url);
    if (inlined) return this.draft.attach(inlined.bytes, inlined.name);
    const [, path = '', heading = ''] = /^([^#?]*)(?:\?[^#]*)?(?:#(.*))?$/s.exec(url) ?? [];
    if (!path || URL.canParse(url) || url.startsWith('//')) return undefined;
    const found = (await this.urlOf(from, path)) ?? (path === url ? null : await this.urlOf(from, url));
    if (!found)
      this.draft.remark(
        from,
        `It refers to “${decodePath(path).slice(0, 200)}”, which is not among the files. The address is kept.`,
      );
    return found?.startsWith('page:') && heading ? `${found}#${heading}` : (found ?? undefined);
  }

  private sectionAbove(folder: string): DraftNode | null {
    let parent = this.parentFor(folderOf(folder));
    while (parent && parent.kind !== 'section') parent = parent.parent;
    return parent;
  }
}
