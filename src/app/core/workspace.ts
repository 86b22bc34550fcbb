import {
  combineLatest,
  distinctUntilChanged,
  filter,
  firstValueFrom,
  map,
  type Observable,
  type Subscription,
} from 'rxjs';
import { Bus } from './bus/bus';
import { LOCAL, type BusEvent } from './bus/events';
import { TabRelay } from './bus/tab-relay';
import { HistoryHost } from './history/history-host';
import { Contacts } from './identity/contacts';
import { Device } from './identity/device';
import { Membership } from './identity/membership';
import { Settings } from './identity/settings';
import { Safekeeping } from './interchange/safekeeping';
import { Attachments } from './notebook/attachments';
import { handleTextActions } from './notebook/block-page';
import { Branches } from './notebook/branches';
import { Chat } from './notebook/chat';
import { Checkouts } from './notebook/checkouts';
import { handleCommentActions } from './notebook/comments';
import { newCause } from './notebook/departures';
import { Documents } from './notebook/documents';
import { Favourites } from './notebook/favourites';
import { handleFileDeletion } from './notebook/file-deletion';
import { Library } from './notebook/library';
import { handleOutlineActions } from './notebook/outline-handlers';
import { ReturnNotices } from './notebook/return-notices';
import { handleSheetActions } from './notebook/sheet-handler';
import { Unsent } from './notebook/unsent';
import { ViewMemory } from './notebook/view-memory';
import { NetworkHost, type TransportLoader } from './peers/network-host';
import { Copies } from './peers/state/copies';
import { Invitations } from './peers/state/invitations';
import { RELAYED_NETWORK_EVENTS } from './peers/state/network-state';
import type { RemoteCopies } from './peers/state/remote-copies';
import type { Replica } from './peers/state/replica';
import { PageIndex } from './search/page-index';
import { ServerHost } from './servers/server-host';
import { Servers } from './servers/servers';
import { ChangeLog } from './storage/change-log';
import { Database, type RecordRow } from './storage/database';
import { RELAYED_FACTS } from './storage/facts';
import { FileStore } from './storage/file-store';
import { Records } from './storage/records';
import { WriteQueue, type SaveState } from './storage/write-queue';

/** Everything below the user interface, wired to one bus. One per tab. */
export class Workspace implements Replica {
  readonly bus = new Bus();
  readonly queue: WriteQueue;
  readonly log: ChangeLog;
  readonly records: Records;
  readonly branches: Branches;
  readonly history: HistoryHost;
  readonly chat: Chat;
  readonly unsent: Unsent;
  readonly returns: ReturnNotices;
  readonly servers: Servers;
  readonly serverHost: ServerHost;
  readonly remotes: readonly RemoteCopies[];
  readonly settings: Settings;
  readonly contacts: Contacts;
  readonly invitations: Invitations;
  readonly copies: Copies;
  readonly safekeeping: Safekeeping;
  readonly membership: Membership;
  readonly documents: Documents;
  readonly library: Library;
  readonly attachments: Attachments;
  readonly views: ViewMemory;
  readonly checkouts: Checkouts;
  readonly favourites: Favourites;
  readonly index: PageIndex = new PageIndex(this);
  readonly network: NetworkHost;
  /** `saved` only while every change is on disk and no action is still making one. */
  readonly saveState$: Observable<SaveState>;
  private readonly fileDeletion: Subscription;

  private constructor(
    readonly database: Database,
    readonly device: Device,
    private readonly tabs: TabRelay,
    stored: readonly RecordRow[],
    loadTransport: TransportLoader,
  ) {
    const { bus } = this;
    this.queue = new WriteQueue(database);
    this.log = new ChangeLog(bus, database, this.queue);
    const records = (this.records = new Records(bus, this.queue, stored));
    this.settings = new Settings(bus, records, device.id);
    this.contacts = new Contacts(bus, records);
    this.invitations = new Invitations(bus, records);
    this.copies = new Copies(bus, records);
    this.safekeeping = new Safekeeping(bus, records);
    this.membership = new Membership(bus, records, device);
    this.views = new ViewMemory(bus, database.name);
    this.checkouts = new Checkouts(bus, this.views);
    this.favourites = new Favourites(bus, records);
    this.documents = new Documents(bus, this.log, this.membership, () => this.settings.values.name);
    this.branches = new Branches(bus, records, this.documents);
    this.history = new HistoryHost(this);
    this.chat = new Chat(this);
    this.servers = new Servers(bus, records, this.copies);
    this.returns = new ReturnNotices(bus, records, this.documents, device.id);
    this.library = new Library(bus, records, this.documents, this.log);
    this.unsent = new Unsent(this, (scope, message) => this.history.commit(scope, message));
    const files = new FileStore(database);
    this.attachments = new Attachments(bus, files, this.documents, this.checkouts, this.branches);
    this.fileDeletion = handleFileDeletion(bus, files, this.documents, this.checkouts);
    handleOutlineActions(bus, this.documents, this.log, this.checkouts, this.attachments, () =>
      newCause(this.settings.values.name, device.id, true),
    );
    bus.handle('notebook.import', async (action) =>
      (await import('./interchange/store-bundle')).storeBundle(this, action),
    );
    bus.handle('notebook.erase', async ({ notebook }) =>
      (await import('./notebook/erase-notebook')).eraseNotebook(this, notebook),
    );
    handleTextActions(bus, this.documents);
    handleSheetActions(bus, this.documents);
    handleCommentActions(bus, this.documents, this.settings, device.id);
    this.serverHost = new ServerHost(this, this.servers);
    this.remotes = [this.serverHost];
    this.network = new NetworkHost(this, records, `${database.name}.network`, loadTransport);
    this.saveState$ = combineLatest([this.queue.state$, bus.running$]).pipe(
      map(([state, running]): SaveState => (running && state.kind === 'saved' ? { kind: 'saving' } : state)),
      distinctUntilChanged((a, b) => a.kind === b.kind),
    );
    database.superseded$.subscribe((superseded) => superseded && this.network.close());
    tabs.start(bus, [RELAYED_FACTS, RELAYED_NETWORK_EVENTS], () => this.briefing());
  }

  static async open(name: string, loadTransport: TransportLoader): Promise<Workspace> {
    const database = new Database(name);
    const tabs = new TabRelay(`${name}.tabs.1`);
    const device = await Device.from(await database.deviceKeys(() => Device.generateKeys()));
    // Not sooner, because only the first database opened hears of a loss. It fails only if writes do, and they say so.
    database.startNewLog().catch(() => undefined);
    const stored = await database.use((connection) => connection.getAll('records'));
    return new Workspace(database, device, tabs, stored, loadTransport);
  }

  /** Resolves once everything is on disk, however many attempts that takes. */
  async saved(): Promise<void> {
    this.queue.flush();
    await firstValueFrom(this.saveState$.pipe(filter(({ kind }) => kind === 'saved')));
  }

  /** Resolves once the actions under way have ended, and their changes are on disk or known not to fit. */
  async settled(): Promise<void> {
    await firstValueFrom(this.bus.running$.pipe(filter((running) => !running)));
    await this.queue.settled();
  }

  close(): void {
    this.network.close();
    this.history.close();
    this.fileDeletion.unsubscribe();
    this.tabs.close();
    this.queue.close();
    this.database.disconnect();
  }

  private briefing(): BusEvent[] {
    const records = this.queue.unsavedRecords.map(({ table, key, value }): BusEvent => ({
      type: 'record',
      table,
      key,
      fields: value,
      afterChanges: true,
      origin: LOCAL,
    }));
    return [...this.queue.unsavedChanges, ...records, ...this.network.briefing()];
  }
}
