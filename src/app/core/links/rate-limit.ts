/** So many in any window of time, counted in fixed windows. */
export class RateLimit {
  private start = -Infinity;
  private used = 0;

  constructor(
    private readonly most: number,
    private readonly windowMs: number,
  ) {}

  allows(amount = 1): boolean {
    const now = performance.now();
    if (now - this.start > this.windowMs) [this.start, this.used] = [now, 0];
    return (this.used += amount) <= this.most;
  }
}
