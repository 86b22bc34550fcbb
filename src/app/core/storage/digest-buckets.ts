import { base32, sha256 } from '../bytes/ids';

/** With 10,000 pages, both the list of buckets and the list within one are a few kilobytes. */
export const BUCKETS = 256;

/** FNV-1a of a document's path. */
export function bucketOf(path: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < path.length; index++)
    hash = Math.imul(hash ^ path.charCodeAt(index), 0x01000193);
  return (hash >>> 0) % BUCKETS;
}

/** One digest for each bucket of documents, from their digests by path. An empty bucket has the empty string. */
export function summaryOf(digests: ReadonlyMap<string, string>): Promise<string[]> {
  const buckets = Array.from({ length: BUCKETS }, (): string[] => []);
  for (const [path, digest] of digests) buckets[bucketOf(path)]?.push(`${path} ${digest}\n`);
  return Promise.all(
    buckets.map(async (lines) =>
      lines.length ? base32(await sha256(new TextEncoder().encode(lines.sort().join(''))), 20) : '',
    ),
  );
}
