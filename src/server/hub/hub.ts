/** Returns an answer for whoever asked, if anyone did. */
export type Listener = (data: Uint8Array) => string | void;

/** Carries messages between all instances, at most once. Subjects hold only letters, digits, hyphens and dots. */
export interface Hub {
  readonly isHealthy: boolean;
  publish(subject: string, data: Uint8Array): void;
  /** One listener's answer, or null if nobody listens. */
  ask(subject: string, data: Uint8Array): Promise<string | null>;
  /** Gives the function that ends it. */
  subscribe(subject: string, listener: Listener): () => void;
  /** Resolves once other instances can reach the subscriptions made so far. */
  settled(): Promise<void>;
  close(): Promise<void>;
}

/** For one instance alone. */
export class LocalHub implements Hub {
  readonly isHealthy = true;
  private readonly listeners = new Map<string, Set<Listener>>();

  publish(subject: string, data: Uint8Array): void {
    for (const listener of [...(this.listeners.get(subject) ?? [])]) listener(data);
  }

  async ask(subject: string, data: Uint8Array): Promise<string | null> {
    const [listener] = this.listeners.get(subject) ?? [];
    return listener ? (listener(data) ?? '') : null;
  }

  subscribe(subject: string, listener: Listener): () => void {
    const listeners = (this.listeners.get(subject) ?? new Set<Listener>()).add(listener);
    this.listeners.set(subject, listeners);
    return () => void (listeners.delete(listener) && !listeners.size && this.listeners.delete(subject));
  }

  settled = (): Promise<void> => Promise.resolve();
  close = this.settled;
}
