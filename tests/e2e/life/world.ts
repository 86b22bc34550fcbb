import { randomId } from '../../../src/app/core/bytes/ids';
import { AccountApi } from '../../../src/app/core/servers/account-api';
import { TestDevice } from '../../../src/app/core/testing/test-device';
import { wordsIn } from './ledger';

const { setTimeout: realTimeout } = window;
const PASSWORD = 'a simulated password';
/** On a disk that is nearly full, nothing larger fits. */
export const TIGHT_BYTES = 40_000;

export const sleep = (ms) => new Promise((resolve) => realTimeout(resolve, ms));

/** Gives the first answer that is empty or, when the time is up, the last. */
export async function eventually(faults, ms) {
  for (
    let [deadline, pause] = [performance.now() + ms, 10];
    ;
    await sleep((pause = Math.min(1.5 * pause, 250)))
  ) {
    const found = await faults();
    if (!found.length || performance.now() > deadline) return found;
  }
}

/**
 * Bends this page to a simulation: timers other than time-outs run ten times as fast and a pause in typing is short, the calendar can jump,
 * passwords are cheap to try, and each database can run out of room.
 */
export function bendThePage() {
  const page = { daysAhead: 0, room: new Map() };
  for (const name of ['setTimeout', 'setInterval']) {
    const wait = window[name];
    window[name] = (work, delay = 0, ...rest) =>
      wait(
        work,
        delay === 45_000
          ? 500
          : (delay >= 10_000 && delay <= 20_000) || delay === 60_000
            ? delay
            : delay / 10,
        ...rest,
      );
  }
  const { now } = Date;
  Date.now = () => now() + page.daysAhead * 86_400_000;
  const derive = crypto.subtle.deriveBits.bind(crypto.subtle);
  crypto.subtle.deriveBits = (method, ...rest) =>
    derive(method.iterations ? { ...method, iterations: 1 } : method, ...rest);
  for (const method of ['add', 'put']) {
    const write = IDBObjectStore.prototype[method];
    IDBObjectStore.prototype[method] = function (value, ...rest) {
      const size = value.size ?? value.byteLength ?? value.bytes?.length ?? 1;
      if (size > (page.room.get(this.transaction.db.name) ?? Infinity))
        throw new DOMException('No room', 'QuotaExceededError');
      return write.call(this, value, ...rest);
    };
  }
  return page;
}

/** A device whose user watches the status, and which tells the ledger what passes through it. */
export class Member extends TestDevice {
  status = 'saved';
  running = 0;
  /** What has been written since the status last said “Saved”. */
  unsaved = [];
  /** By path: every word that has ever been in that document here. */
  held = new Map();

  constructor(
    network,
    public label,
    public ledger,
  ) {
    super(network, `life-${randomId()}`);
  }

  get offline() {
    return this.workspace.settings.values.offline;
  }

  async start() {
    await super.start();
    const { bus, saveState$ } = this.workspace;
    this.watching = saveState$.subscribe(({ kind }) => {
      if ((this.status = kind) === 'saved') this.ledger.noteSaved(this.unsaved.splice(0), this.label);
    });
    this.watching.add(bus.running$.subscribe((running) => (this.running = running)));
    this.watching.add(
      bus.on('change').subscribe(({ document: { notebook, document }, bytes }) => {
        const path = `${notebook}/${document}`;
        this.held.set(
          path,
          new Set([...(this.held.get(path) ?? []), ...wordsIn(new TextDecoder('latin1').decode(bytes))]),
        );
      }),
    );
    return this;
  }

  dispatch(action) {
    this.workspace.bus.dispatch(action);
  }

  /** Until the action has ended and the status has stopped saying “Saving…”. */
  rest = () => eventually(() => (this.running || this.status === 'saving' ? ['busy'] : []), 3000);

  /** Whatever is still under way never reaches the disk. */
  close() {
    const { database } = this.workspace;
    this.watching.unsubscribe();
    this.unsaved = [];
    this.workspace.close();
    database.use = () => Promise.reject(new Error('The tab is closed.'));
  }
}

/** One person's account, and the devices that are signed in to it. */
export class Household {
  account = null;

  constructor(
    public address,
    public members,
  ) {}

  async signUp(notebooks) {
    const { address } = this;
    ({ account: this.account } = await new AccountApi(address).signUp(randomId(), PASSWORD, '', 'simulated'));
    for (const member of this.members) this.signIn(member, notebooks);
  }

  signIn(member, notebooks) {
    const { address, account } = this;
    member.dispatch({ type: 'server.change', address, values: { account, identity: account.id } });
    for (const notebook of notebooks) member.dispatch({ type: 'server.keep', address, notebook, kept: true });
  }

  async deleteAccount() {
    await new AccountApi(this.address, this.account.token).deleteAccount(this.account.name, PASSWORD);
    this.account = null;
  }
}
