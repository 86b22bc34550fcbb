/** File systems allow 255 bytes. This leaves room for a number and an extension. */
const LONGEST_BYTES = 150;

/** A name that Windows, macOS and Linux all take, and that breaks no wiki link. */
export function safeFileName(title: string): string {
  const clean = title
    .normalize('NFC')
    .replace(/[<>:"/\\|?*#^[\]\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/gu, ' ')
    .replace(/\s+/g, ' ');
  const { read } = new TextEncoder().encodeInto(clean, new Uint8Array(LONGEST_BYTES));
  const name = clean.slice(0, read).replace(/^[. ]+|[. ]+$/g, '') || 'Untitled';
  return name.replace(/^(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³])(?=\s*(\.|$))/i, '$1_');
}
