import { fromEvent, interval, merge, Subscription } from 'rxjs';

const TICK_MS = 750;
/** Counted in questions and not by the clock, so that a tab that was frozen itself accuses nobody. */
const UNANSWERED_TO_TAKE_OVER = 3;
/** A hidden tab asks only at every so many ticks. */
const HIDDEN_TICKS = 10;
const [QUESTION, ANSWER, FROZEN] = ['anyone?', 'here', 'frozen'];

export interface Duty {
  begin(): void;
  /** Another tab has taken over. This one may be asked to begin again later. */
  end(): void;
  failed(error: unknown): void;
}

/**
 * Gives one tab the lead: the one that holds a Web Lock. A frozen tab keeps its locks, so the others keep asking
 * whether the leader is there, and steal the lock when it stays silent or says that it is frozen. The loser learns that as soon as it runs again.
 *
 * Every tab also shares a second lock, which says that it answers and stands down. One of a version that does neither
 * is left alone, because it would go on beside its successor.
 */
export class TabLead {
  private readonly channel: BroadcastChannel;
  private readonly lifetime = new Subscription();
  /** Withdraws this tab's request, or releases the lock. */
  private claim = new AbortController();
  private leading = false;
  private unanswered = 0;
  /** Chromium stops the timers and sockets of a frozen tab, but still hands it messages from other tabs. */
  private frozen = false;

  constructor(
    private readonly name: string,
    private readonly duty: Duty,
  ) {
    this.channel = new BroadcastChannel(name);
    this.channel.onmessage = ({ data }) => this.hear(data);
    this.lifetime.add(
      merge(fromEvent(document, 'freeze'), fromEvent(document, 'resume')).subscribe(
        ({ type }) => (this.frozen = type === 'freeze'),
      ),
    );
    let ticks = 0;
    this.lifetime.add(
      merge(interval(TICK_MS), fromEvent(document, 'visibilitychange')).subscribe((reason) => {
        // Someone who flips between tabs must not hurry the count.
        if (this.leading || (reason instanceof Event && this.unanswered)) return;
        if (!document.hidden || ++ticks % HIDDEN_TICKS === 0) this.ask();
      }),
    );
    this.request(false);
  }

  close(): void {
    this.lifetime.unsubscribe();
    this.claim.abort();
    this.channel.close();
  }

  private get yielding(): string {
    return `${this.name}.yields`;
  }

  private hear(message: unknown): void {
    if (message === ANSWER) this.unanswered = 0;
    else if (message === QUESTION && this.leading) this.channel.postMessage(this.frozen ? FROZEN : ANSWER);
    else if (message === FROZEN && this.unanswered && !this.frozen) this.giveUp();
  }

  private ask(): void {
    this.channel.postMessage(QUESTION);
    if (this.unanswered++ >= UNANSWERED_TO_TAKE_OVER) this.giveUp();
  }

  private giveUp(): void {
    // The next question leads here again.
    this.takeOver().catch(() => undefined);
  }

  private async takeOver(): Promise<void> {
    const { held = [] } = await navigator.locks.query();
    const leader = held.find(({ name }) => name === this.name)?.clientId;
    const yields = held.some(({ name, clientId }) => name === this.yielding && clientId === leader);
    // An answer may have come meanwhile.
    if (yields && this.unanswered && !this.leading && !this.lifetime.closed) this.request(true);
  }

  private request(steal: boolean): void {
    this.claim.abort();
    const claim = (this.claim = new AbortController());
    const { signal } = claim;
    const released = new Promise((resolve) => signal.addEventListener('abort', resolve));
    this.unanswered = 0;
    const hold = async (): Promise<unknown> => {
      if (signal.aborted) return;
      this.leading = true;
      this.channel.postMessage(ANSWER);
      this.duty.begin();
      return released;
    };
    // The second lock comes first, since a tab can be given the lead while it is frozen.
    navigator.locks
      .request(this.yielding, { mode: 'shared', signal }, () =>
        navigator.locks.request(this.name, steal ? { steal } : { signal }, hold),
      )
      .catch((error: unknown) => {
        // This tab withdrew its own request, or lost the lock and waits for it again, or tells the user.
        if (signal.aborted) return;
        if (!(error instanceof DOMException && error.name === 'AbortError')) return this.duty.failed(error);
        if (this.leading) this.duty.end();
        this.leading = false;
        this.request(false);
      });
  }
}
