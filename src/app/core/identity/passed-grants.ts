import { signerOf } from './device';
import { grantStatement, issuerOf, type CheckedGrant, type Grant } from './grant';
import type { PeerId } from './peer-id';
import { rosterOf } from './roster';

// Grants that someone else passes on. A device and a server judge them alike.

/** Those that are not known yet. Throws if a signature is false. */
export async function checkedGrants(
  notebook: string,
  known: readonly CheckedGrant[],
  offered: readonly Grant[],
): Promise<Required<CheckedGrant>[]> {
  const signatures = new Set(known.map(({ signature }) => signature));
  const news: Required<CheckedGrant>[] = [];
  for (const grant of offered.filter(({ signature }) => !signatures.has(signature))) {
    const issuer = await signerOf(grantStatement(grant), grant.issuerKey, grant.signature);
    if (grant.notebook !== notebook || !issuer) throw new Error('A grant is forged.');
    news.push({ ...grant, issuer });
  }
  return news;
}

/** Those whose issuer has a say. Owners' come first, so that nobody is without a role even between two of them. */
export function admissible<New extends CheckedGrant>(
  notebook: string,
  known: readonly CheckedGrant[],
  news: readonly New[],
): New[] {
  const all = [...known, ...news];
  const { members, ranks } = rosterOf(notebook, all);
  const hasVoice = (grant: CheckedGrant): boolean =>
    members.has(issuerOf(grant)) || ranks.has(issuerOf(grant));
  const vouchedFor = new Set(all.filter(hasVoice).map(({ member }) => member));
  const isLeaving = (grant: CheckedGrant): boolean =>
    issuerOf(grant) === grant.member && grant.role === 'removed' && vouchedFor.has(grant.member);
  const rank = (grant: CheckedGrant): number => ranks.get(issuerOf(grant)) ?? all.length;
  return news.filter((grant) => hasVoice(grant) || isLeaving(grant)).sort((a, b) => rank(a) - rank(b));
}

/** What shows a device's standing, and names nobody else but those on whom that rests. */
export function evidenceIn(grants: readonly CheckedGrant[], peer: PeerId): CheckedGrant[] {
  const involved = new Set([peer]);
  for (const id of involved)
    for (const grant of grants) if (grant.member === id) involved.add(issuerOf(grant));
  return grants.filter(({ member }) => involved.has(member));
}
