import { sizeLabel } from '../bytes/size-label';

/** Files and imports leave this much for text, or a twentieth of a smaller quota. */
const SPARED_BYTES = 1_000_000;

/** Throws, as a write would, if the browser says that it has no room for so much. Not every browser says. */
export async function checkRoom(bytes: number): Promise<void> {
  const { quota = Infinity, usage = 0 } = (await navigator.storage?.estimate?.().catch(() => null)) ?? {};
  const left = Math.max(0, quota - usage - Math.min(SPARED_BYTES, quota / 20));
  if (bytes > left) throw new DOMException(`There is room for ${sizeLabel(left)}.`, 'QuotaExceededError');
}
