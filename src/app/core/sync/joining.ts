import { BehaviorSubject, type Observable, type Subscription } from 'rxjs';
import type { EventOf } from '../bus/events';
import type { PeerId } from '../identity/peer-id';
import type { Link } from './link';
import type { Message } from './messages';
import type { JoinFailure, JoinProgress } from './network-state';
import type { Replica } from './replica';
import type { Switchboard } from './switchboard';
import { ConnectionError } from './transport';

export type JoinAttempt = EventOf<'join.request'>;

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
  }

  isCalling(peer: PeerId): boolean {
    return this.current?.invitation.peer === peer;
  }

  /** Asks again over each new link, so that the request outlives a reload on the owner's side. */
  private async ask(attempt: JoinAttempt): Promise<void> {
    const { peer, notebook } = attempt.invitation;
    for (let tries = 0; tries < 3; tries++) {
      try {
        const link = await this.switchboard.connect(peer);
        if (this.current !== attempt) return;
        const { name, colour } = this.replica.settings.values;
        this.asked = link;
        link.send({ type: 'join', notebook, name, colour });
        this.progress.next({ attempt: attempt.attempt, phase: 'waiting' });
        await link.wire.closed;
        if (this.current !== attempt) return;
      } catch (error) {
        // Shown to the user, with its cause.
        if (this.current === attempt)
          this.fail(error instanceof ConnectionError && !tries ? error.failure : 'dropped');
        return;
      }
    }
    this.fail('dropped');
  }

  private async welcomed(link: Link, { notebook, name, grants }: Message<'welcome'>): Promise<void> {
    const { current } = this;
    // Nobody can put a notebook on this device unasked.
    if (!current || !this.isCalling(link.peer) || (current.invitation.notebook ?? notebook) !== notebook)
      return;
    const { membership, library } = this.replica;
    await membership.accept(notebook, grants);
    if (!membership.roleOf(notebook) || !membership.roleOf(notebook, link.peer))
      throw new Error('A welcome lacks a grant.');
    library.add(notebook, name);
    if (this.current !== current) return;
    this.current = null;
    this.progress.next({ attempt: current.attempt, phase: 'joined', notebook });
  }

  private fail(failure: JoinFailure): void {
    const { current } = this;
    this.current = null;
    if (current) this.progress.next({ attempt: current.attempt, phase: 'failed', failure });
  }
}
