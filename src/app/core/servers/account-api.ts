import { fromBase64, toBase64 } from '../bytes/base64';
import { randomId } from '../bytes/ids';
import { Device } from '../identity/device';
import { newKeyPair } from '../identity/key-pair';
import { wrapBoxKey } from './box-key';
import { accountName, boxStatement, Refusal, signUpStatement } from './protocol';
import { aesKey, derived, newBoxKeys, seal, unseal, utf8 } from './sealing';
import type { Account } from './servers';

export const SHORTEST_PASSWORD = 10;
const ITERATIONS = 600_000;
const NO_SERVER = 'There is no Twinleaf server at that address.';

export type Kind = 'password' | 'recovery';

export interface Session {
  readonly id: string;
  readonly label: string;
  readonly seen: number;
  readonly current: boolean;
}

/** What a password or a recovery code gives: a secret for the server, and a key that never leaves. */
interface Derived {
  readonly secret: string;
  readonly key: CryptoKey;
}

/** Throws an error that says what is wrong. */
export function serverAddress(typed: string): string {
  const full = /^\w+:\/\//.test(typed.trim())
    ? typed.trim()
    : `${/^(localhost|127\.)/.test(typed.trim()) ? 'http' : 'https'}://${typed.trim()}`;
  const url = URL.canParse(full) ? new URL(full) : null;
  if (!url || !/^https?:$/.test(url.protocol))
    throw new Error('Enter an address such as https://notes.example.com.');
  if (url.protocol === 'http:' && !/^(localhost|127\.[\d.]+|\[::1\])$/.test(url.hostname))
    throw new Error('A server needs https://, unless it is on this computer.');
  return url.origin + url.pathname.replace(/\/?$/, '/');
}

/** A server's accounts. The password and the private keys stay in here. */
export class AccountApi {
  /** By account name. */
  private readonly salts = new Map<string, string>();

  constructor(
    private readonly address: string,
    private token = '',
  ) {}

  async about(): Promise<{ registration: 'open' | 'invite' | 'closed' }> {
    const about = await this.call<{ service?: string; registration: 'open' | 'invite' | 'closed' }>(
      'GET',
      'server',
    );
    if (about.service !== 'twinleaf') throw new Error(NO_SERVER);
    return about;
  }

  async signUp(
    typed: string,
    password: string,
    invitation: string,
    label: string,
  ): Promise<{ account: Account; recoveryCode: string }> {
    const name = accountName(typed);
    const signing = await newKeyPair('Ed25519', true);
    const [identity, boxKeys] = [await Device.from(signing), await newBoxKeys()];
    const box = toBase64(new Uint8Array(await crypto.subtle.exportKey('raw', boxKeys.publicKey)));
    const keys = utf8(
      JSON.stringify(
        await Promise.all(
          [signing, boxKeys].map(({ privateKey }) => crypto.subtle.exportKey('jwk', privateKey)),
        ),
      ),
    );
    const { credentials, recoveryCode } = await this.locked(name, keys, password);
    const [signature, proof] = [
      await identity.sign(boxStatement(box)),
      await identity.sign(signUpStatement(name, await this.saltOf(name))),
    ];
    const { token } = await this.call<{ token: string }>('POST', 'accounts', {
      name,
      invitation,
      label,
      signer: identity.publicKey,
      box,
      signature,
      proof,
      ...credentials,
    });
    return { account: await accountOf(name, token, keys), recoveryCode };
  }

  async signIn(typed: string, password: string, label: string): Promise<Account> {
    const { name, keys } = await this.unlock(typed, 'password', password, label);
    return accountOf(name, this.token, keys);
  }

  /** Sets a new password, given the old one or the recovery code. It ends every other session, and makes a new code. */
  async renew(
    typed: string,
    kind: Kind,
    known: string,
    password: string,
    label: string,
  ): Promise<{ account: Account; recoveryCode: string }> {
    checkPassword(password);
    const { name, keys, secret } = await this.unlock(typed, kind, known, label);
    const { credentials, recoveryCode } = await this.locked(name, keys, password);
    await this.call('PUT', 'account/credentials', { secret, ...credentials });
    return { account: await accountOf(name, this.token, keys), recoveryCode };
  }

  usage(): Promise<{ used: number; quota: number }> {
    return this.call('GET', 'account');
  }

  async sessions(): Promise<Session[]> {
    return (await this.call<{ sessions: Session[] }>('GET', 'sessions')).sessions;
  }

  async revoke(session = 'current'): Promise<void> {
    await this.call('DELETE', `sessions/${session}`);
  }

  async deleteAccount(name: string, password: string): Promise<void> {
    await this.call('DELETE', 'account', { secret: (await this.derive(name, 'password', password)).secret });
  }

  private async unlock(
    typed: string,
    kind: Kind,
    known: string,
    label: string,
  ): Promise<{ name: string; keys: Uint8Array; secret: string }> {
    const name = accountName(typed);
    const { secret, key } = await this.derive(name, kind, known);
    const { token, vault } = await this.call<{ token: string; vault: string }>('POST', 'sessions', {
      name,
      secret,
      label,
    });
    const keys = await unseal(key, 'vault', fromBase64(vault));
    if (!keys) throw new Error('The server has given keys that were altered, so they are not used.');
    this.token = token;
    return { name, keys, secret };
  }

  private async locked(
    name: string,
    keys: Uint8Array,
    password: string,
  ): Promise<{ credentials: object; recoveryCode: string }> {
    checkPassword(password);
    const recoveryCode = (randomId() + randomId()).toUpperCase().replace(/.{4}(?=.)/g, '$&-');
    const lock = async (kind: Kind, known: string): Promise<object> => {
      const { secret, key } = await this.derive(name, kind, known);
      return { secret, vault: toBase64(await seal(key, 'vault', keys)) };
    };
    return {
      recoveryCode,
      credentials: {
        password: await lock('password', password),
        recovery: await lock('recovery', recoveryCode),
      },
    };
  }

  private async derive(name: string, kind: Kind, known: string): Promise<Derived> {
    const text =
      kind === 'password'
        ? known.normalize('NFKC')
        : known
            .toLowerCase()
            .replace(/[il]/g, '1')
            .replace(/o/g, '0')
            .replace(/[^0-9a-z]/g, '');
    const material = await crypto.subtle.importKey('raw', utf8(text), 'PBKDF2', false, ['deriveBits']);
    const salt = utf8(JSON.stringify(['twinleaf-password-1', kind, name, await this.saltOf(name)]));
    const root = await crypto.subtle.deriveBits(
      { name: 'PBKDF2', hash: 'SHA-256', salt, iterations: kind === 'password' ? ITERATIONS : 1 },
      material,
      256,
    );
    return {
      secret: toBase64(await derived(root, 'sign in')),
      key: await aesKey(await derived(root, 'wrap keys')),
    };
  }

  private async saltOf(name: string): Promise<string> {
    const salt = this.salts.get(name) ?? (await this.call<{ salt: string }>('POST', 'salt', { name })).salt;
    this.salts.set(name, salt);
    return salt;
  }

  private async call<T>(method: string, path: string, body?: object): Promise<T> {
    const headers = {
      ...(body && { 'content-type': 'application/json' }),
      ...(this.token && { authorization: `Bearer ${this.token}` }),
    };
    const response = await fetch(`${this.address}api/v1/${path}`, {
      method,
      headers,
      body: JSON.stringify(body),
      signal: AbortSignal.timeout(20_000),
    }).catch(() => {
      throw new Error('The server cannot be reached, or is no Twinleaf server.');
    });
    // What is not JSON has not come from a Twinleaf server, and is judged by its status.
    const answer = (await response.json().catch(() => ({}))) as T & { message?: string };
    // Ours says 404 only to someone who is signed in, so the words would be another program's.
    if (response.status === 404 && !this.token) throw new Refusal(404, NO_SERVER);
    if (!response.ok)
      throw new Refusal(
        response.status,
        answer.message ?? `There is no Twinleaf server at that address (HTTP ${response.status}).`,
      );
    return answer;
  }
}

function checkPassword(password: string): void {
  if (password.length < SHORTEST_PASSWORD)
    throw new Error(
      `A password needs at least ${SHORTEST_PASSWORD} characters, since it is all that protects your notes there.`,
    );
}

async function accountOf(name: string, token: string, keys: Uint8Array): Promise<Account> {
  const [sign, box] = JSON.parse(new TextDecoder().decode(keys)) as [JsonWebKey, JsonWebKey];
  const signing = {
    privateKey: await crypto.subtle.importKey('jwk', sign, 'Ed25519', false, ['sign']),
    publicKey: await crypto.subtle.importKey(
      'jwk',
      { kty: sign.kty, crv: sign.crv, x: sign.x },
      'Ed25519',
      true,
      ['verify'],
    ),
  };
  return {
    name,
    token,
    signing,
    id: (await Device.from(signing)).id,
    box: await wrapBoxKey(box),
  };
}
