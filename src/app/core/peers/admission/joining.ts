import { BehaviorSubject, type Observable, type Subscription } from 'rxjs';
import { isOwnDevice } from '../../identity/contacts';
import type { PeerId } from '../../identity/peer-id';
import type { Link } from '../../links/link';
import type { Message } from '../../links/messages';
import { Redial } from '../../links/redial';
import type { Switchboard } from '../../links/switchboard';
import { ConnectionError } from '../../links/transport';
import type { JoinAttempt, JoinFailure, JoinProgress } from '../state/network-state';
import type { Replica } from '../state/replica';
import { isPairing } from './invite-link';

const TRIES = 3;
const LONGEST_WAIT_MS = 5000;

/** The newcomer's side of joining: one attempt at a time. */
export class Joining {
  private readonly progress = new BehaviorSubject<JoinProgress | null>(null);
  private current: JoinAttempt | null = null;
  private asked: Link | null = null;
  readonly progress$: Observable<JoinProgress | null> = this.progress.asObservable();

  constructor(
    private readonly replica: Replica,
    private readonly switchboard: Switchboard,
    lifetime: Subscription,
    attempts$: Observable<JoinAttempt | null>,
  ) {
    switchboard.opened$.subscribe((link) => {
      link.on('welcome', (message) => this.welcomed(link, message));
      link.on('paired', () => {
        if (!this.current || !this.isCalling(link.peer) || !isPairing(this.current.invitation)) return;
        replica.contacts.setPaired(link.peer, true);
        this.succeed(null);
      });
      link.on('refusal', ({ reason }) => {
        if (this.isCalling(link.peer)) this.fail(reason);
      });
    });
    lifetime.add(
      attempts$.subscribe((attempt) => {
        if (this.current) this.asked?.send({ type: 'withdraw' });
        this.current = attempt;
        this.asked = null;
        this.progress.next(attempt && { attempt: attempt.attempt, phase: 'connecting' });
        if (attempt) void this.ask(attempt);
      }),
    );
    lifetime.add(() => (this.current = null));
  }

  isCalling(peer: PeerId): boolean {
    return this.current?.invitation.peer === peer;
  }

  /** Asks again over each new link, so that the request outlives a reload. With a link it waits for as long as it takes. */
  private async ask(attempt: JoinAttempt): Promise<void> {
    const { peer, notebook, secret } = attempt.invitation;
    const redial = new Redial(LONGEST_WAIT_MS);
    for (let tries = 0; this.current === attempt; tries++) {
      let delay: number;
      if (!secret && tries === TRIES) return this.fail('dropped');
      try {
        const link = await this.switchboard.connect(peer);
        if (this.current !== attempt) return;
        const { name, colour } = this.replica.settings.values;
        this.asked = link;
        link.send({ type: 'join', notebook, secret, name, colour });
        this.progress.next({ attempt: attempt.attempt, phase: 'waiting' });
        const since = performance.now();
        await link.wire.closed;
        delay = redial.afterLink(performance.now() - since);
      } catch (error) {
        // Shown to the user, with its cause.
        const failure = error instanceof ConnectionError && (secret || !tries) ? error.failure : 'dropped';
        const passing =
          failure === 'unreachable' ||
          failure === 'dropped' ||
          (failure === 'signalling' && (tries > 0 || !!attempt.patient));
        if (this.current !== attempt) return;
        if (!secret || !passing) return this.fail(failure);
        this.progress.next({ attempt: attempt.attempt, phase: 'away' });
        delay = redial.afterFailure(error);
      }
      if (secret) await new Promise((resolve) => setTimeout(resolve, delay));
    }
  }

  private async welcomed(link: Link, { notebook, name, grants }: Message<'welcome'>): Promise<void> {
    const { current } = this;
    const { membership, library, contacts } = this.replica;
    const asked =
      !!current &&
      this.isCalling(link.peer) &&
      !isPairing(current.invitation) &&
      (current.invitation.notebook ?? notebook) === notebook;
    // Nobody but the user's own devices can put a notebook on this one unasked.
    if (!asked && !isOwnDevice(contacts.get(link.peer))) return;
    await membership.accept(notebook, grants);
    const granted = membership.roleOf(notebook) && membership.roleOf(notebook, link.peer);
    if (asked && !granted) throw new Error('A welcome lacks a grant.');
    if (granted && (asked || !(library.get(notebook) || library.wasErased(notebook))))
      library.add(notebook, name);
    if (asked && this.current === current) this.succeed(notebook);
  }

  private succeed(notebook: string | null): void {
    const { current } = this;
    this.current = null;
    if (!current) return;
    const { peer, route } = current.invitation;
    if (route) this.replica.contacts.update(peer, { route });
    this.progress.next({ attempt: current.attempt, phase: 'joined', notebook });
  }

  private fail(failure: JoinFailure): void {
    const { current } = this;
    this.current = null;
    if (current) this.progress.next({ attempt: current.attempt, phase: 'failed', failure });
  }
}
