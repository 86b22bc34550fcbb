import type { Bus } from '../bus/bus';
import type { Records, Table } from '../storage/records';
import { type Device } from './device';
import { founderOf, grantStatement, issuerOf, type CheckedGrant, type Grant, type Role } from './grant';
import { admissible, checkedGrants } from './passed-grants';
import type { PeerId } from './peer-id';
import { rosterOf, type Member, type Roster } from './roster';

export type MemberAction =
  | {
      readonly type: 'member.change';
      readonly notebook: string;
      readonly member: PeerId;
      readonly role: Role | 'removed';
    }
  | { readonly type: 'member.leave'; readonly notebook: string };

declare module '../bus/events' {
  interface Actions {
    members: MemberAction;
  }
}

/** From one issuer for one notebook, so that no member can fill another's disk with them. */
export const MAX_GRANTS = 500;

/** Who belongs to which notebook. Only grants whose signature has been checked are stored. */
export class Membership {
  readonly grants: Table<CheckedGrant>;
  private readonly rosters = new Map<string, Roster>();

  constructor(
    bus: Bus,
    records: Records,
    private readonly device: Device,
  ) {
    this.grants = records.table('grants');
    this.grants.rows$.subscribe(() => this.rosters.clear());
    bus.handle('member.change', ({ notebook, member, role }) => this.change(notebook, member, role));
    bus.handle('member.leave', ({ notebook }) => {
      if (founderOf(notebook) === device.id)
        throw new Error('The device that made a notebook cannot leave it.');
      return this.issue(notebook, device.id, 'removed', '');
    });
  }

  roleOf(notebook: string, peer: PeerId = this.device.id): Role | null {
    return this.roster(notebook).members.get(peer)?.role ?? null;
  }

  grantsOf(notebook: string): CheckedGrant[] {
    return this.grants.all().filter((grant) => grant.notebook === notebook);
  }

  membersOf(notebook: string): Member[] {
    return [...this.roster(notebook).members.values()];
  }

  /** Whether this device's word on a member would count. */
  mayChange(notebook: string, member: PeerId): boolean {
    const { ranks } = this.roster(notebook);
    return (
      this.roleOf(notebook) === 'owner' &&
      (ranks.get(this.device.id) ?? Infinity) < (ranks.get(member) ?? Infinity)
    );
  }

  /** How a device that once belonged came not to. */
  departureOf(notebook: string, peer: PeerId = this.device.id): 'left' | 'removed' | null {
    const own = this.roleOf(notebook, peer)
      ? []
      : this.grantsOf(notebook).filter(({ member }) => member === peer);
    const last = own.toSorted((a, b) => b.serial - a.serial)[0];
    return !last ? null : issuerOf(last) === peer ? 'left' : 'removed';
  }

  async admit(notebook: string, member: PeerId, role: Role, name: string): Promise<void> {
    if (!this.mayChange(notebook, member)) throw new Error('Only an owner of a notebook can let people in.');
    await this.issue(notebook, member, role, name);
  }

  /** `signer` is this device, or the account that it is signed in to. */
  async issue(
    notebook: string,
    member: PeerId,
    role: Grant['role'],
    name: string,
    signer = this.device,
  ): Promise<void> {
    const earlier = this.grantsOf(notebook).filter((grant) => grant.member === member && this.counts(grant));
    const terms = {
      notebook,
      member,
      role,
      name,
      serial: Math.max(0, ...earlier.map(({ serial }) => serial)) + 1,
    };
    const signature = await signer.sign(grantStatement(terms));
    this.keep({ ...terms, issuerKey: signer.publicKey, signature, issuer: signer.id });
  }

  /** Takes in grants that a peer passed on. Throws, and keeps none, if a signature is false. */
  async accept(notebook: string, offered: readonly Grant[]): Promise<void> {
    const news = await checkedGrants(notebook, this.grantsOf(notebook), offered);
    for (const grant of admissible(notebook, this.grantsOf(notebook), news)) this.keep(grant);
  }

  /** The grants of an owner stop counting with it, so those whom it let in are first let in anew. */
  private async change(notebook: string, member: PeerId, role: Role | 'removed'): Promise<void> {
    if (!this.mayChange(notebook, member))
      throw new Error(
        'Only an owner can do that, and for another owner only one who was an owner before them.',
      );
    const before = this.roster(notebook).members;
    const name = before.get(member)?.grant?.name ?? '';
    const trial = {
      notebook,
      member,
      role,
      name,
      serial: Infinity,
      issuerKey: '',
      signature: '',
      issuer: this.device.id,
    };
    const after = rosterOf(notebook, [...this.grantsOf(notebook), trial]).members;
    for (const id of new Set([...before.keys(), ...after.keys()])) {
      const was = before.get(id);
      if (id === member || was?.role === after.get(id)?.role || was?.grant?.role === 'device') continue;
      await this.issue(notebook, id, was?.role ?? 'removed', was?.grant?.name ?? '');
    }
    await this.issue(notebook, member, role, name);
  }

  private counts(grant: CheckedGrant): boolean {
    return (
      this.roster(grant.notebook).ranks.has(issuerOf(grant)) ||
      [grant.member, this.device.id].includes(issuerOf(grant))
    );
  }

  private roster(notebook: string): Roster {
    let roster = this.rosters.get(notebook);
    if (!roster) this.rosters.set(notebook, (roster = rosterOf(notebook, this.grantsOf(notebook))));
    return roster;
  }

  private keep(grant: CheckedGrant): void {
    const issuer = issuerOf(grant);
    const key = [
      grant.notebook,
      grant.member,
      ...(issuer === founderOf(grant.notebook) ? [] : [issuer]),
    ].join('/');
    const old = this.grants.get(key);
    if (
      old
        ? old.serial >= grant.serial
        : this.grantsOf(grant.notebook).filter((each) => issuerOf(each) === issuer).length >= MAX_GRANTS
    )
      return;
    this.grants.update(key, grant);
    // The table tells its subscribers only when the bus gets to it.
    this.rosters.clear();
  }
}
