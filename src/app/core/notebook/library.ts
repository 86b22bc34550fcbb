import { map, type Observable } from 'rxjs';
import * as Y from 'yjs';
import type { Bus } from '../bus/bus';
import { randomId } from '../bytes/ids';
import type { ChangeLog } from '../storage/change-log';
import { CHAT, documentKey, HISTORY, keyOf, MAIN_BRANCH, OUTLINE } from '../storage/document-key';
import { stampSchema } from '../storage/document-schema';
import type { Records, Table } from '../storage/records';
import { seedPage } from './block-page';
import type { Documents } from './documents';
import { byOrder, ordersToInsert } from './order';
import { Outline } from './outline';
import { stateOf } from './outline-handlers';

/** A notebook's entry in this device's list. None of it is shared. */
export interface NotebookEntry {
  readonly id: string;
  /** A copy of the name in the outline, so that the list needs no document. */
  readonly name: string;
  readonly order: string;
  readonly trashed: boolean;
  /** Above 0 while people may ask to join. The notebook offered last has the highest number. */
  readonly offered: number;
  /** True from leaving a notebook until a member has heard of it. */
  readonly leaving?: boolean;
  /** The ID that it had in the file that it was imported from. */
  readonly origin?: string;
  /** Set once it has been deleted from this device, which then takes it back only if the user asks. */
  readonly erased?: boolean;
}

export function notebookLabel(name: string): string {
  return name.trim() || 'Untitled notebook';
}

/** The notebooks on this device. */
export class Library {
  /** In order, with those in the trash. */
  readonly entries$: Observable<NotebookEntry[]>;
  private readonly table: Table<NotebookEntry>;

  constructor(
    private readonly bus: Bus,
    records: Records,
    private readonly documents: Documents,
    private readonly log: ChangeLog,
  ) {
    this.table = records.table('notebooks');
    this.entries$ = this.table.rows$.pipe(
      map((entries) => entries.filter(({ erased }) => !erased).sort(byOrder)),
    );

    bus.handle('notebook.create', ({ notebook, name, page }) => this.create(notebook, name, page));
    bus.handle('notebook.duplicate', ({ notebook, copy }) => this.duplicate(notebook, copy));
    bus.handle('notebook.move', ({ notebook, index }) => this.place(notebook, index));
    bus.handle('notebook.trash', ({ notebook, trashed }) => this.table.update(notebook, { trashed }));
    bus.handle('notebook.offer', ({ notebook, offered }) => {
      const last = Math.max(...this.table.all().map((entry) => entry.offered));
      this.table.update(notebook, { offered: offered ? last + 1 : 0 });
    });
    bus.handle('notebook.rename', ({ notebook, name }) =>
      documents.edit(documentKey(notebook, OUTLINE), (outline) =>
        outline.transact((doc) => Outline.of(doc).setName(name)),
      ),
    );
    bus
      .on('member.leave')
      .subscribe(({ notebook }) => this.table.update(notebook, { leaving: true, offered: 0 }));
    bus.on('change').subscribe(({ document: key }) => {
      if (key.document !== OUTLINE || key.branch !== MAIN_BRANCH) return;
      documents
        .use(key, ({ doc }) => this.copyName(key.notebook, Outline.of(doc).name))
        ?.catch((error) => bus.report(error));
    });
  }

  get(notebook: string): NotebookEntry | undefined {
    const entry = this.table.get(notebook);
    return entry?.erased ? undefined : entry;
  }

  wasErased(notebook: string): boolean {
    return !!this.table.get(notebook)?.erased;
  }

  change(notebook: string, fields: Partial<NotebookEntry>): void {
    this.table.update(notebook, fields);
  }

  all(): NotebookEntry[] {
    return this.table.all().filter(({ erased }) => !erased);
  }

  settleLeaving(notebook: string): void {
    if (this.get(notebook)?.leaving) this.table.update(notebook, { leaving: false });
  }

  /** In order, without those in the trash. */
  active(): NotebookEntry[] {
    return this.table
      .all()
      .filter((entry) => !entry.trashed)
      .sort(byOrder);
  }

  /** Lists a notebook last, or takes it out of the trash. */
  add(id: string, name: string): void {
    if (this.get(id)) {
      this.table.update(id, { trashed: false, leaving: false });
      return;
    }
    this.table.update(id, { id, name, order: '', trashed: false, offered: 0, erased: false });
    this.place(id, Infinity);
  }

  private create(notebook: string, name: string, page: string): void {
    this.add(notebook, name);
    this.documents.create(documentKey(notebook, page), seedPage);
    this.documents.create(documentKey(notebook, OUTLINE), (doc) => {
      const outline = Outline.of(doc);
      const section = randomId();
      stampSchema(doc);
      outline.setName(name);
      outline.add(section, 'section', 'Notes');
      outline.place(section, { parent: null, index: 0 });
      outline.add(page, 'page', '');
      outline.place(page, { parent: section, index: 0 });
    });
  }

  private async duplicate(notebook: string, copy: string): Promise<void> {
    const name = `${notebookLabel(this.get(notebook)?.name ?? '')} (copy)`;
    const states = new Map([[OUTLINE, await stateOf(this.log, documentKey(notebook, OUTLINE))]]);
    for (const key of (await this.log.pathsIn(notebook)).map(keyOf)) {
      if (key.branch === MAIN_BRANCH && ![OUTLINE, HISTORY, CHAT].includes(key.document))
        states.set(key.document, await stateOf(this.log, key));
    }
    this.add(copy, name);
    this.place(copy, this.active().findIndex(({ id }) => id === notebook) + 1);
    for (const [document, state] of [...states].reverse()) {
      this.documents.create(documentKey(copy, document), (doc) => Y.applyUpdate(doc, state));
    }
    await this.documents.edit(documentKey(copy, OUTLINE), (outline) => {
      outline.transact((doc) => Outline.of(doc).setName(name));
      const hashes = [...Outline.of(outline.doc).attachments.keys()];
      this.bus.dispatch({ type: 'attachment.copy', from: notebook, notebook: copy, hashes });
    });
  }

  private place(notebook: string, index: number): void {
    const others = this.active().filter(({ id }) => id !== notebook);
    for (const [id, order] of ordersToInsert(others, notebook, index)) this.table.update(id, { order });
  }

  private copyName(notebook: string, name: string): void {
    const entry = this.get(notebook);
    if (entry && name && entry.name !== name) this.table.update(notebook, { name });
  }
}
