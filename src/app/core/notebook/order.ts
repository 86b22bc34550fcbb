import { generateKeyBetween, generateNKeysBetween } from 'fractional-indexing';

export interface Ordered {
  readonly id: string;
  readonly order: string;
}

/** The same order on every device: by code unit, with ties broken by ID. */
export function byOrder(a: Ordered, b: Ordered): number {
  if (a.order !== b.order) return a.order < b.order ? -1 : 1;
  return a.id < b.id ? -1 : 1;
}

/** The order keys to write, by ID, so that `id` stands at `index` among its sorted siblings. */
export function ordersToInsert(siblings: readonly Ordered[], id: string, index: number): Map<string, string> {
  const at = Math.max(0, Math.min(index, siblings.length));
  try {
    return new Map([[id, generateKeyBetween(siblings[at - 1]?.order ?? null, siblings[at]?.order ?? null)]]);
  } catch {
    // Two people added at one spot and chose the same key, so there is no room between them.
    const ids = siblings.map((sibling) => sibling.id).toSpliced(at, 0, id);
    const keys = generateNKeysBetween(null, null, ids.length);
    return new Map(ids.map((each, position) => [each, keys[position] as string]));
  }
}
