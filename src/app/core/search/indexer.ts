import { Bus } from '../bus/bus';
import { Outline } from '../notebook/outline';
import { ChangeLog } from '../storage/change-log';
import { Database } from '../storage/database';
import { CHAT, MAIN_BRANCH, OUTLINE, type DocumentKey, type Scope } from '../storage/document-key';
import { WriteQueue } from '../storage/write-queue';
import type { AttachmentRef } from '../text/model/attachment-url';
import { Corpus, type PageName } from './corpus';
import { entryOf, IndexStore, type Entry } from './index-store';
import { factsOf } from './page-facts';

/** What the indexer needs from the page that runs it. */
export interface IndexClient {
  /** `pending` counts the pages that have still to be read. */
  changed(pending: number): void;
  /** Null while the file is not on this device. */
  pdfText(notebook: string, file: AttachmentRef): Promise<readonly string[] | null>;
}

export interface Shelf {
  readonly outline: Outline;
  readonly names: ReadonlyMap<string, PageName>;
}

const BATCH = 100;

/** Keeps a corpus equal to the stored pages. It trusts an entry only while its stamp is that of its page. */
export class Indexer {
  readonly corpus = new Corpus();
  /** By notebook. */
  readonly shelves = new Map<string, Shelf>();
  private readonly log: ChangeLog;
  private readonly store: IndexStore;
  private work: Promise<unknown> = Promise.resolve();

  constructor(
    name: string,
    private readonly client: IndexClient,
  ) {
    const database = new Database(name);
    this.log = new ChangeLog(new Bus(), database, new WriteQueue(database), false);
    this.store = new IndexStore(`${name}.search`);
  }

  /** `touched` has the documents that changed, or is null to look at everything. */
  update(scopes: readonly Scope[], touched: readonly DocumentKey[] | null): Promise<void> {
    const done = this.work.then(async () => {
      if (!touched) await this.forgetOthers(scopes);
      for (const scope of scopes) {
        const own = touched
          ?.filter(({ notebook }) => notebook === scope.notebook)
          .map(({ document }) => document);
        if (!own || own.includes(OUTLINE) || !this.shelves.has(scope.notebook)) await this.review(scope);
        else if (own.length) await this.read(scope, await this.log.stampsOf(scope, own));
        // A notebook has one chat, whatever the branch.
        const main = { ...scope, branch: MAIN_BRANCH };
        if (scope.branch !== MAIN_BRANCH) await this.read(main, await this.log.stampsOf(main, [CHAT]));
      }
      this.client.changed(0);
    });
    // The caller hears of a failure, and the next update must still run.
    this.work = done.catch(() => undefined);
    return done;
  }

  private async forgetOthers(scopes: readonly Scope[]): Promise<void> {
    const notebooks = scopes.map(({ notebook }) => notebook);
    for (const { name, entry } of this.corpus.all())
      if (!notebooks.includes(name.notebook)) this.corpus.remove(entry.key);
    for (const notebook of this.shelves.keys())
      if (!notebooks.includes(notebook)) this.shelves.delete(notebook);
    await this.store.keepOnly(notebooks);
  }

  private async review(scope: Scope): Promise<void> {
    const { notebook } = scope;
    const outline = await this.log.read({ ...scope, document: OUTLINE }, (doc) => Outline.of(doc));
    const stored = new Map(
      (this.shelves.has(notebook) ? [] : await this.store.entriesOf(notebook)).map((entry) => [
        entry.key,
        entry,
      ]),
    );
    const names = namesIn(notebook, outline);
    const before = [
      ...stored.keys(),
      ...Array.from(this.shelves.get(notebook)?.names.keys() ?? [], (page) => `${notebook}/${page}`),
    ];
    const gone = before.filter((key) => !names.has(key.slice(notebook.length + 1)));
    for (const key of gone) this.corpus.remove(key);
    await this.store.write([], gone);
    for (const name of names.values()) {
      const key = `${notebook}/${name.page}`;
      const entry =
        this.corpus.get(key)?.entry ??
        stored.get(key) ??
        entryOf(key, '', { passages: [], tags: [], properties: [] });
      this.corpus.set({ name, entry });
    }
    this.shelves.set(notebook, { outline, names });
    await this.read(scope, await this.log.stampsOf(scope));
  }

  private async read(scope: Scope, stamps: ReadonlyMap<string, string>): Promise<void> {
    const listed = (document: string): ReturnType<Corpus['get']> =>
      this.corpus.get(`${scope.notebook}/${document}`);
    const stale = [...stamps].filter(
      ([document, stamp]) => (listed(document)?.entry.stamp ?? stamp) !== stamp,
    );
    for (let start = 0; start < stale.length; start += BATCH) {
      if (stale.length > BATCH) this.client.changed(stale.length - start);
      const entries = await Promise.all(
        stale
          .slice(start, start + BATCH)
          .map(([document, stamp]) => this.entryFor({ ...scope, document }, stamp)),
      );
      for (const entry of entries) {
        const name = this.corpus.get(entry.key)?.name;
        if (name) this.corpus.set({ name, entry });
      }
      await this.store.write(entries);
    }
  }

  private async entryFor(key: DocumentKey, stamp: string): Promise<Entry> {
    let whole = true;
    const readPdf = async (file: AttachmentRef): Promise<readonly string[]> =>
      (await this.client.pdfText(key.notebook, file)) ?? ((whole = false), []);
    const facts = await this.log.read(key, (doc) => factsOf(doc, readPdf));
    // With no stamp, it is read again when a file arrives.
    return entryOf(`${key.notebook}/${key.document}`, whole ? stamp : '', facts);
  }
}

/** The pages outside the trash, in reading order, and then the chat. */
function namesIn(notebook: string, outline: Outline): Map<string, PageName> {
  const names = new Map<string, PageName>();
  const trails: string[][] = [[outline.name]];
  for (const { node, depth } of outline.tree.walk()) {
    const [title, trail = []] = [outline.labelOf(node.id), trails[depth]];
    trails[depth + 1] = [...trail, title];
    if (node.kind !== 'section')
      names.set(node.id, { notebook, page: node.id, kind: node.kind, title, trail });
  }
  return names.set(CHAT, { notebook, page: CHAT, kind: 'page', title: 'Chat', trail: [outline.name] });
}
