import type { CheckedGrant } from '../../app/core/identity/grant';
import { rosterOf, type Roster } from '../../app/core/identity/roster';
import { encodePacket } from '../../app/core/links/packets';
import type { Push } from '../../app/core/servers/protocol';
import type { Context } from '../base/context';

export interface Guest {
  /** 16 characters, and different for every socket. */
  readonly id: string;
  readonly account: string;
  deliver(packet: Uint8Array): void;
}

const ID_LENGTH = 16;
/** In case word of a change was lost between instances. */
const REFRESH_MS = 30_000;

/** The sockets on this instance that have a notebook open, and who may be among them. */
export class Room {
  readonly guests = new Set<Guest>();
  grants: readonly CheckedGrant[] = [];
  roster: Roster;
  private readonly subscriptions: (() => void)[];
  private loading: Promise<void> = Promise.resolve();

  constructor(
    private readonly context: Context,
    readonly notebook: string,
  ) {
    const { hub } = context;
    this.roster = rosterOf(notebook, []);
    // If the database is away, the roles stay as they were until it is back.
    const timer = setInterval(
      () => this.load().catch(() => undefined),
      REFRESH_MS * (0.8 + Math.random() * 0.4),
    );
    const changed = encodePacket({ type: 'changed', notebook } satisfies Push);
    this.subscriptions = [
      () => clearInterval(timer),
      hub.subscribe(`room.${notebook}`, (data) => {
        const [from, packet] = [
          String.fromCharCode(...data.subarray(0, ID_LENGTH)),
          data.subarray(ID_LENGTH),
        ];
        for (const guest of this.guests)
          if (guest.id !== from && this.roster.members.has(guest.account)) guest.deliver(packet);
      }),
      hub.subscribe(
        `changed.${notebook}`,
        () =>
          void this.load()
            .catch(() => undefined)
            .then(() => this.guests.forEach((guest) => guest.deliver(changed))),
      ),
    ];
  }

  /** In turn, so that an older reading never replaces a newer one. */
  load(): Promise<void> {
    const loaded = this.loading.then(async () => {
      this.grants = await this.context.store.notebooks.grantsOf(this.notebook);
      this.roster = rosterOf(this.notebook, this.grants);
    });
    this.loading = loaded.catch(() => undefined);
    return loaded;
  }

  /** To every other member's socket, on every instance. */
  relay(from: Guest, push: Push, bytes: Uint8Array = new Uint8Array()): void {
    this.context.hub.publish(
      `room.${this.notebook}`,
      Buffer.concat([Buffer.from(from.id), encodePacket(push, bytes)]),
    );
  }

  /** Its grants, its keys or its log's generation. */
  announceChange(): void {
    this.context.hub.publish(`changed.${this.notebook}`, new Uint8Array());
  }

  close(): void {
    for (const unsubscribe of this.subscriptions) unsubscribe();
  }
}

export class Rooms {
  private readonly rooms = new Map<string, Room>();

  constructor(private readonly context: Context) {}

  enter(guest: Guest, notebook: string): Room {
    const room = this.rooms.get(notebook) ?? new Room(this.context, notebook);
    this.rooms.set(notebook, room);
    room.guests.add(guest);
    return room;
  }

  leave(guest: Guest, room: Room): void {
    if (!room.guests.delete(guest)) return;
    room.relay(guest, { type: 'said', notebook: room.notebook, from: guest.id });
    if (!room.guests.size && this.rooms.delete(room.notebook)) room.close();
  }
}
