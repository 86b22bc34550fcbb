import { equalityDeep } from 'lib0/function';
import {
  BehaviorSubject,
  catchError,
  combineLatest,
  defer,
  distinctUntilChanged,
  EMPTY,
  map,
  Observable,
  of,
  retry,
  startWith,
  Subscription,
  switchMap,
  tap,
  timer,
} from 'rxjs';
import type { BusEvent } from '../bus/events';
import { isFromAnotherTab } from '../bus/tab-relay';
import type { Route } from '../identity/settings-schema';
import type { CallState } from '../links/call-messages';
import type { Transport } from '../links/transport';
import { MAIN_BRANCH } from '../storage/document-key';
import type { Records } from '../storage/records';
import {
  NO_NETWORK,
  type JoinAttempt,
  type NetworkState,
  type PeerPresence,
  type Presence,
} from './state/network-state';
import { wantedPeers, type Replica } from './state/replica';
import { TabLead } from './tab-lead';

/** Loads a transport's code, and gives the function that starts it. */
export type TransportLoader = () => Promise<
  (replica: Replica, routes$: Observable<readonly Route[]>) => Transport
>;

const ONLY = 'attempt';
const RELOAD_CODE_MS = 5000;
/** One reason to be online often ends just before the next begins: an invitation is used, and then a member is added. */
const LINGER_MS = 3000;

/**
 * Decides whether this tab runs the network: only the tab that has the lead does, and only while
 * something is shared or being joined. Until then no networking code is loaded and no server is contacted.
 */
export class NetworkHost {
  /** As the networking tab last reported, whichever tab that is. */
  readonly state$ = new BehaviorSubject<NetworkState>(NO_NETWORK);
  readonly peers$ = new BehaviorSubject<readonly PeerPresence[]>([]);
  /** Whether anyone would hear of this device's presence. */
  readonly audience$: Observable<boolean>;
  /** Stored, so that waiting for someone who is away outlasts a reload. */
  readonly attempts$: Observable<JoinAttempt | null>;
  private readonly heard$ = new BehaviorSubject<readonly PeerPresence[]>([]);
  private readonly call$ = new BehaviorSubject<CallState | null>(null);
  private readonly presence$ = new BehaviorSubject<Presence | null>(null);
  private readonly lifetime = new Subscription();
  /** While this tab has the lead. */
  private term: Subscription | null = null;

  constructor(
    private readonly replica: Replica,
    records: Records,
    lockName: string,
    private readonly loadTransport: TransportLoader,
  ) {
    const joining = records.table<{ current: JoinAttempt | null }>('joining');
    replica.bus.handle('join.request', ({ attempt, invitation, patient }) =>
      joining.update(ONLY, { current: { attempt, invitation, patient } }),
    );
    replica.bus.handle('join.end', () => joining.update(ONLY, { current: null }));
    this.attempts$ = joining.rows$.pipe(
      map(() => joining.get(ONLY)?.current ?? null),
      distinctUntilChanged(),
    );
    const remote$ = combineLatest([of([]), ...replica.remotes.map(({ peers$ }) => peers$)]).pipe(
      map((all) => all.flat()),
    );
    this.audience$ = combineLatest([this.state$, remote$]).pipe(
      map(([{ connected }, remote]) => connected.length + remote.length > 0),
    );
    combineLatest([this.heard$, remote$, replica.checkouts.changes$]).subscribe(([direct, remote]) => {
      const peers = new Map(
        [...remote.filter(({ page }) => page), ...direct].map((peer) => [peer.peer, peer]),
      );
      this.peers$.next(
        Array.from(peers.values(), (peer) =>
          (peer.branch ?? MAIN_BRANCH) === replica.checkouts.of(peer.notebook) ? peer : { ...peer, page: '' },
        ),
      );
    });
    // Every tab keeps track, so that any of them can take over.
    replica.bus.events$.subscribe((event) => this.hear(event));
    const lead = new TabLead(lockName, {
      begin: () => this.lead(),
      end: () => this.standDown(),
      failed: (error) => replica.bus.report(error),
    });
    this.lifetime.add(() => {
      this.term?.unsubscribe();
      this.term = null;
      lead.close();
    });
  }

  /** What a tab that has just opened needs to be told. */
  briefing(): BusEvent[] {
    return this.term ? [{ type: 'network.call', state: this.call$.value }, ...this.reports()] : [];
  }

  close(): void {
    this.lifetime.unsubscribe();
  }

  private reports(): BusEvent[] {
    return [
      { type: 'network.state', state: this.state$.value },
      { type: 'network.presence', peers: this.heard$.value },
      ...this.replica.remotes.map((remote) => remote.report()),
    ];
  }

  private hear(event: BusEvent): void {
    if (event.type === 'network.call') this.call$.next(event.state);
    else if (event.type === 'presence.announce') this.presence$.next(event.presence);
    else if (this.term && isFromAnotherTab(event)) {
      // A tab that thaws may report before it learns that it was replaced, and the others will have believed it.
      if (event.type === 'network.stood down')
        for (const report of this.reports()) this.replica.bus.dispatch(report);
    } else if (event.type === 'network.state') this.state$.next(event.state);
    else if (event.type === 'network.presence') this.heard$.next(event.peers);
    else for (const remote of this.replica.remotes) remote.hear(event);
  }

  private standDown(): void {
    this.term?.unsubscribe();
    this.term = null;
    this.state$.next(NO_NETWORK);
    this.heard$.next([]);
    for (const remote of this.replica.remotes) remote.forget();
    this.replica.bus.dispatch({ type: 'network.stood down' });
  }

  private lead(): void {
    const { replica } = this;
    const term = (this.term = new Subscription());
    const sources = [
      replica.settings.values$,
      this.attempts$,
      replica.library.entries$,
      replica.membership.grants.rows$,
      replica.contacts.rows$,
      replica.invitations.rows$,
    ] as const;
    const setUp$ = combineLatest(sources).pipe(
      map(([{ offline, signalling, iceServers, relayOnly }, attempt]) => {
        const needed =
          attempt ||
          wantedPeers(replica).size ||
          replica.invitations.open().length ||
          replica.library.active().some(({ offered }) => offered);
        return offline ? null : needed ? JSON.stringify([signalling, iceServers, relayOnly]) : undefined;
      }),
      distinctUntilChanged(),
      switchMap((setUp) => (setUp === undefined ? timer(LINGER_MS).pipe(map(() => null)) : of(setUp))),
      startWith(null),
      distinctUntilChanged(),
    );
    term.add(
      setUp$
        .pipe(
          tap(() => {
            replica.bus.dispatch({ type: 'network.state', state: NO_NETWORK });
            replica.bus.dispatch({ type: 'network.presence', peers: [] });
          }),
          switchMap((setUp) => (setUp ? this.network() : EMPTY)),
        )
        .subscribe(),
    );
    for (const remote of replica.remotes) term.add(remote.run(this.presence$));
  }

  private network(): Observable<never> {
    const { replica, attempts$, presence$, call$ } = this;
    const { contacts } = replica;
    const routes$ = combineLatest([attempts$, contacts.rows$]).pipe(
      map(([attempt, all]) =>
        [attempt?.invitation, ...all.filter(({ id }) => contacts.isWelcome(id))].flatMap(
          (each) => each?.route ?? [],
        ),
      ),
      distinctUntilChanged(equalityDeep),
    );
    return defer(() => Promise.all([import('./network'), this.loadTransport()])).pipe(
      tap({
        error: () =>
          replica.bus.dispatch({
            type: 'network.state',
            state: { ...NO_NETWORK, signalling: 'unreachable' },
          }),
      }),
      retry({ delay: RELOAD_CODE_MS }),
      switchMap(
        ([{ runNetwork }, start]) =>
          new Observable<never>(() =>
            runNetwork(replica, start(replica, routes$), { attempts$, presence$, call$ }),
          ),
      ),
      catchError((error) => {
        // Editing goes on without a network.
        replica.bus.report(error);
        return EMPTY;
      }),
    );
  }
}
