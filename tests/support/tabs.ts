/**
 * Suspends a tab, as a phone does: no script runs, messages wait, and its sockets and locks stay as they are. It is held
 * in a synchronous request, because Chromium does not freeze a page that Playwright drives. Gives the way to thaw it.
 */
export async function freeze({ page }) {
  let hold;
  const held = new Promise((resolve) => (hold = resolve));
  await page.route('**/frozen', (route) => hold(route));
  await page.evaluate(() => {
    const request = new XMLHttpRequest();
    request.open('GET', 'frozen', false);
    setTimeout(() => request.send());
  });
  const route = await held;
  return () => route.fulfill();
}

/** Runs in the page: counts its connections and its knocks, and keeps its sockets. */
export function countNetworking() {
  const counts = (window.counts = { connections: 0, offers: 0, sockets: [] });
  window.RTCPeerConnection = class extends RTCPeerConnection {
    constructor(...args) {
      super(...args);
      counts.connections++;
    }
  };
  window.WebSocket = class extends WebSocket {
    constructor(...args) {
      super(...args);
      counts.sockets.push(this);
    }
    send(data) {
      if (String(data).includes('"OFFER"')) counts.offers++;
      super.send(data);
    }
  };
}

export const countsOf = ({ page }) =>
  page.evaluate(() => {
    const { connections, offers, sockets } = window.counts;
    const open = sockets.filter(({ readyState }) => readyState === WebSocket.OPEN).length;
    return { connections, offers, sockets: sockets.length, open };
  });
