import { generateKeyBetween } from 'fractional-indexing';
import type { Node } from 'prosemirror-model';
import { messageOf } from '../../bus/bus';
import { randomId } from '../../bytes/ids';
import { sizeLabel } from '../../bytes/size-label';
import { applySheetEdits, type SheetEdit } from '../../canvas/sheet-edits';
import type { NodeKind } from '../../notebook/actions';
import { seedPage } from '../../notebook/block-page';
import { Outline, type AttachmentEntry } from '../../notebook/outline';
import { OUTLINE } from '../../storage/document-key';
import { stampSchema } from '../../storage/document-schema';
import { attachmentUrl, hashOf, MAX_ATTACHMENT_BYTES } from '../../text/model/attachment-url';
import { marks, nodes, schema } from '../../text/model/schema';
import { flatten } from '../../text/projection/flatten';
import { stateMadeBy, type Imported, type OnProgress, type Remark } from './bundle';
import { nameIn } from './file-names';

/** A block page's blocks, or what makes a canvas. */
export type Content = { readonly blocks: readonly Node[] } | { readonly edits: readonly SheetEdit[] };

export interface DraftNode {
  readonly id: string;
  readonly title: string;
  parent: DraftNode | null;
  kind: NodeKind;
}

export interface PageSource {
  /** Names the page in the report. */
  readonly where: string;
  /** Called once every page is known, so that links can be resolved. */
  read(): Promise<Content>;
  /** Kept as an attachment if `read` fails. */
  original(): Promise<{ name: string; bytes: Uint8Array }>;
}

/** A notebook that an import is putting together. */
export class Draft {
  readonly remarks: Remark[] = [];
  private readonly nodes: DraftNode[] = [];
  private readonly sources = new Map<DraftNode, PageSource>();
  private readonly blobs = new Map<string, Blob>();
  private readonly entries = new Map<string, AttachmentEntry>();
  private readonly said = new Set<string>();
  private top: DraftNode | null = null;

  constructor(public name: string) {}

  get pageCount(): number {
    return this.sources.size;
  }

  remark(where: string, what: string): void {
    if (this.said.size < this.said.add(where + what).size) this.remarks.push({ where, what });
  }

  addSection(parent: DraftNode | null, title: string, id = randomId()): DraftNode {
    const node: DraftNode = { id, title, parent, kind: 'section' };
    this.nodes.push(node);
    return node;
  }

  /** Pages with no section go into one that is named as the notebook is, which an export puts back at the top. */
  addPage(parent: DraftNode | null, title: string, source: PageSource, id = randomId()): DraftNode {
    if (!parent && !this.top)
      this.nodes.unshift((this.top = { id: randomId(), title: this.name, parent: null, kind: 'section' }));
    const node: DraftNode = { id, title, parent: parent ?? this.top, kind: 'page' };
    this.nodes.push(node);
    this.sources.set(node, source);
    return node;
  }

  /** Gives the address for a page to use. `path` is where the file lay, for an export to put it there again. */
  async attach(bytes: Uint8Array, name: string, path?: string): Promise<string> {
    if (bytes.length > MAX_ATTACHMENT_BYTES)
      throw new Error(`“${name}” is larger than the limit of ${sizeLabel(MAX_ATTACHMENT_BYTES)}.`);
    const hash = await hashOf(bytes);
    const entry = this.entries.get(hash) ?? { name: nameIn(name), size: bytes.length };
    if (!this.blobs.has(hash)) this.blobs.set(hash, new Blob([bytes as BlobPart]));
    this.entries.set(hash, path ? { ...entry, paths: [...(entry.paths ?? []), path] } : entry);
    return attachmentUrl({ hash, name: nameIn(name) });
  }

  /** `last` runs when every page has been read. */
  async finish(onProgress: OnProgress, last: () => Promise<void>): Promise<Imported> {
    const documents = new Map<string, Uint8Array>();
    const failures: string[] = [];
    for (const [node, source] of this.sources) {
      const state = await source
        .read()
        .then((content) => stateOf(node, content))
        .catch(async (error: unknown) => {
          failures.push(`${source.where}: ${messageOf(error)}`);
          return stateOf(node, await this.salvaged(source, messageOf(error)));
        });
      onProgress(documents.set(node.id, state).size / this.sources.size);
    }
    if (failures.length && failures.length === this.sources.size) throw new Error(failures[0]);
    await last();
    documents.set(
      OUTLINE,
      stateMadeBy((doc) => this.writeOutline(Outline.of(doc))),
    );
    const report = {
      pages: this.sources.size,
      sections: this.nodes.length - this.sources.size,
      attachments: this.blobs.size,
      remarks: this.remarks,
    };
    return { bundles: [{ origin: null, name: this.name, documents, blobs: this.blobs }], report };
  }

  private async salvaged({ where, original }: PageSource, cause: string): Promise<Content> {
    // If the file cannot even be opened, the remark is all there can be.
    const file = await original()
      .then(async ({ name, bytes }) => ({ name, href: await this.attach(bytes, name) }))
      .catch(() => null);
    this.remark(
      where,
      `Could not be read${file ? ', so the file itself is attached to its page' : ''}. ${cause}`,
    );
    const link = file
      ? [nodes.paragraph.create(null, schema.text(file.name, [marks.link.create({ href: file.href })]))]
      : [];
    return {
      blocks: [nodes.paragraph.create(null, schema.text(`This could not be imported. ${cause}`)), ...link],
    };
  }

  private writeOutline(outline: Outline): void {
    const orders = new Map<DraftNode | null, string>();
    stampSchema(outline.doc);
    outline.setName(this.name);
    for (const { id, kind, title, parent } of this.nodes) {
      const order = generateKeyBetween(orders.get(parent) ?? null, null);
      orders.set(parent, order);
      outline.add(id, kind, title);
      outline.setPlace(id, parent?.id ?? null, order);
    }
    for (const [hash, entry] of this.entries) outline.listAttachment(hash, entry);
  }
}

function stateOf(node: DraftNode, content: Content): Uint8Array {
  node.kind = 'edits' in content ? 'canvas' : 'page';
  return stateMadeBy((doc) => {
    if ('blocks' in content)
      return seedPage(
        doc,
        content.blocks.length ? flatten(nodes.doc.create(null, content.blocks)) : undefined,
      );
    stampSchema(doc);
    applySheetEdits(
      doc,
      content.edits.map((edit, order) => (edit.do === 'draw' ? { order, ...edit } : edit)),
    );
  });
}
