import { backOff, ConnectionError } from './transport';

/** A link that closes sooner than this counts as a failure, or a peer that keeps hanging up would be hammered. */
const STEADY_MS = 10_000;
const LONGEST_AFTER_WASTE_MS = 10 * 60_000;

/**
 * How long to wait before dialling one device again, in milliseconds. Asking for a device that is away costs one small
 * message. One that is there, but has no route or hangs up, costs both ends a connection, and is tried ever more rarely.
 */
export class Redial {
  private absences = 0;
  private wasted = 0;

  constructor(private readonly longestWhileAwayMs: number) {}

  afterFailure(error: unknown): number {
    const away = error instanceof ConnectionError && ['unreachable', 'signalling'].includes(error.failure);
    return away ? backOff(this.absences++, this.longestWhileAwayMs) : this.afterLink(0);
  }

  afterLink(lastedMs: number): number {
    if (lastedMs > STEADY_MS) [this.absences, this.wasted] = [0, 0];
    return backOff(this.wasted++, LONGEST_AFTER_WASTE_MS);
  }
}
