import { base32, sha256 } from '../bytes/ids';
import { joined } from '../bytes/joined';
import { signerOf, type Device } from '../identity/device';
import { founderOf, mayWrite } from '../identity/grant';
import type { Membership } from '../identity/membership';
import { unwrapBoxKey, type StoredBoxKey } from './box-key';
import { boxStatement, keyStatement, type KeyRecord, type Reply, type Request } from './protocol';
import { aesKey, derived, envelopeFor, openEnvelope, seal, unseal, utf8 } from './sealing';

const ID_LENGTH = 20;

interface Key {
  readonly record: KeyRecord;
  readonly maker: string;
  readonly raw: Uint8Array<ArrayBuffer>;
  readonly aes: CryptoKey;
}

/** What is sealed under a key that members have, and this account has not been given yet. */
export class KeyAwaited extends Error {
  constructor() {
    super('Waiting for a member who has its key to come online.');
  }
}

const keyIdIn = (sealed: Uint8Array): string => new TextDecoder().decode(sealed.subarray(0, ID_LENGTH));
const idOf = async (raw: Uint8Array): Promise<string> => base32(await sha256(raw), ID_LENGTH);

/** One notebook's keys on one server. It trusts nothing of the server's that a member has not signed. */
export class Keyring {
  private readonly keys = new Map<string, Key>();
  private genuine: string[] = [];
  /** Those that no member's account has any more, since the accounts that had them are gone. */
  private lost: string[] = [];
  private naming: CryptoKey | null = null;

  constructor(
    private readonly notebook: string,
    private readonly membership: Membership,
    private readonly identity: Device,
    private readonly box: StoredBoxKey,
  ) {}

  /** The latest that was made by someone who may write and who knew of every removal that is known here. */
  private get current(): Key | undefined {
    const removals = this.removals();
    return this.genuine
      .flatMap((id) => this.keys.get(id) ?? [])
      .findLast(
        ({ record, maker }) =>
          mayWrite(this.membership.roleOf(this.notebook, maker)) &&
          removals.every((removal) => record.basis.includes(removal)),
      );
  }

  get canSeal(): boolean {
    return !!this.current;
  }

  /** Takes in the server's list, and gives what this device can add to it: a new key, and envelopes for members. */
  async update({ keys, accounts }: Reply<'open'>): Promise<Request<'keys'> | null> {
    const { notebook, membership, identity } = this;
    const everMembers = [founderOf(notebook), ...membership.grantsOf(notebook).map(({ member }) => member)];
    const genuine: string[] = [];
    for (const { envelope, ...record } of keys) {
      const maker = await signerOf(keyStatement(notebook, record), record.signer, record.signature);
      if (!maker || !everMembers.includes(maker)) continue;
      genuine.push(record.id);
      const raw =
        envelope && !this.keys.has(record.id)
          ? await openEnvelope(await unwrapBoxKey(this.box), notebook, envelope)
          : null;
      if (raw && (await idOf(raw)) === record.id) await this.keep(record, maker, raw);
    }
    this.lost = genuine.filter((id) => !this.keys.has(id) && !accounts.some(({ has }) => has.includes(id)));
    this.genuine = genuine.filter((id) => !this.lost.includes(id));
    const first = this.keys.get(this.genuine[0] ?? '');
    this.naming = first
      ? await crypto.subtle.importKey(
          'raw',
          await derived(first.raw, 'names'),
          { name: 'HMAC', hash: 'SHA-256' },
          false,
          ['sign'],
        )
      : null;
    if (!mayWrite(membership.roleOf(notebook, identity.id))) return null;

    const record = this.current ? undefined : await this.make();
    const envelopes: Request<'keys'>['envelopes'] = [];
    for (const { signer, box, signature, has } of accounts) {
      const account = await signerOf(boxStatement(box), signer, signature);
      for (const key of [...genuine, ...(record ? [record.id] : [])].filter((id) => !has.includes(id))) {
        const raw = this.keys.get(key)?.raw;
        if (raw && account && membership.roleOf(notebook, account))
          envelopes.push({ key, account, envelope: await envelopeFor(box, notebook, raw) });
      }
    }
    return record || envelopes.length ? { notebook, record, envelopes } : null;
  }

  /** The key's ID, and then what is sealed under it. */
  async seal(place: string, plain: Uint8Array): Promise<Uint8Array> {
    const { current } = this;
    if (!current) throw new KeyAwaited();
    return joined(utf8(current.record.id), await seal(current.aes, `${this.notebook} ${place}`, plain));
  }

  /** Whether nobody can open it. Each account sends all that it has, so nothing is waited for. */
  isLost(sealed: Uint8Array): boolean {
    return this.lost.includes(keyIdIn(sealed));
  }

  /** Null for what was altered or belongs elsewhere. Undefined for what names a key that is not known here. */
  async open(place: string, sealed: Uint8Array): Promise<Uint8Array | null | undefined> {
    const id = keyIdIn(sealed);
    const key = this.keys.get(id);
    if (!key && this.genuine.includes(id)) throw new KeyAwaited();
    return key && unseal(key.aes, `${this.notebook} ${place}`, sealed.subarray(ID_LENGTH));
  }

  /** A blob's name there. A file's own hash would let the server test whether it holds a file that it knows. */
  async nameOf(what: string): Promise<string> {
    if (!this.naming) throw new KeyAwaited();
    return base32(new Uint8Array(await crypto.subtle.sign('HMAC', this.naming, utf8(what))), 32);
  }

  private removals(): string[] {
    return this.membership
      .grantsOf(this.notebook)
      .filter(({ role }) => role === 'removed')
      .map(({ signature }) => signature.slice(0, 22));
  }

  private async make(): Promise<KeyRecord> {
    const raw = crypto.getRandomValues(new Uint8Array(32));
    const terms = { id: await idOf(raw), basis: this.removals() };
    const record = {
      ...terms,
      signer: this.identity.publicKey,
      signature: await this.identity.sign(keyStatement(this.notebook, terms)),
    };
    await this.keep(record, this.identity.id, raw);
    return record;
  }

  private async keep(record: KeyRecord, maker: string, raw: Uint8Array): Promise<void> {
    this.keys.set(record.id, { record, maker, raw: new Uint8Array(raw), aes: await aesKey(raw) });
  }
}
