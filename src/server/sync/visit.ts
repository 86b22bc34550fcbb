import { randomId } from '../../app/core/bytes/ids';
import { sizeLabel } from '../../app/core/bytes/size-label';
import { mayWrite } from '../../app/core/identity/grant';
import { admissible, checkedGrants, evidenceIn } from '../../app/core/identity/passed-grants';
import { rosterOf } from '../../app/core/identity/roster';
import { withBytes } from '../../app/core/links/packets';
import {
  MAX_PRESENCE_BYTES,
  Refusal,
  type Reply,
  type Request,
  type RequestType,
} from '../../app/core/servers/protocol';
import { alertAccount, type Context } from '../base/context';
import type { Guest, Room, Rooms } from './rooms';

export const LIMITS = { notebooks: 1000, grants: 2000, keys: 1000 };
/** Entries up to this size are passed on at once. Of larger ones, members are told when they are stored. */
const LIVE_BYTES = 200_000;
/** What a socket may write before its account's use is counted again, and so by how much it can overshoot. */
const ALLOWANCE_BYTES = 2_000_000;
/** Counted against the quota for each entry and blob, so that many tiny ones are not free. */
const ROW_BYTES = 100;
/** Devices send no file into the last of a quota, so that text goes on syncing: this much, or a twentieth of it. */
const SPARED_BYTES = 20_000_000;

export type Answer<Type extends RequestType> = Reply<Type> & { readonly bytes?: readonly Uint8Array[] };
type Handlers = {
  [Type in RequestType]: (request: Request<Type>, bytes: Uint8Array) => Promise<Answer<Type>>;
};

/** What one signed-in socket may do. Every request about a notebook is checked against its signed grants. */
export class Visit implements Guest, Handlers {
  readonly id = randomId();
  private readonly entered = new Map<string, Room>();
  private allowance = 0;
  private ended = false;

  constructor(
    private readonly context: Context,
    private readonly rooms: Rooms,
    readonly account: string,
    readonly deliver: (packet: Uint8Array) => void,
  ) {}

  async list(): Promise<Answer<'list'>> {
    return { notebooks: await this.context.store.notebooks.listOf(this.account) };
  }

  async open({ notebook, grants: offered, witness }: Request<'open'>): Promise<Answer<'open'>> {
    const { account, context } = this;
    const { notebooks, log } = context.store;
    const [known, list] = [await notebooks.grantsOf(notebook), await notebooks.listOf(account)];
    const news = admissible(
      notebook,
      known,
      await checkedGrants(notebook, known, offered).catch(() =>
        Promise.reject(new Refusal(403, 'A grant is forged.')),
      ),
    ).filter(
      (grant) =>
        !known.some(
          (old) => old.member === grant.member && old.issuer === grant.issuer && old.serial >= grant.serial,
        ),
    );
    const all = [...known, ...news];
    const [was, is] = [known, all].map((grants) => rosterOf(notebook, grants).members.has(account));
    const kept = list.find((each) => each.notebook === notebook)?.kept;
    // The same answer whether or not the notebook is here.
    if (!was && !is && kept === undefined)
      throw new Refusal(403, 'This account is not a member of that notebook.');
    if (all.length > LIMITS.grants || (kept === undefined && list.length >= LIMITS.notebooks))
      throw new Refusal(413, 'There are more members or notebooks than this server allows.');
    if ((was || is) && news.length) await notebooks.addGrants(news);
    if (is && !kept) await notebooks.keep(account, notebook).then(() => alertAccount(context, account));
    if (this.ended) throw new Refusal(401, 'You are not signed in.');

    const room = this.rooms.enter(this, notebook);
    this.entered.set(notebook, room);
    await Promise.all([room.load(), context.hub.settled(), this.allowance || this.recount(0)]);
    if (((was || is) && news.length) || (is && !kept)) room.announceChange();
    if (!room.roster.members.has(account)) {
      this.leave(notebook);
      return {
        member: false,
        grants: evidenceIn(room.grants, account),
        generation: '',
        intact: true,
        keys: [],
        accounts: [],
      };
    }
    return {
      member: true,
      grants: [...room.grants],
      ...(await log.stateOf(notebook, witness)),
      ...(await notebooks.keysFor(account, notebook, [...room.roster.members.keys()])),
    };
  }

  async drop({ notebook }: Request<'drop'>): Promise<Answer<'drop'>> {
    const { notebooks } = this.context.store;
    if (!(await notebooks.listOf(this.account)).some((each) => each.notebook === notebook))
      throw new Refusal(403, 'This account does not keep that notebook.');
    this.leave(notebook);
    await notebooks.drop(this.account, notebook);
    alertAccount(this.context, this.account);
    return {};
  }

  async keys(request: Request<'keys'>): Promise<Answer<'keys'>> {
    const room = this.roomFor(request.notebook, true);
    const envelopes = request.envelopes.filter(({ account }) => room.roster.members.has(account));
    if (!(await this.context.store.notebooks.addKeys({ ...request, envelopes }, LIMITS.keys)))
      throw new Refusal(413, 'The notebook has more keys than this server allows.');
    room.announceChange();
    return {};
  }

  async append({ notebook, entries }: Request<'append'>, bytes: Uint8Array): Promise<Answer<'append'>> {
    const room = this.roomFor(notebook, true);
    if (!entries.length || entries.reduce((sum, { size }) => sum + size, 0) !== bytes.length)
      throw new Refusal(400, 'The entries do not add up.');
    const cost = bytes.length + ROW_BYTES * entries.length;
    if ((this.allowance -= cost) < 0) await this.recount(cost);
    if (bytes.length <= LIVE_BYTES) room.relay(this, { type: 'live', notebook, entries }, bytes);
    const witness = await this.context.store.log.append(notebook, withBytes(entries, bytes));
    if (bytes.length > LIVE_BYTES) room.relay(this, { type: 'live', notebook, entries: [] });
    return witness;
  }

  async read({ notebook, after }: Request<'read'>): Promise<Answer<'read'>> {
    this.roomFor(notebook, false);
    const { entries, more } = await this.context.store.log.read(notebook, after);
    return {
      more,
      entries: entries.map(({ seq, stamp, slot, bytes }) => ({ seq, stamp, slot, size: bytes.length })),
      bytes: entries.map(({ bytes }) => bytes),
    };
  }

  async refuse({ notebook, seq, name }: Request<'refuse'>): Promise<Answer<'refuse'>> {
    const [room, { log, blobs }] = [this.roomFor(notebook, true), this.context.store];
    if (name) await blobs.forget(notebook, name);
    if (name || (await log.refuse(notebook, seq ?? 0))) room.announceChange();
    return {};
  }

  async lacking({ notebook, names }: Request<'lacking'>): Promise<Answer<'lacking'>> {
    this.roomFor(notebook, false);
    return { names: await this.context.store.blobs.lacking(notebook, names) };
  }

  async put({ notebook, name }: Request<'put'>, bytes: Uint8Array): Promise<Answer<'put'>> {
    const room = this.roomFor(notebook, true);
    if ((this.allowance -= bytes.length + ROW_BYTES) < 0) await this.recount(bytes.length + ROW_BYTES);
    await this.context.store.blobs.put(notebook, name, bytes);
    room.relay(this, { type: 'live', notebook, entries: [] });
    return {};
  }

  async get({ notebook, name }: Request<'get'>): Promise<Answer<'get'>> {
    this.roomFor(notebook, false);
    return { bytes: [await this.context.store.blobs.get(notebook, name)] };
  }

  async remove({ notebook, names }: Request<'remove'>): Promise<Answer<'remove'>> {
    const room = this.roomFor(notebook, true);
    for (const name of names) await this.context.store.blobs.forget(notebook, name);
    room.announceChange();
    return {};
  }

  async room(): Promise<Answer<'room'>> {
    const { options, store } = this.context;
    const spared = Math.min(SPARED_BYTES, options.quota / 20);
    return { room: Math.max(0, options.quota - spared - (await store.notebooks.usageOf(this.account))) };
  }

  async say({ notebook }: Request<'say'>, bytes: Uint8Array): Promise<Answer<'say'>> {
    const room = this.roomFor(notebook, false);
    if (bytes.length > MAX_PRESENCE_BYTES) throw new Refusal(413, 'That is more than presence may hold.');
    room.relay(this, { type: 'said', notebook, from: this.id }, bytes);
    return {};
  }

  /** Leaves the notebooks that the account no longer keeps. */
  async review(): Promise<void> {
    for (const { notebook, kept } of (await this.list()).notebooks) if (!kept) this.leave(notebook);
  }

  end(): void {
    this.ended = true;
    for (const notebook of this.entered.keys()) this.leave(notebook);
  }

  private leave(notebook: string): void {
    const room = this.entered.get(notebook);
    if (room && this.entered.delete(notebook)) this.rooms.leave(this, room);
  }

  private roomFor(notebook: string, writing: boolean): Room {
    const room = this.entered.get(notebook);
    const role = room?.roster.members.get(this.account)?.role ?? null;
    if (!room || !role) throw new Refusal(403, 'This account is not a member of that notebook.');
    if (writing && !mayWrite(role)) throw new Refusal(403, 'A viewer cannot change a notebook.');
    return room;
  }

  /** Throws if the account has no room for so much. */
  private async recount(wanted: number): Promise<void> {
    const { options, store } = this.context;
    const left = options.quota - (await store.notebooks.usageOf(this.account));
    if (wanted && left < wanted)
      throw new Refusal(
        413,
        `Your account has ${sizeLabel(Math.max(0, left))} of its ${sizeLabel(options.quota)} left on this server, and the next change needs ${sizeLabel(wanted)}. Your notes are safe on this device. Deleting files or large pages forever makes room.`,
      );
    this.allowance = Math.min(ALLOWANCE_BYTES, left - wanted);
  }
}
