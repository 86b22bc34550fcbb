import * as v from 'valibot';
import type { Records, Table } from '../storage/records';
import { signerOf, type Device, type Statement } from './device';
import { ALPHABET, randomId } from './ids';
import { PEER_ID_PATTERN, type PeerId } from './peer-id';
import { MAX_NAME_LENGTH } from './settings-schema';

export type Role = 'owner' | 'editor' | 'viewer';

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
  role: v.picklist(['editor', 'viewer']),
  name: NameSchema,
  /** Of the grants for one member, the highest serial holds. */
  serial: v.pipe(v.number(), v.safeInteger()),
  issuerKey: KeySchema,
  signature: KeySchema,
});

/** An owner's signed word that a device belongs to a notebook. Anyone can pass it on and check it. */
export type Grant = v.InferOutput<typeof GrantSchema>;

export interface Member {
  readonly id: PeerId;
  readonly role: Role;
  /** The name they had when they were let in. */
  readonly name: string | null;
}

/** A notebook's ID begins with its founder's peer ID, so the ID alone says whose grants count. */
export function newNotebookId(founder: PeerId): string {
  return `${founder}-${randomId()}`;
}

export function founderOf(notebook: string): PeerId {
  return notebook.slice(0, notebook.indexOf('-'));
}

export function mayWrite(role: Role | null): boolean {
  return role === 'owner' || role === 'editor';
}

/** Who belongs to which notebook. Only grants whose signature has been checked are stored. */
export class Membership {
  readonly grants: Table<Grant>;

  constructor(
    records: Records,
    private readonly device: Device,
  ) {
    this.grants = records.table('grants');
  }

  roleOf(notebook: string, peer: PeerId = this.device.id): Role | null {
    return founderOf(notebook) === peer ? 'owner' : (this.grants.get(`${notebook}/${peer}`)?.role ?? null);
  }

  grantsOf(notebook: string): Grant[] {
    return this.grants.all().filter((grant) => grant.notebook === notebook);
  }

  membersOf(notebook: string): Member[] {
    const granted = this.grantsOf(notebook).map(({ member, role, name }) => ({ id: member, role, name }));
    return [{ id: founderOf(notebook), role: 'owner', name: null }, ...granted];
  }

  async admit(notebook: string, member: PeerId, role: Grant['role'], name: string): Promise<void> {
    if (this.roleOf(notebook) !== 'owner') throw new Error('Only the owner of a notebook can let people in.');
    const serial = (this.grants.get(`${notebook}/${member}`)?.serial ?? 0) + 1;
    const terms = { notebook, member, role, name, serial };
    const signature = await this.device.sign(grantStatement(terms));
    this.keep({ ...terms, issuerKey: this.device.publicKey, signature });
  }

  /** Takes in grants that a peer passed on. Throws, and keeps none, if one is not the owner's. */
  async accept(notebook: string, grants: readonly Grant[]): Promise<void> {
    const news = grants.filter((grant) => this.isNews(grant));
    for (const grant of news) {
      const signer = await signerOf(grantStatement(grant), grant.issuerKey, grant.signature);
      if (grant.notebook !== notebook || signer !== founderOf(notebook))
        throw new Error('A grant is forged.');
    }
    for (const grant of news) this.keep(grant);
  }

  private isNews({ notebook, member, serial }: Grant): boolean {
    return serial > (this.grants.get(`${notebook}/${member}`)?.serial ?? 0);
  }

  private keep(grant: Grant): void {
    if (this.isNews(grant)) this.grants.update(`${grant.notebook}/${grant.member}`, grant);
  }
}

function grantStatement(terms: Omit<Grant, 'issuerKey' | 'signature'>): Statement {
  return ['twinleaf-grant-1', terms.notebook, terms.member, terms.role, terms.name, terms.serial];
}
