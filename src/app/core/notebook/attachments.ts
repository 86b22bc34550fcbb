import {
  auditTime,
  catchError,
  EMPTY,
  from,
  concatMap,
  distinctUntilChanged,
  filter,
  startWith,
  race,
  Subject,
  take,
  takeWhile,
  timer,
  type Observable,
} from 'rxjs';
import { equalityDeep } from 'lib0/function';
import { messageOf, type Bus } from '../bus/bus';
import { LOCAL, type Origin } from '../bus/events';
import { sizeLabel } from '../bytes/size-label';
import { documentKey, MAIN_BRANCH, OUTLINE } from '../storage/document-key';
import type { FileStore } from '../storage/file-store';
import { attachmentUrl, hashOf, MAX_ATTACHMENT_BYTES } from '../text/model/attachment-url';
import type { Branches } from './branches';
import type { Checkouts } from './checkouts';
import type { Documents } from './documents';
import { Outline, type AttachmentEntry, type DeletedFile } from './outline';

export type Whereabouts = 'here' | 'missing' | 'deleted';

/** A file that did not fit is fetched again after a pause, which grows with its size and doubles each time. */
const [SHORTEST_PAUSE_MS, LONGEST_PAUSE_MS, BYTES_PER_MS] = [3000, 60 * 60_000, 200];

/**
 * Files, named by their hash and kept outside the documents. Each notebook has its own, so that knowing a hash
 * gives a member of one notebook no way to a file of another. A file is on disk before anything refers to it.
 */
export class Attachments {
  /** Emits a notebook in which a file that did not fit is worth fetching again. */
  readonly retries$ = new Subject<string>();
  /** By `notebook/hash`: how often a file did not fit, and whether it is waiting out its pause. */
  private readonly refused = new Map<string, { times: number; waiting: boolean }>();

  constructor(
    private readonly bus: Bus,
    private readonly files: FileStore,
    private readonly documents: Documents,
    private readonly checkouts: Checkouts,
    private readonly branches: Branches,
  ) {
    bus.handle('attachment.add', ({ notebook, hash, name, blob }) =>
      this.list(notebook, hash, { name, size: blob.size }, blob),
    );
    bus.handle('attachment.copy', ({ from: source, notebook, hashes }) =>
      this.copy(source, notebook, hashes),
    );
  }

  /** Gives the address for a page to use. Throws if the file is too large, cannot be read or does not fit. */
  async add(notebook: string, file: Blob, name: string): Promise<string> {
    if (file.size > MAX_ATTACHMENT_BYTES) {
      throw new Error(
        `“${name}” has ${sizeLabel(file.size)}, and the limit is ${sizeLabel(MAX_ATTACHMENT_BYTES)} a file.`,
      );
    }
    // Read once: the file on disk may change before it is stored.
    const bytes = new Uint8Array(await file.arrayBuffer());
    const [hash, blob] = [await hashOf(bytes), new Blob([bytes])];
    await this.files.put(notebook, hash, name, blob);
    this.bus.dispatch({ type: 'attachment.add', notebook, hash, name, blob });
    return attachmentUrl({ hash, name });
  }

  /** Stores a file that has come from elsewhere. If it does not fit, the user is told once. */
  async receive(notebook: string, hash: string, name: string, blob: Blob, origin: Origin): Promise<void> {
    const key = `${notebook}/${hash}`;
    try {
      if (await this.files.put(notebook, hash, name, blob))
        this.bus.dispatch({ type: 'blob', notebook, hash, blob, origin });
    } catch (error) {
      // It stays where it came from, and is shown as missing here.
      const refusal = { times: (this.refused.get(key)?.times ?? 0) + 1, waiting: true };
      if (refusal.times === 1)
        this.bus.report(`${messageOf(error)} It stays with those who have it, and is fetched again later.`);
      this.refused.set(key, refusal);
      const pause = Math.max(SHORTEST_PAUSE_MS, blob.size / BYTES_PER_MS) * 2 ** (refusal.times - 1);
      race(timer(Math.min(LONGEST_PAUSE_MS, pause)), this.bus.on('files deleted'), this.bus.on('erased'))
        .pipe(take(1))
        .subscribe(() => ((refusal.waiting = false), this.retries$.next(notebook)));
    }
  }

  get(notebook: string, hash: string): Promise<Blob | undefined> {
    return this.files.get(notebook, hash);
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
      await this.documents.use({ notebook, branch, document: OUTLINE }, ({ doc }) => {
        const outline = Outline.of(doc);
        outline.attachments.forEach((entry, hash) => entries.set(hash, entry));
        if (branch === MAIN_BRANCH) for (const hash of outline.deletedFiles.keys()) entries.delete(hash);
      });
    }
    return entries;
  }

  /** Those that members have deleted, by hash. */
  async deleted(notebook: string): Promise<ReadonlyMap<string, DeletedFile>> {
    let files = new Map<string, DeletedFile>();
    await this.documents.use(
      documentKey(notebook, OUTLINE),
      ({ doc }) => void (files = Outline.of(doc).deletedFiles),
    );
    return files;
  }

  /** Those of the listed that are not on this device. */
  async lacking(notebook: string): Promise<Map<string, AttachmentEntry>> {
    const entries = await this.listed(notebook);
    if (entries.size) for (const hash of await this.files.hashesIn(notebook)) entries.delete(hash);
    return entries;
  }

  /** Those of the lacking that are worth fetching now, the smallest first. */
  wanted(notebook: string, lacking: ReadonlyMap<string, AttachmentEntry>): [string, AttachmentEntry][] {
    return [...lacking]
      .filter(([, { size }]) => size <= MAX_ATTACHMENT_BYTES)
      .filter(([hash]) => !this.refused.get(`${notebook}/${hash}`)?.waiting)
      .sort(([, a], [, b]) => a.size - b.size);
  }

  /** The hashes of the lacking, now and whenever they change. */
  watchLacking(notebook: string): Observable<string[]> {
    return this.watchFiles(notebook, async () => [...(await this.lacking(notebook)).keys()]);
  }

  async whereabouts(notebook: string, hash: string): Promise<Whereabouts> {
    if (await this.get(notebook, hash)) return 'here';
    return (await this.deleted(notebook)).has(hash) ? 'deleted' : 'missing';
  }

  watchWhereabouts(notebook: string, hash: string): Observable<Whereabouts> {
    return this.watchFiles(notebook, () => this.whereabouts(notebook, hash));
  }

  private watchFiles<T>(notebook: string, read: () => Promise<T>): Observable<T> {
    return this.bus.events$.pipe(
      filter((event) =>
        event.type === 'change'
          ? event.document.notebook === notebook && event.document.document === OUTLINE
          : (event.type === 'blob' || event.type === 'files deleted') && event.notebook === notebook,
      ),
      auditTime(100),
      startWith(null),
      // If the disk cannot be read, the page that is open says so.
      concatMap(() => from(read()).pipe(catchError(() => EMPTY))),
      distinctUntilChanged(equalityDeep),
    );
  }

  /** For a file that is on disk. */
  private async list(notebook: string, hash: string, entry: AttachmentEntry, blob: Blob): Promise<void> {
    await this.documents.edit(this.checkouts.key(notebook, OUTLINE), (outline) => {
      this.bus.dispatch({ type: 'blob', notebook, hash, blob, origin: LOCAL });
      outline.transact((doc) => Outline.of(doc).useAttachment(hash, entry));
    });
    await this.documents.edit(documentKey(notebook, OUTLINE), ({ doc }) =>
      Outline.of(doc).undeleteFile(hash),
    );
    // Someone's deletion of the same file may have removed it meanwhile.
    await this.files.put(notebook, hash, entry.name, blob);
  }

  private async copy(source: string, notebook: string, hashes: readonly string[]): Promise<void> {
    const listed = await this.listed(source);
    const faults: string[] = [];
    for (const hash of new Set(hashes)) {
      const [blob, known] = [await this.get(source, hash), listed.get(hash)];
      if (!blob && known) faults.push(`“${known.name}” has not reached this device.`);
      if (!blob) continue;
      const entry = known ?? { name: hash, size: blob.size };
      await this.files.put(notebook, hash, entry.name, blob).then(
        () => this.list(notebook, hash, entry, blob),
        (error: unknown) => faults.push(messageOf(error)),
      );
    }
    if (faults.length) throw new Error(`The copy lacks ${faults.length} of its files. ${faults[0]}`);
  }
}
