import { BehaviorSubject, filter, Subject, type Observable } from 'rxjs';
import type { Action, BusEvent, EventOf } from './events';

type Handler<Event> = (action: Event) => void | Promise<void>;

/**
 * The one road for every change.
 *
 * - An action's handler has run by the time `dispatch` returns, so the action meets the very state that
 *   it was made for.
 * - Every subscriber sees every event, in one order. An event dispatched during a delivery waits its turn.
 * - A subscriber that throws stops nobody. A handler that throws becomes a `problem`.
 */
export class Bus {
  private readonly events = new Subject<BusEvent>();
  private readonly handlers = new Map<string, Handler<never>>();
  private readonly queue: BusEvent[] = [];
  private readonly running = new BehaviorSubject(0);
  private delivering = false;

  readonly events$: Observable<BusEvent> = this.events.asObservable();
  /** How many handlers are still at work. Their changes do not exist yet, so they cannot be saved yet. */
  readonly running$: Observable<number> = this.running.asObservable();

  dispatch(event: BusEvent): void {
    this.queue.push(event);
    if (this.delivering) {
      this.runHandler(event);
      return;
    }
    this.delivering = true;
    this.runHandler(event);
    // The iterator also reaches what subscribers append.
    for (const next of this.queue) this.events.next(next);
    this.queue.length = 0;
    this.delivering = false;
  }

  on<Type extends BusEvent['type']>(type: Type): Observable<EventOf<Type>> {
    return this.events.pipe(filter((event): event is EventOf<Type> => event.type === type));
  }

  handle<Type extends Action['type']>(type: Type, handler: Handler<EventOf<Type>>): void {
    if (this.handlers.has(type)) throw new Error(`${type} already has a handler`);
    this.handlers.set(type, handler);
  }

  /** Counts work that will end in a change as running, and reports its failure. */
  track(work: Promise<unknown>): void {
    this.running.next(this.running.value + 1);
    void work.catch((error) => this.report(error)).finally(() => this.running.next(this.running.value - 1));
  }

  report(error: unknown): void {
    this.dispatch({ type: 'problem', message: messageOf(error) });
  }

  private runHandler(event: BusEvent): void {
    try {
      const work = (this.handlers.get(event.type) as Handler<BusEvent> | undefined)?.(event);
      if (work) this.track(work);
    } catch (error) {
      // The user is told, and the events behind this one must still be delivered.
      this.report(error);
    }
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message || error.name : String(error);
}
