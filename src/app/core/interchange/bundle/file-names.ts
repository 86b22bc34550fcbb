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

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function nameIn(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** In lower case, without the dot. */
export function extensionIn(path: string): string {
  return /(?<=[^/]\.)[^./\s]{1,16}$/.exec(path)?.[0].toLowerCase() ?? '';
}

export function stemOf(path: string): string {
  const { length } = extensionIn(path);
  return nameIn(length ? path.slice(0, -length - 1) : path);
}

/** With `..` resolved. What would climb above the top stays at the top, so no path leads outside. */
export function joinPath(...parts: string[]): string {
  const steps: string[] = [];
  for (const step of parts.join('/').normalize('NFC').split(/[\\/]/)) {
    if (step === '..') steps.pop();
    else if (step && step !== '.') steps.push(step);
  }
  return steps.join('/');
}

export function relativePath(from: string, to: string): string {
  const [here, there] = [from.split('/').slice(0, -1), to.split('/')];
  const shared = here.findIndex((step, index) => step !== there[index] || index === there.length - 1);
  const depth = shared < 0 ? here.length : shared;
  return [...here.slice(depth).map(() => '..'), ...there.slice(depth)].join('/');
}

/** Hands out paths that differ even where a file system ignores case. */
export class PathClaims {
  private readonly taken = new Set<string>();
  private readonly counts = new Map<string, number>();

  /** `ending` is empty for a folder, or an extension with its dot. */
  claim(folder: string, title: string, ending: string): string {
    const stem = joinPath(folder, safeFileName(title));
    const key = (path: string): string => path.toUpperCase().toLowerCase();
    for (let count = this.counts.get(key(stem + ending)) ?? 1; ; count++) {
      const path = `${stem}${count > 1 ? ` ${count}` : ''}${ending}`;
      if (this.taken.has(key(path))) continue;
      this.taken.add(key(path));
      this.counts.set(key(stem + ending), count);
      return path;
    }
  }
}
