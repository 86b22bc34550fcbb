import { firstValueFrom } from 'rxjs';
import { randomId } from '../bytes/ids';
import { newNotebookId } from '../identity/grant';
import { MemoryNetwork } from '../links/testing/memory-network';
import { PAGE_TEXT, textOf } from '../notebook/block-page';
import { Outline } from '../notebook/outline';
import { documentKey, OUTLINE } from '../storage/document-key';
import { insertion } from '../text/flat/text-edit';
import { Workspace } from '../workspace';
import { until } from './until';

/** A whole workspace on a real database of its own, driven through the bus. */
export class TestDevice {
  problems = [];
  workspace;

  constructor(
    public network,
    public name,
  ) {}

  get id() {
    return this.workspace.device.id;
  }

  get state() {
    return this.workspace.network.state$.value;
  }

  async start() {
    this.workspace = await Workspace.open(
      this.name,
      async () => (replica) => this.network.transportFor(replica.device.id),
    );
    this.workspace.bus.on('problem').subscribe(({ message }) => this.problems.push(message));
    return this;
  }

  async restart() {
    await this.workspace.saved();
    this.workspace.close();
    return this.start();
  }

  /** Resolves when the action's handler has finished. */
  async do(action) {
    this.workspace.bus.dispatch(action);
    await this.workspace.saved();
  }

  /** Gives the key of its first page. */
  async createNotebook(name = 'Notebook') {
    const key = documentKey(newNotebookId(this.id), randomId());
    await this.do({ type: 'notebook.create', notebook: key.notebook, name, page: key.document });
    return key;
  }

  /** Gives the key of a new page, by default in the first section of the notebook. */
  async addPage({ notebook }, title, { kind = 'page', parent = undefined } = {}) {
    const key = documentKey(notebook, randomId());
    const to = {
      parent: parent === undefined ? (await this.outline(notebook)).tree.childrenOf(null)[0].id : parent,
      index: Infinity,
    };
    await this.do({ type: 'node.create', notebook, node: key.document, kind, title, to });
    return key;
  }

  async append(document, text) {
    await this.workspace.documents.use(document, ({ doc }) => {
      const operations = [{ retain: textOf(doc).length }, insertion({ kind: 'text', text, formats: {} })];
      this.workspace.bus.dispatch({
        type: 'text.edit',
        document,
        text: PAGE_TEXT,
        edit: { operations, markers: [] },
        typing: true,
      });
    });
  }

  text = (key) => this.workspace.log.read(key, (doc) => textOf(doc).toString());
  outline = (notebook) => this.workspace.log.read(documentKey(notebook, OUTLINE), (doc) => Outline.of(doc));
  open = (key) => firstValueFrom(this.workspace.documents.open(key));
  reads = (key, text) => until(async () => (await this.text(key)) === text);

  async join(owner, { notebook }, role = 'editor') {
    await owner.do({ type: 'notebook.offer', notebook, offered: true });
    await until(() => owner.state.signalling === 'online');
    await this.do({ type: 'join.request', attempt: randomId(), invitation: { peer: owner.id, notebook } });
    await until(() => owner.state.requests.some(({ peer }) => peer === this.id));
    await owner.do({ type: 'join.allow', peer: this.id, notebook, role });
    await until(() => this.state.join?.phase === 'joined');
    await this.do({ type: 'join.end' });
    await until(async () => (await this.workspace.log.pathsIn(notebook)).length > 1);
  }
}

/** Call it in a `describe`. Gives a function that starts devices on one network, which each test has anew. */
export function useDevices() {
  let network;
  let started;
  beforeEach(() => {
    network = new MemoryNetwork();
    started = [];
  });
  afterEach(() => started.forEach((device) => device.workspace.close()));
  return async (name = `test-${randomId()}`) => {
    const device = await new TestDevice(network, name).start();
    started.push(device);
    return device;
  };
}
