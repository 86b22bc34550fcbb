import {
  auditTime,
  concatMap,
  filter,
  first,
  fromEvent,
  merge,
  Observable,
  repeat,
  switchMap,
  timer,
  type Subscriber,
} from 'rxjs';
import { Device } from '../identity/device';
import { backOff } from '../links/transport';
import type { PeerPresence, Presence } from '../peers/state/network-state';
import type { Replica } from '../peers/state/replica';
import { KeptNotebook } from './kept-notebook';
import { presenceThrough } from './kept-presence';
import { SIGNED_OUT } from './protocol';
import { ServerSocket } from './server-socket';
import { keptBy, type Account, type Servers, type ServerState } from './servers';

const LONGEST_RETRY_MS = 15_000;

/** Stays connected to one server for as long as it is subscribed to. */
export function linkToServer(
  replica: Replica,
  servers: Servers,
  address: string,
  account: Account,
  own$: Observable<Presence | null>,
): Observable<ServerState> {
  let failures = 0;
  return new Observable<ServerState>((subscriber) => {
    const socket = new ServerSocket(address, account.token);
    const down = (): void => subscriber.next({ address, connected: false, notebooks: {}, peers: [] });
    down();
    void socket.opened.then(async () => {
      setTimeout(() => socket.isOpen && (failures = 0), 2000);
      new Connection(
        replica,
        servers,
        socket,
        account,
        await Device.from(account.signing),
        address,
        own$,
        subscriber,
      ).start();
    });
    void socket.closed.then((code) => {
      if (code === SIGNED_OUT && servers.get(address)?.account?.token === account.token)
        servers.update(address, { account: null, ended: true });
      down();
      subscriber.complete();
    });
    return () => socket.close();
  }).pipe(
    repeat({ delay: () => merge(timer(backOff(failures++, LONGEST_RETRY_MS)), fromEvent(window, 'online')) }),
  );
}

/** Agrees with the server on which notebooks it keeps, and runs each of them. */
class Connection {
  private readonly running = new Map<string, KeptNotebook>();
  private readonly peers = new Map<string, readonly PeerPresence[]>();

  constructor(
    private readonly replica: Replica,
    private readonly servers: Servers,
    private readonly socket: ServerSocket,
    private readonly account: Account,
    private readonly identity: Device,
    private readonly address: string,
    private readonly own$: Observable<Presence | null>,
    private readonly subscriber: Subscriber<ServerState>,
  ) {}

  start(): void {
    const reasons$ = merge(
      this.servers.entries$,
      this.replica.library.entries$,
      this.socket.pushes$.pipe(filter(({ type }) => type === 'list')),
    );
    // A failure here means that the connection is gone, or the server is at fault. The next one starts over.
    this.subscriber.add(
      reasons$
        .pipe(
          auditTime(0),
          concatMap(() => this.review().catch(() => this.socket.close())),
        )
        .subscribe(),
    );
    this.subscriber.add(() => this.running.forEach(({ lifetime }) => lifetime.unsubscribe()));
  }

  private async review(): Promise<void> {
    const { socket, address, replica, servers } = this;
    const { library } = replica;
    const listed = new Map(
      (await socket.ask('list', {})).notebooks.map(({ notebook, kept }) => [notebook, kept]),
    );
    const entry = servers.get(address);
    if (!entry || this.subscriber.closed) return;
    // One that the server has never heard of is kept still: the server has lost it.
    const kept = [...new Set([...entry.kept, ...listed.keys()])].filter(
      (notebook) => listed.get(notebook) ?? true,
    );
    const wishes = Object.fromEntries(
      Object.entries(entry.wishes).filter(
        ([notebook, wish]) => wish !== (listed.get(notebook) ?? false) || wish !== kept.includes(notebook),
      ),
    );
    const now = { ...entry, kept: kept.filter((notebook) => entry.wishes[notebook] !== false), wishes };
    if (JSON.stringify([now.kept, wishes]) !== JSON.stringify([entry.kept, entry.wishes]))
      servers.update(address, { kept: now.kept, wishes });

    const wanted = keptBy(now).filter(
      (notebook) => !library.get(notebook)?.trashed && !library.wasErased(notebook),
    );
    for (const [notebook, { lifetime }] of this.running)
      if (!wanted.includes(notebook) && this.running.delete(notebook)) lifetime.unsubscribe();
    for (const notebook of wanted) if (!this.running.has(notebook)) this.run(notebook);
    for (const { id } of library.all())
      if (!listed.get(id) || wishes[id] === false) replica.copies.forget(id, this.account.id);
    this.report();
    for (const [notebook, wish] of Object.entries(wishes))
      if (!wish && listed.get(notebook)) await socket.ask('drop', { notebook });
  }

  private run(notebook: string): void {
    const { replica, socket, account, identity, address } = this;
    const kept = new KeptNotebook(
      replica,
      socket,
      account,
      identity,
      notebook,
      `${account.name} on ${new URL(address).host}`.slice(0, 100),
    );
    this.running.set(notebook, kept);
    kept.lifetime.add(kept.status$.subscribe(() => this.report()));
    const presence$ = kept.status$.pipe(
      first(() => kept.keyring.canSeal),
      switchMap(() => presenceThrough(kept, this.own$)),
    );
    kept.lifetime.add(presence$.subscribe((peers) => (this.peers.set(notebook, peers), this.report())));
    kept.lifetime.add(() => this.peers.delete(notebook));
  }

  private report(): void {
    const notebooks = Object.fromEntries(
      Array.from(this.running, ([notebook, { status$ }]) => [notebook, status$.value]),
    );
    this.subscriber.next({
      address: this.address,
      connected: true,
      notebooks,
      refusals: Object.fromEntries(
        [...this.running].flatMap(([notebook, { refusal }]) => (refusal ? [[notebook, refusal]] : [])),
      ),
      peers: [...this.peers.values()].flat(),
    });
  }
}
