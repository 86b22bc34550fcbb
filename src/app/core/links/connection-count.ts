const COLLECT_EVERY = 100;
const BALLAST_BYTES = 256 * 1024 * 1024;
let made = 0;

/**
 * Call it for each `RTCPeerConnection`. Chromium allows a page 500 and counts closed ones until they are garbage
 * collected, which in an idle tab may be never. Reserving a large buffer starts a collection. It is never written to,
 * so it takes address space and no memory.
 */
export function countConnection(): void {
  if (++made % COLLECT_EVERY) return;
  try {
    new ArrayBuffer(BALLAST_BYTES);
  } catch {
    // A browser refuses only after it has collected all that it can.
  }
}
