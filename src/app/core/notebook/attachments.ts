import { concatMap, filter, startWith, takeWhile, type Observable } from 'rxjs';
import type { Bus } from '../bus/bus';
import { LOCAL } from '../bus/events';
import type { Branches } from '../history/branches';
import { within, type Database } from '../storage/database';
import { MAIN_BRANCH, OUTLINE } from '../storage/document-key';
import { sizeLabel } from '../storage/size-label';
import type { WriteQueue } from '../storage/write-queue';
import { attachmentUrl, hashOf, MAX_ATTACHMENT_BYTES } from './attachment-url';
import type { Checkouts } from './checkouts';
import type { Documents } from './documents';
import { Outline, type AttachmentEntry } from './outline';

/**
 * Files, named by their hash and kept outside the documents. Each notebook has its own, so that knowing a hash
 * gives a member of one notebook no way to a file of another.
 */
export class Attachments {
  constructor(
    private readonly bus: Bus,
    private readonly database: Database,
    private readonly queue: WriteQueue,
    private readonly documents: Documents,
    private readonly checkouts: Checkouts,
    private readonly branches: Branches,
  ) {
    bus
      .on('blob')
      .subscribe(({ notebook, hash, blob }) => queue.addBlob({ key: `${notebook}/${hash}`, blob }));
    bus.handle('attachment.add', ({ notebook, hash, name, blob }) =>
      this.keep(notebook, hash, { name, size: blob.size }, blob),
    );
    bus.handle('attachment.copy', ({ from, notebook, hashes }) => this.copy(from, notebook, hashes));
  }

  /** Gives the address for a page to use. Throws if the file is too large or cannot be read. */
  async add(notebook: string, file: Blob, name: string): Promise<string> {
    if (file.size > MAX_ATTACHMENT_BYTES) {
      throw new Error(
        `“${name}” has ${sizeLabel(file.size)}, and the limit is ${sizeLabel(MAX_ATTACHMENT_BYTES)} a file.`,
      );
    }
    // Read once: the file on disk may change before it is stored.
    const bytes = new Uint8Array(await file.arrayBuffer());
    const hash = await hashOf(bytes);
    this.bus.dispatch({ type: 'attachment.add', notebook, hash, name, blob: new Blob([bytes]) });
    return attachmentUrl({ hash, name });
  }

  async get(notebook: string, hash: string): Promise<Blob | undefined> {
    const key = `${notebook}/${hash}`;
    const unsaved = this.queue.unsavedBlobs.find((row) => row.key === key);
    return unsaved?.blob ?? this.database.use((connection) => connection.get('blobs', key));
  }

  /** Emits undefined while the file is not on this device, and ends with the file. */
  watch(notebook: string, hash: string): Observable<Blob | undefined> {
    return this.bus.on('blob').pipe(
      filter((arrival) => arrival.notebook === notebook && arrival.hash === hash),
      startWith(null),
      concatMap(async (arrival) => arrival?.blob ?? this.get(notebook, hash)),
      takeWhile((blob) => !blob, true),
    );
  }

  /** What the outlines of a notebook and its drafts list, by hash. `travelling` leaves private drafts out. */
  async listed(notebook: string, travelling = false): Promise<Map<string, AttachmentEntry>> {
    const entries = new Map<string, AttachmentEntry>();
    const drafts = this.branches
      .of(notebook)
      .filter(({ deleted, shared }) => !deleted && (shared || !travelling));
    for (const branch of [...drafts.map((draft) => draft.branch), MAIN_BRANCH]) {
      await this.documents.use({ notebook, branch, document: OUTLINE }, ({ doc }) =>
        Outline.of(doc).attachments.forEach((entry, hash) => entries.set(hash, entry)),
      );
    }
    return entries;
  }

  /** Those of the listed that are not on this device. */
  async lacking(notebook: string): Promise<Map<string, AttachmentEntry>> {
    const entries = await this.listed(notebook);
    if (!entries.size) return entries;
    const unsaved = this.queue.unsavedBlobs.map(({ key }) => key);
    const stored = await this.database.use((connection) =>
      connection.getAllKeys('blobs', within(`${notebook}/`)),
    );
    for (const key of [...unsaved, ...stored])
      if (key.startsWith(notebook)) entries.delete(key.slice(notebook.length + 1));
    return entries;
  }

  private keep(notebook: string, hash: string, entry: AttachmentEntry, blob: Blob): void | Promise<void> {
    return this.documents.edit(this.checkouts.key(notebook, OUTLINE), (outline) => {
      this.bus.dispatch({ type: 'blob', notebook, hash, blob, origin: LOCAL });
      outline.transact((doc) => Outline.of(doc).listAttachment(hash, entry));
    });
  }

  private async copy(from: string, notebook: string, hashes: readonly string[]): Promise<void> {
    const listed = await this.listed(from);
    let missing = 0;
    for (const hash of hashes) {
      const blob = await this.get(from, hash);
      if (blob) await this.keep(notebook, hash, listed.get(hash) ?? { name: hash, size: blob.size }, blob);
      else missing++;
    }
    if (missing)
      throw new Error(`${missing} of the attachments have not reached this device, so the copy lacks them.`);
  }
}
