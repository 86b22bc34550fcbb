import { ALPHABET, base32, sha256 } from '../bytes/ids';

/** 130 bits of the hash of a device's public key, then two check characters. Lower case, ungrouped. */
export type PeerId = string;

const HASH_LENGTH = 26;
const LENGTH = HASH_LENGTH + 2;
/** A prime that fits two characters: every wrong character and every swap of two changes the sum. */
const CHECK_MODULUS = 1021;

export const PEER_ID_PATTERN = `[${ALPHABET}]{${LENGTH}}`;

export async function peerIdOf(publicKey: Uint8Array): Promise<PeerId> {
  const hash = base32(await sha256(publicKey), HASH_LENGTH);
  return hash + checkCharacters(hash);
}

export function formatPeerId(id: PeerId): string {
  return id.toUpperCase().replace(/.{4}(?=.)/g, '$&-');
}

/** Reads an ID as a person typed or pasted it, or throws an error that says what is wrong with it. */
export function parsePeerId(typed: string): PeerId {
  const id = typed
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s\p{Pd}\p{Cf}]/gu, '')
    .replace(/[il]/g, '1')
    .replace(/o/g, '0');
  const stray = [...id].find((character) => !ALPHABET.includes(character));
  if (stray)
    throw new Error(`That is not a peer ID: a peer ID never contains “${stray}”. Check it for a typo.`);
  if (id.length !== LENGTH) {
    throw new Error(
      `A peer ID has ${LENGTH} letters and digits, and this has ${id.length}. Check it for a typo.`,
    );
  }
  if (checkCharacters(id.slice(0, HASH_LENGTH)) !== id.slice(HASH_LENGTH)) {
    throw new Error(
      'This peer ID has a typo: at least one character is wrong. Compare it with the original.',
    );
  }
  return id;
}

function checkCharacters(hash: string): string {
  const sum = [...hash].reduce(
    (total, character, index) => total + ALPHABET.indexOf(character) * (index + 1),
    0,
  );
  const check = sum % CHECK_MODULUS;
  return ALPHABET.charAt(check >> 5) + ALPHABET.charAt(check & 31);
}
