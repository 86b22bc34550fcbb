import * as v from 'valibot';
import { ALPHABET, randomId } from '../bytes/ids';
import type { Statement } from './device';
import { PEER_ID_PATTERN, type PeerId } from './peer-id';
import { MAX_NAME_LENGTH } from './settings-schema';

export const ROLES = ['owner', 'editor', 'viewer'] as const;
export type Role = (typeof ROLES)[number];

export const PeerIdSchema = v.pipe(v.string(), v.regex(new RegExp(`^${PEER_ID_PATTERN}$`)));
export const NotebookIdSchema = v.pipe(
  v.string(),
  v.regex(new RegExp(`^${PEER_ID_PATTERN}-[${ALPHABET}]{16}$`)),
);
export const NameSchema = v.pipe(v.string(), v.maxLength(MAX_NAME_LENGTH));
export const KeySchema = v.pipe(v.string(), v.maxLength(100));

export const GrantSchema = v.object({
  notebook: NotebookIdSchema,
  member: PeerIdSchema,
  /** `device` gives the member whatever role the issuer has. `removed` is a revocation. */
  role: v.picklist([...ROLES, 'device', 'removed']),
  name: NameSchema,
  /** Of the grants for one member, the highest serial holds. */
  serial: v.pipe(v.number(), v.safeInteger()),
  issuerKey: KeySchema,
  signature: KeySchema,
});

/** A signed word on who belongs to a notebook. Anyone can pass it on and check it. */
export type Grant = v.InferOutput<typeof GrantSchema>;

/** A grant whose signature has been checked. With no `issuer`, it is the founder's. */
export type CheckedGrant = Grant & { readonly issuer?: PeerId };

export function grantStatement(terms: Omit<Grant, 'issuerKey' | 'signature'>): Statement {
  return ['twinleaf-grant-1', terms.notebook, terms.member, terms.role, terms.name, terms.serial];
}

/** A notebook's ID begins with its founder's peer ID, so the ID alone says whose grants count. */
export function newNotebookId(founder: PeerId): string {
  return `${founder}-${randomId()}`;
}

export function founderOf(notebook: string): PeerId {
  return notebook.slice(0, notebook.indexOf('-'));
}

export function issuerOf(grant: CheckedGrant): PeerId {
  return grant.issuer ?? founderOf(grant.notebook);
}

export function mayWrite(role: Role | null): boolean {
  return role === 'owner' || role === 'editor';
}
