import { toHexString } from 'lib0/buffer';
import { fromBase64 } from '../../bytes/base64';
import { sha256 } from '../../bytes/ids';

// A page refers to an attachment as `attachment:SHA-256/name`, in an image or in a link.

export const MAX_ATTACHMENT_BYTES = 500_000_000;

export interface AttachmentRef {
  readonly hash: string;
  readonly name: string;
}

export async function hashOf(bytes: Uint8Array): Promise<string> {
  return toHexString(await sha256(bytes));
}

export function attachmentUrl({ hash, name }: AttachmentRef): string {
  return `attachment:${hash}/${encodePath(name).replaceAll('/', '%2F')}`;
}

export function parseAttachmentUrl(url: string): AttachmentRef | null {
  const [, hash, name = ''] = /^attachment:([0-9a-f]{64})\/(.*)$/s.exec(url) ?? [];
  return hash ? { hash, name: decodePath(name) } : null;
}

export function hashesIn(text: string): string[] {
  return [...new Set(text.match(/(?<=attachment:)[0-9a-f]{64}/g))];
}

/** Escapes only what would end or change an address, so that names in any script stay readable. */
export function encodePath(path: string): string {
  return path.replace(/[\s%#?()<>[\]\\"`|^:&]/g, (character) => {
    const encoded = encodeURIComponent(character);
    return encoded === character ? `%${character.charCodeAt(0).toString(16)}` : encoded;
  });
}

export function decodePath(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    // A `%` that starts no escape is part of the name.
    return path;
  }
}

const MEDIA_TYPES = new Map(
  Object.entries({
    png: 'image/png',
    jpg: 'image/jpeg',
    jpeg: 'image/jpeg',
    gif: 'image/gif',
    webp: 'image/webp',
    avif: 'image/avif',
    bmp: 'image/bmp',
    svg: 'image/svg+xml',
    mp3: 'audio/mpeg',
    m4a: 'audio/mp4',
    ogg: 'audio/ogg',
    wav: 'audio/wav',
    weba: 'audio/webm',
    flac: 'audio/flac',
    mp4: 'video/mp4',
    webm: 'video/webm',
    mov: 'video/quicktime',
    pdf: 'application/pdf',
  }),
);

/** From the name alone, and never a type that a browser would run as a page. */
export function mediaTypeOf(name: string): string {
  return MEDIA_TYPES.get(name.slice(name.lastIndexOf('.') + 1).toLowerCase()) ?? 'application/octet-stream';
}

/** Whether a page shows such a file, and does not just link to it. */
export function isShown(name: string): boolean {
  return /^(image|audio|video)\//.test(mediaTypeOf(name));
}

export function extensionOf(type: string): string {
  return [...MEDIA_TYPES].find(([, known]) => known === type.split(';')[0])?.[0] ?? 'bin';
}

/** The file in a `data:` address. */
export function fileInDataUrl(url: string): { name: string; bytes: Uint8Array } | null {
  const [opening, type = '', base64] = /^data:([^;,]*)[^,]*?(;base64)?,/i.exec(url) ?? [];
  if (!opening) return null;
  const body = decodePath(url.slice(opening.length));
  try {
    const bytes = base64 ? fromBase64(body) : new TextEncoder().encode(body);
    return { name: `image.${extensionOf(type.toLowerCase())}`, bytes };
  } catch {
    // It is damaged, and so stays in the page as the address that it is.
    return null;
  }
}
