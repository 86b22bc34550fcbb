import { base32, randomId, sha256 } from '../../bytes/ids';

const KEY = 'twinleaf.signalling.1';
const OWN_SECRET = randomId() + randomId();

/**
 * A signalling server hands an ID to a new socket that shows the token of the old one. All tabs have the same token, so
 * that the ID follows the lead. It differs by server, or one that an invitation names could take the ID at the others.
 */
export async function signallingToken({ origin }: URL): Promise<string> {
  return base32(await sha256(new TextEncoder().encode(`${sharedSecret()} ${origin}`)), 32);
}

function sharedSecret(): string {
  try {
    const secret = localStorage.getItem(KEY) ?? OWN_SECRET;
    localStorage.setItem(KEY, secret);
    return secret;
  } catch {
    // With a token of its own, a tab still dials out while another holds the ID.
    return OWN_SECRET;
  }
}
