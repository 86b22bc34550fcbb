import { simpleDiffString } from 'lib0/diff';
import { setIfUndefined } from 'lib0/map';
import { Observable } from 'rxjs';
import * as Y from 'yjs';
import { applyTextEdit, insertion } from '../text/flat/text-edit';
import { isFields, NO_FIELDS } from '../text/flat/tokens';
import { pageUrl, parsePageUrl } from '../text/model/addresses';
import { attachmentUrl, parseAttachmentUrl } from '../text/model/attachment-url';
import { looseName } from '../text/model/wiki-target';
import type { Destination, NodeKind } from './actions';
import { ordersToInsert } from './order';
import { OutlineTree, type OutlineNode } from './outline-tree';

const NODE_ID = /^[0-9a-z]{8,64}$/;
const HASH = /^[0-9a-f]{64}$/;
const outlines = new WeakMap<Y.Doc, Outline>();

export interface AttachmentEntry {
  readonly name: string;
  readonly size: number;
  /** Where it lay in the folder that it was imported from. */
  readonly paths?: readonly string[];
}

export interface DeletedFile {
  /** Kept only while it may come back. */
  readonly name: string;
  readonly size: number;
  /** Whether whoever deleted it had it. */
  readonly seen: boolean;
}

/**
 * A notebook's outline document: its name, and a flat map of sections and pages. Titles are Y.Texts, so
 * that two people typing in one both keep their words. The writing methods are for handlers only.
 */
export class Outline {
  /** Emits at once, and after every change. */
  readonly changes$: Observable<Outline>;
  private readonly nodes: Y.Map<unknown>;
  private cached: OutlineTree | null = null;
  private byTitle: Map<string, OutlineNode[]> | null = null;

  private constructor(readonly doc: Y.Doc) {
    this.nodes = doc.getMap('nodes');
    doc.on('beforeObserverCalls', ({ changed }) => {
      this.byTitle = null;
      if ([...changed.keys()].some((type) => !(type instanceof Y.Text))) this.cached = null;
    });
    this.changes$ = new Observable((subscriber) => {
      const emit = (): void => subscriber.next(this);
      doc.on('update', emit);
      emit();
      return () => doc.off('update', emit);
    });
  }

  static of(doc: Y.Doc): Outline {
    let outline = outlines.get(doc);
    if (!outline) outlines.set(doc, (outline = new Outline(doc)));
    return outline;
  }

  get name(): string {
    return this.doc.getText('name').toString();
  }

  /** The same object for as long as only titles change. */
  get tree(): OutlineTree {
    return (this.cached ??= new OutlineTree([...this.nodes.keys()].flatMap((id) => this.read(id) ?? [])));
  }

  titleOf(id: string): string {
    const title = this.fieldsOf(id)?.get('title');
    return title instanceof Y.Text ? title.toString() : '';
  }

  /** The tree shows another, if this one is not there. */
  storedParentOf(id: string): string | null {
    return this.read(id)?.parent ?? null;
  }

  /** The title, or what stands in for an empty one. */
  labelOf(id: string): string {
    return (
      this.titleOf(id).trim() || (this.tree.get(id)?.kind === 'section' ? 'Untitled section' : 'Untitled')
    );
  }

  /** The attachments that the notebook's pages have used, by hash. */
  get attachments(): Map<string, AttachmentEntry> {
    const entries = [...this.doc.getMap('attachments').entries()];
    return new Map(
      entries.flatMap(([hash, entry]) =>
        HASH.test(hash) && isFields(entry)
          ? [
              [
                hash,
                {
                  name: String(entry['name']),
                  size: Number(entry['size']),
                  ...(Array.isArray(entry['paths']) && { paths: entry['paths'].map(String) }),
                },
              ],
            ]
          : [],
      ),
    );
  }

  listAttachment(hash: string, entry: AttachmentEntry): void {
    const list = this.doc.getMap('attachments');
    if (!list.has(hash) && !this.doc.getMap('deleted files').has(hash)) list.set(hash, entry);
  }

  /** Lists it even if it is listed, which outlasts a deletion that someone makes at the same time. */
  useAttachment(hash: string, entry: AttachmentEntry): void {
    const list = this.doc.getMap('attachments');
    this.undeleteFile(hash);
    list.set(hash, list.get(hash) ?? entry);
  }

  /** The attachments that have been deleted, and not added again, by hash. */
  get deletedFiles(): Map<string, DeletedFile> {
    const files = new Map<string, DeletedFile>();
    for (const [hash, file] of this.doc.getMap('deleted files')) {
      if (!HASH.test(hash) || !isFields(file) || this.doc.getMap('attachments').has(hash)) continue;
      files.set(hash, {
        name: String(file['name']),
        size: Number(file['size']),
        seen: file['seen'] === true,
      });
    }
    return files;
  }

  deleteFile(hash: string, file: DeletedFile): void {
    this.unlistAttachment(hash);
    this.doc.getMap('deleted files').set(hash, file);
  }

  undeleteFile(hash: string): void {
    this.doc.getMap('deleted files').delete(hash);
  }

  unlistAttachment(hash: string): void {
    this.doc.getMap('attachments').delete(hash);
  }

  /** Where a wiki link leads: to the address that it was given if that is still here, or else to what has its name. */
  resolve(name: string, given = ''): string | null {
    const known = this.tree.get(parsePageUrl(given)?.page ?? null);
    if ((known && !this.tree.isInTrash(known.id)) || parseAttachmentUrl(given)) return given;
    const page = this.findPage(name);
    if (page) return pageUrl(page);
    const wanted = name.includes('.') && name.slice(name.lastIndexOf('/') + 1).toLowerCase();
    const [hash, file] =
      (wanted && [...this.attachments].find(([, each]) => each.name.toLowerCase() === wanted)) || [];
    return hash && file ? attachmentUrl({ hash, name: file.name }) : null;
  }

  /** The page outside the trash that a name in a wiki link means. Folders before the name narrow the choice. */
  private findPage(name: string): string | null {
    const { tree } = this;
    if (!this.byTitle) {
      this.byTitle = new Map();
      for (const { node } of tree.walk()) {
        if (node.kind !== 'section')
          setIfUndefined(this.byTitle, looseName(this.titleOf(node.id)), (): OutlineNode[] => []).push(node);
      }
    }
    const steps = name
      .replace(/\.(md|canvas)$/i, '')
      .split('/')
      .map(looseName);
    const exact = this.byTitle.get(looseName(name));
    const named = exact ?? this.byTitle.get(steps.at(-1) ?? '') ?? [];
    const inFolder = exact
      ? null
      : named.find(({ parent }) => parent && looseName(this.titleOf(parent)) === steps.at(-2));
    return (
      (inFolder ?? named.find(({ id }) => this.titleOf(id) === name) ?? named[0])?.id ??
      this.formerly(name) ??
      this.formerly(steps.at(-1) ?? '')
    );
  }

  private formerly(title: string): string | null {
    const node = this.tree.get(String(this.doc.getMap('former').get(looseName(title))));
    return node && node.kind !== 'section' && !this.tree.isInTrash(node.id) ? node.id : null;
  }

  /** Links that name a page by an earlier title still lead to it, unless another page has taken that title. */
  rememberTitle(id: string, title: string): void {
    const former = this.doc.getMap('former');
    if (former.get(looseName(title)) !== id) former.set(looseName(title), id);
  }

  setName(name: string): void {
    if (name === this.name) return;
    const text = this.doc.getText('name');
    const operations = [{ delete: text.length }, insertion({ kind: 'text', text: name, formats: NO_FIELDS })];
    applyTextEdit(this.doc, text, { operations, markers: [], intent: { kind: 'name' } });
  }

  /** Typing within a title merges with others' typing. Any other title is one value, and a new text. */
  setTitle(id: string, title: string, typing = false): void {
    const text = this.fieldsOf(id)?.get('title');
    if (!(text instanceof Y.Text) || text.toString() === title) return;
    if (typing && text.length) rewrite(text, title);
    else this.fieldsOf(id)?.set('title', new Y.Text(title));
  }

  setTrashed(id: string, trashed: boolean): void {
    this.fieldsOf(id)?.set('trashed', trashed);
    this.cached = null;
  }

  /** What holds the node comes back too, or the node would still be out of sight. */
  bringBack(id: string): void {
    for (const node of this.tree.pathTo(id)) if (node.trashed) this.setTrashed(node.id, false);
  }

  remove(id: string): void {
    const former = this.doc.getMap('former');
    for (const [title, node] of former) if (node === id) former.delete(title);
    this.nodes.delete(id);
  }

  /** The node has no place until `place` or `setPlace` gives it one. */
  add(id: string, kind: NodeKind, title: string): void {
    const fields: [string, unknown][] = [
      ['kind', kind],
      ['title', new Y.Text(title)],
    ];
    this.nodes.set(id, new Y.Map(fields));
    this.doc.getMap('departed').delete(id);
    this.cached = null;
  }

  place(id: string, { parent, index }: Destination): void {
    const { tree } = this;
    // Otherwise this move could dissolve a cycle, and a node would jump back to its stored place.
    for (const node of tree.mended) this.setPlace(node.id, node.parent, node.order);
    const siblings = tree.childrenOf(parent).filter((node) => node.id !== id);
    for (const [each, order] of ordersToInsert(siblings, id, index)) this.setPlace(each, parent, order);
  }

  /** Parent and order are one value, so that two concurrent moves cannot be mixed. */
  setPlace(id: string, parent: string | null, order: string): void {
    this.fieldsOf(id)?.set('place', { parent, order });
    this.cached = null;
  }

  private fieldsOf(id: string): Y.Map<unknown> | null {
    const fields = this.nodes.get(id);
    return fields instanceof Y.Map ? fields : null;
  }

  private read(id: string): OutlineNode | null {
    const fields = this.fieldsOf(id);
    const place = fields?.get('place');
    if (!fields || !isFields(place) || !NODE_ID.test(id)) return null;
    return {
      id,
      kind: (['section', 'canvas'] as const).find((kind) => kind === fields.get('kind')) ?? 'page',
      parent: typeof place['parent'] === 'string' ? place['parent'] : null,
      order: typeof place['order'] === 'string' ? place['order'] : '',
      trashed: fields.get('trashed') === true,
    };
  }
}

function rewrite(text: Y.Text, value: string): void {
  const { index, remove, insert } = simpleDiffString(text.toString(), value);
  text.delete(index, remove);
  text.insert(index, insert);
}
