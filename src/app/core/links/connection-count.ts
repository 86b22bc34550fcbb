const COLLECT_EVERY = 100;
const INSIST_FROM = 400;
const BALLAST_BYTES = 2 ** 28;
const REFUSED_BYTES = 2 ** 34;
let [made, uncollected] = [0, 0];
const collected = new FinalizationRegistry(() => uncollected--);

/**
 * Call it for each `RTCPeerConnection`. Chromium allows a page 500 and counts closed ones until they are garbage
 * collected, which in an idle tab may be never. Reserving a large buffer asks for a collection in the background, which
 * a large heap may put off. Near the limit it asks for more than Chromium gives, and is refused only after a whole
 * collection, which holds the page up. Neither buffer is written to, so they take no memory.
 */
export function countConnection(connection: object): void {
  collected.register(connection, null);
  uncollected++;
  if (++made % (uncollected < INSIST_FROM ? COLLECT_EVERY : COLLECT_EVERY / 4)) return;
  try {
    new ArrayBuffer(uncollected < INSIST_FROM ? BALLAST_BYTES : REFUSED_BYTES);
  } catch {
    // The collection was the purpose.
  }
}
