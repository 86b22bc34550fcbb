import type { HistoryContext } from '../../history/history-context';
import type { HistoryHost } from '../../history/history-host';
import type { Contacts } from '../../identity/contacts';
import type { PeerId } from '../../identity/peer-id';
import type { Attachments } from '../../notebook/attachments';
import type { Checkouts } from '../../notebook/checkouts';
import type { Library } from '../../notebook/library';
import type { WriteQueue } from '../../storage/write-queue';
import type { Copies } from './copies';
import type { Invitations } from './invitations';
import type { RemoteCopies } from './remote-copies';

/** What networking needs of the workspace. */
export interface Replica extends HistoryContext {
  readonly contacts: Contacts;
  readonly library: Library;
  readonly checkouts: Checkouts;
  readonly history: HistoryHost;
  readonly attachments: Attachments;
  readonly invitations: Invitations;
  readonly copies: Copies;
  readonly queue: WriteQueue;
  readonly remotes: readonly RemoteCopies[];
  saved(): Promise<void>;
}

/** Everyone else who belongs to a notebook that this device syncs, or has still to say that it has left. */
export function fellowMembers({ library, membership, device, remotes }: Replica): Set<PeerId> {
  const notebooks = library
    .all()
    .filter(({ id, trashed, leaving }) => leaving || (!trashed && membership.roleOf(id)));
  const members = notebooks.flatMap(({ id }) => membership.membersOf(id).map((member) => member.id));
  return new Set(
    members.filter((member) => member !== device.id && !remotes.some((each) => each.speaksAs(member))),
  );
}

/** A contact or a fellow member. */
export function isKnown(replica: Replica, peer: PeerId): boolean {
  return replica.contacts.isWelcome(peer) || fellowMembers(replica).has(peer);
}

/** The devices to stay connected to. */
export function wantedPeers(replica: Replica): Set<PeerId> {
  const { contacts } = replica;
  const known = contacts
    .all()
    .map(({ id }) => id)
    .filter((id) => contacts.isWelcome(id));
  return new Set([...fellowMembers(replica), ...known].filter((peer) => !contacts.get(peer)?.blocked));
}
