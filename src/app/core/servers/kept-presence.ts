import { distinctUntilChanged, interval, merge, Observable, Subject, withLatestFrom } from 'rxjs';
import * as v from 'valibot';
import { PeerIdSchema } from '../identity/grant';
import { PresenceSchema, profile } from '../links/messages';
import type { PeerPresence, Presence } from '../peers/state/network-state';
import type { Keeping } from './keeping';
import { utf8 } from './sealing';

const SaidSchema = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({ peer: PeerIdSchema, ...profile, presence: v.nullable(PresenceSchema) }),
);
const [REPEAT_MS, FORGET_MS] = [15_000, 40_000];

/** Who is where in a notebook, sealed and passed on by the server. Someone who is connected but elsewhere has no page. */
export function presenceThrough(
  { replica, socket, notebook, keyring }: Keeping,
  own$: Observable<Presence | null>,
): Observable<PeerPresence[]> {
  const { device, settings, membership } = replica;
  return new Observable((subscriber) => {
    const heard = new Map<string, { at: number; presence: PeerPresence }>();
    const greetings$ = new Subject<void>();
    const publish = (): void => {
      for (const [from, { at }] of heard) if (performance.now() - at > FORGET_MS) heard.delete(from);
      subscriber.next(Array.from(heard.values(), ({ presence }) => presence));
    };
    const hear = async (from: string, bytes: Uint8Array): Promise<void> => {
      const plain = bytes.length ? await keyring.open('presence', bytes) : null;
      const said = plain && v.parse(SaidSchema, new TextDecoder().decode(plain));
      if (said && !heard.has(from)) greetings$.next();
      if (!said || said.peer === device.id || !membership.roleOf(notebook, said.peer)) heard.delete(from);
      else
        heard.set(from, {
          at: performance.now(),
          presence: {
            page: '',
            selection: null,
            ...said.presence,
            notebook,
            peer: said.peer,
            name: said.name,
            colour: said.colour,
          },
        });
      publish();
    };
    const say = async (own: Presence | null): Promise<void> => {
      const { name, colour } = settings.values;
      const said = { peer: device.id, name, colour, presence: own?.notebook === notebook ? own : null };
      await socket.ask('say', { notebook }, await keyring.seal('presence', utf8(JSON.stringify(said))));
    };
    // Presence that cannot be sent or read just now is said again soon.
    const quietly = (): void => undefined;
    const moves$ = own$.pipe(
      distinctUntilChanged((a, b) => a?.notebook !== notebook && b?.notebook !== notebook),
    );
    const subscription = socket.pushes$.subscribe(
      (push) =>
        push.type === 'said' && push.notebook === notebook && void hear(push.from, push.bytes).catch(quietly),
    );
    subscription.add(
      merge(moves$, greetings$, interval(REPEAT_MS))
        .pipe(withLatestFrom(own$))
        .subscribe(([, own]) => void say(own).catch(quietly)),
    );
    subscription.add(interval(REPEAT_MS).subscribe(publish));
    publish();
    return subscription;
  });
}
