import { setIfUndefined } from 'lib0/map';
import { founderOf, issuerOf, type CheckedGrant, type Role } from './grant';
import type { PeerId } from './peer-id';

export interface Member {
  readonly id: PeerId;
  readonly role: Role;
  /** The grant that holds. Null for the founder. */
  readonly grant: CheckedGrant | null;
}

export interface Roster {
  readonly members: ReadonlyMap<PeerId, Member>;
  /** For each owner, how many owners lie between it and the founder. One who has left keeps its rank. */
  readonly ranks: ReadonlyMap<PeerId, number>;
}

/** A revocation wins a tie. */
function latest(grants: readonly CheckedGrant[]): CheckedGrant | undefined {
  const weight = ({ role }: CheckedGrant): number => Number(role === 'removed');
  return grants.toSorted(
    (a, b) => b.serial - a.serial || weight(b) - weight(a) || (a.signature < b.signature ? -1 : 1),
  )[0];
}

/**
 * Who has which role, from a set of grants. It depends on no order and no clock, so someone who has been
 * removed gains nothing by signing grants dated earlier: a grant counts only while its issuer is an owner.
 *
 * 1. Owners are found rank by rank from the founder, so only those of an earlier rank can unmake one.
 * 2. Editors and viewers have the latest word of any owner.
 * 3. Those of whom no owner has spoken may be devices of an editor or a viewer.
 */
export function rosterOf(notebook: string, grants: readonly CheckedGrant[]): Roster {
  const founder = founderOf(notebook);
  const about = new Map<PeerId, CheckedGrant[]>();
  for (const grant of grants)
    if (grant.member !== founder) setIfUndefined(about, grant.member, (): CheckedGrant[] => []).push(grant);
  const members = new Map<PeerId, Member>([[founder, { id: founder, role: 'owner', grant: null }]]);
  const ranks = new Map([[founder, 0]]);
  const word = (id: PeerId, from: { has(issuer: PeerId): boolean }): CheckedGrant | undefined =>
    latest((about.get(id) ?? []).filter((grant) => issuerOf(grant) !== id && from.has(issuerOf(grant))));
  const enrol = (grant: CheckedGrant, role: Role): void => {
    const { member: id, serial } = grant;
    const left = about
      .get(id)
      ?.some((each) => issuerOf(each) === id && each.role === 'removed' && each.serial >= serial);
    if (!left && (grant.role !== 'device' || members.has(issuerOf(grant))))
      members.set(id, { id, role, grant });
    about.delete(id);
  };

  for (let rank = 1, found = true; found; rank++) {
    const promoted = [...about.keys()]
      .map((id) => word(id, ranks))
      .filter((grant) => grant?.role === 'owner' || grant?.role === 'device') as CheckedGrant[];
    for (const grant of promoted) {
      ranks.set(grant.member, rank);
      enrol(grant, 'owner');
    }
    found = promoted.length > 0;
  }
  for (const id of [...about.keys()]) {
    const grant = word(id, ranks);
    if (grant?.role === 'editor' || grant?.role === 'viewer') enrol(grant, grant.role);
    else if (grant) about.delete(id);
  }
  for (let found = true; found;) {
    const devices = [...about.keys()]
      .map((id) => word(id, members))
      .filter((grant) => grant?.role === 'device') as CheckedGrant[];
    for (const grant of devices) enrol(grant, members.get(issuerOf(grant))?.role ?? 'viewer');
    found = devices.length > 0;
  }
  return { members, ranks };
}
