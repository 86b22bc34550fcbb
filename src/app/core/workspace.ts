import { TabRelay } from './bus/tab-relay';
import { Foundation } from './foundation';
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
import { keepRepaired } from './notebook/repairs';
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
import { Database, type RecordRow } from './storage/database';
import { RELAYED_FACTS } from './storage/facts';

/** Everything below the user interface, wired to one bus. One per tab. A feature may use those that stand above it here. */
export class Workspace extends Foundation implements Replica {
  readonly settings = new Settings(this.bus, this.records, this.device.id);
  readonly contacts = new Contacts(this.bus, this.records);
  readonly invitations = new Invitations(this.bus, this.records);
  readonly copies = new Copies(this.bus, this.records);
  readonly safekeeping = new Safekeeping(this.bus, this.records);
  readonly membership = new Membership(this.bus, this.records, this.device);
  readonly views = new ViewMemory(this.bus, this.database.name);
  readonly checkouts = new Checkouts(this.bus, this.views);
  readonly favourites = new Favourites(this.bus, this.records);
  readonly documents = new Documents(this.bus, this.log, this.membership, () => this.settings.values.name);
  readonly branches = new Branches(this.bus, this.records, this.documents);
  readonly history: HistoryHost = new HistoryHost(this);
  readonly chat: Chat = new Chat(this);
  readonly servers = new Servers(this.bus, this.records, this.copies);
  readonly returns = new ReturnNotices(this.bus, this.records, this.documents, this.device.id);
  readonly library = new Library(this.bus, this.records, this.documents, this.log);
  readonly unsent: Unsent = new Unsent(this, (scope, message) => this.history.commit(scope, message));
  readonly attachments = new Attachments(this.bus, this.files, this.documents, this.checkouts, this.branches);
  readonly index: PageIndex = new PageIndex(this);
  readonly serverHost: ServerHost = new ServerHost(this, this.servers);
  readonly remotes: readonly RemoteCopies[] = [this.serverHost];
  readonly network: NetworkHost;
  private readonly fileDeletion = handleFileDeletion(this.bus, this.files, this.documents, this.checkouts);

  private constructor(
    database: Database,
    device: Device,
    private readonly tabs: TabRelay,
    stored: readonly RecordRow[],
    loadTransport: TransportLoader,
  ) {
    super(database, device, stored);
    const { bus, documents, settings } = this;
    handleOutlineActions(bus, documents, this.log, this.checkouts, this.attachments, () =>
      newCause(settings.values.name, device.id, true),
    );
    bus.handle('notebook.import', async (action) =>
      (await import('./interchange/store-bundle')).storeBundle(this, action),
    );
    bus.handle('notebook.erase', async ({ notebook }) =>
      (await import('./notebook/erase-notebook')).eraseNotebook(this, notebook),
    );
    handleTextActions(bus, documents);
    keepRepaired(bus, documents, this.log);
    handleSheetActions(bus, documents);
    handleCommentActions(bus, documents, settings, device.id);
    this.network = new NetworkHost(this, this.records, `${database.name}.network`, loadTransport);
    database.superseded$.subscribe((superseded) => superseded && this.network.close());
    tabs.start(bus, [RELAYED_FACTS, RELAYED_NETWORK_EVENTS], () => [
      ...this.unsavedEvents(),
      ...this.network.briefing(),
    ]);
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

  close(): void {
    this.network.close();
    this.history.close();
    this.fileDeletion.unsubscribe();
    this.tabs.close();
    this.queue.close();
    this.database.disconnect();
  }
}
