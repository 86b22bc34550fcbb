import * as v from 'valibot';
import type { IceServer, SettingValues } from '../../identity/settings-schema';

export interface NetworkConfig {
  /** The address of a PeerServer. A `key` parameter gives its API key. */
  readonly signalling: URL;
  readonly iceServers: IceServer[];
  readonly relayOnly?: boolean;
}

const ICE_URL = /^(stuns?|turns?):(\[[0-9a-f:.]+\]|[\w.-]+)(:\d{1,5})?(\?transport=(udp|tcp))?$/i;

const SiteConfigSchema = v.object({
  signalling: v.string(),
  iceServers: v.optional(
    v.array(
      v.object({
        urls: v.union([v.string(), v.array(v.string())]),
        username: v.optional(v.string()),
        credential: v.optional(v.string()),
      }),
    ),
    [],
  ),
});

/** What the site's host chose. There is no built-in fallback, so nothing is contacted that nobody chose. */
export async function siteConfig(site: string): Promise<NetworkConfig> {
  const response = await fetch(new URL('config.json', site), { cache: 'no-cache' });
  if (!response.ok) throw new Error(`config.json: HTTP ${response.status}`);
  const { signalling, iceServers } = v.parse(SiteConfigSchema, await response.json());
  return { signalling: new URL(signalling, site), iceServers };
}

/** The user's settings where there are any, and the site's otherwise. */
export async function networkConfig(site: string, settings: SettingValues): Promise<NetworkConfig> {
  const { signalling, iceServers } = settings;
  if (signalling && iceServers) return { signalling: new URL(signalling), iceServers };
  const config = await siteConfig(site);
  return {
    signalling: signalling ? new URL(signalling) : config.signalling,
    iceServers: iceServers ?? config.iceServers,
  };
}

/** Null for an empty field. Throws an error that says what is wrong. */
export function parseSignalling(typed: string): string | null {
  const address = typed.trim().replace(/^ws(s?):/i, 'http$1:');
  if (!address) return null;
  if (!/^https?:\/\//i.test(address) || !URL.canParse(address)) {
    throw new Error('The signalling server needs a full address, such as https://peers.example.com/.');
  }
  return new URL(address).href;
}

/** One server a line: its address, then for TURN a user name and a password. `none` turns them all off. */
export function parseIceServers(typed: string): IceServer[] | null {
  if (!typed.trim()) return null;
  if (typed.trim().toLowerCase() === 'none') return [];
  return typed.split('\n').flatMap((line, index): IceServer[] => {
    const [urls, username, ...password] = line.trim().split(/\s+/);
    if (!urls) return [];
    if (!ICE_URL.test(urls)) {
      throw new Error(
        `Line ${index + 1}: “${urls}” is not an address like stun:host:3478 or turn:host:3478.`,
      );
    }
    if (/^stun/i.test(urls)) return [{ urls }];
    if (!password.length)
      throw new Error(`Line ${index + 1}: a TURN server needs a user name and a password.`);
    return [{ urls, username, credential: password.join(' ') }];
  });
}

export function formatIceServers(servers: readonly IceServer[] | null): string {
  if (servers?.length === 0) return 'none';
  return (servers ?? [])
    .flatMap(({ urls, username, credential }) =>
      [urls].flat().map((url) => [url, username, credential].join(' ').trim()),
    )
    .join('\n');
}
