import { analyse } from 'chardet';

export interface Decoded {
  readonly text: string;
  /** The encoding, where the file does not say and it had to be guessed. */
  readonly guessed?: string;
}

const SAMPLE_BYTES = 64_000;
/** Windows-1252 from 0x80 to 0x9f, which some versions of Node read as control characters. */
const WESTERN = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** The encoding that a file's first bytes show, if they show one. */
export function markedEncoding(bytes: Uint8Array): string | null {
  const [a, b, c] = bytes;
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  if (a === 0xff && b === 0xfe) return 'utf-16le';
  if (a === 0xfe && b === 0xff) return 'utf-16be';
  const head = bytes.subarray(0, 2000);
  const [even = 0, odd = 0] = [0, 1].map(
    (side) => head.filter((byte, index) => !byte && index % 2 === side).length,
  );
  return Math.max(even, odd) > Math.max(1, head.length / 20) && Math.min(even, odd) * 8 < Math.max(even, odd)
    ? odd > even
      ? 'utf-16le'
      : 'utf-16be'
    : null;
}

/** With plain newlines. Throws if the bytes are not text at all. */
export function decodeText(bytes: Uint8Array): Decoded {
  const marked = markedEncoding(bytes);
  if (!marked && bytes.subarray(0, 8000).filter((byte) => !byte).length > 4)
    throw new Error('It is not text.');
  const text = marked
    ? decoded(bytes, marked, false)
    : (decoded(bytes, 'utf-8', true) ?? decoded(bytes, declaredEncoding(bytes), true));
  const guessed = text === null ? likeliest(bytes) : undefined;
  return { text: (text ?? decoded(bytes, guessed ?? '', false) ?? '').replace(/\r\n?/g, '\n'), guessed };
}

function decoded(bytes: Uint8Array, encoding: string, fatal: boolean): string | null {
  try {
    const decoder = new TextDecoder(encoding, { fatal });
    const text = decoder.decode(bytes);
    return decoder.encoding === 'windows-1252'
      ? text.replace(/[\x80-\x9f]/g, (control) => WESTERN.charAt(control.charCodeAt(0) - 0x80))
      : text;
  } catch {
    // No such encoding, or not this file's.
    return null;
  }
}

function declaredEncoding(bytes: Uint8Array): string {
  const head = String.fromCharCode(...bytes.subarray(0, 1500));
  return /<(?:\?xml|meta)[^>]*(?:encoding|charset)=["']?([\w-]+)/i.exec(head)?.[1] ?? 'none';
}

/** Text in a code page seldom forms a UTF-8 character by chance. */
function isDamagedUtf8(sample: Uint8Array): boolean {
  const wide = new TextDecoder().decode(sample).match(/[^\0-\x7f]/gu) ?? [];
  return wide.filter((character) => character === '\ufffd').length * 4 < wide.length;
}

/** A few accents among plain letters fit many code pages, and are most often Western. */
function likeliest(bytes: Uint8Array): string {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (isDamagedUtf8(sample)) return 'UTF-8';
  const high = sample.filter((byte) => byte > 127).length;
  const runs = sample.filter((byte, index) => byte > 127 && (sample[index - 1] ?? 0) > 127).length;
  const latin = /^(ISO-8859-[129]|windows-125[024])$/;
  const fitting = analyse(sample).filter(
    ({ name }) =>
      !name.startsWith('UTF') && latin.test(name) === runs < high / 3 && decoded(bytes, name, true) !== null,
  );
  const [best] = fitting;
  const western = fitting.find(({ name }) => /8859-1$|1252/.test(name))?.confidence ?? 0;
  return best && (!latin.test(best.name) || best.confidence > western + 15) ? best.name : 'windows-1252';
}
