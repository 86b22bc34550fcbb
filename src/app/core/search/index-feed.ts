import { proxy, wrap, type Remote } from 'comlink';
import { equalityDeep } from 'lib0/function';
import { auditTime, debounceTime, distinctUntilChanged, map, merge, Subject } from 'rxjs';
import { OUTLINE, pathOf, type DocumentKey, type Scope } from '../storage/document-key';
import type { AttachmentRef } from '../text/model/attachment-url';
import type { IndexClient } from './indexer';
import type { Lookups } from './lookups';
import type { Source } from './source';

const [PAUSE_MS, AT_LEAST_EVERY_MS] = [400, 5000];
/** An update is followed by a rest this many times as long, so that typing in a long page does not keep a core busy. */
const REST = 3;
const LONGEST_REST_MS = 2000;

/** Starts the index's worker, and tells it of every change on the bus once that is stored. */
export async function startIndex(
  { bus, database, queue, library, attachments, checkouts }: Source,
  changed: IndexClient['changed'],
): Promise<Remote<Lookups>> {
  const worker = new Worker(new URL('./index.worker', import.meta.url), { type: 'module' });
  const failed = new Promise<never>(
    (_, reject) =>
      (worker.onerror = () => reject(new Error('Search could not be started. Reload to try again.'))),
  );
  const pdfs = new Map<string, Promise<string[]>>();
  const pdfText = async (notebook: string, { hash, name }: AttachmentRef): Promise<string[] | null> => {
    const file = pdfs.has(hash) ? null : await attachments.get(notebook, hash);
    if (file && !pdfs.has(hash))
      pdfs.set(
        hash,
        import('./pdf-text').then(({ pdfTextOf }) => pdfTextOf(file, name)),
      );
    return pdfs.get(hash) ?? null;
  };
  const index = await Promise.race([
    new (wrap<typeof Lookups>(worker))(database.name, proxy({ changed, pdfText })),
    failed,
  ]);

  const due = new Subject<void>();
  let [scopes, touched, busy]: [Scope[], Map<string, DocumentKey> | null, boolean] = [[], null, false];
  const touch = (key: DocumentKey): void => (touched?.set(pathOf(key), key), due.next());
  const update = async (): Promise<void> => {
    if (touched?.size === 0) return;
    if (busy) return due.next();
    const [keys, start] = [touched && [...touched.values()], performance.now()];
    [touched, busy] = [new Map(), true];
    await index
      .update(scopes, keys)
      .catch((error) => ((touched = null), console.warn('The index is behind:', error)));
    setTimeout(() => (busy = false), Math.min(LONGEST_REST_MS, REST * (performance.now() - start)));
  };
  merge(due.pipe(debounceTime(PAUSE_MS)), due.pipe(auditTime(AT_LEAST_EVERY_MS))).subscribe(
    () => void update(),
  );
  queue.written$.subscribe((changes) => changes.forEach(({ document }) => touch(document)));
  bus.on('blob').subscribe(({ notebook }) => touch(checkouts.key(notebook, OUTLINE)));
  merge(library.entries$, checkouts.changes$)
    .pipe(
      map(() => library.active().map(({ id }) => ({ notebook: id, branch: checkouts.of(id) }))),
      distinctUntilChanged(equalityDeep),
    )
    .subscribe((now) => {
      [scopes, touched] = [now, null];
      changed(Infinity);
      void update();
    });
  return index;
}
