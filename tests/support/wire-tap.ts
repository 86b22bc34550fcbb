/** Runs in the page: records what its data channels receive, and lets a test send on them. */
export function wireTap() {
  const tap = (window.tap = { channels: [], heard: '' });
  const watch = (channel) => {
    tap.channels.push(channel);
    channel.addEventListener('message', ({ data }) => (tap.heard += new TextDecoder().decode(data)));
    return channel;
  };
  window.RTCPeerConnection = class extends RTCPeerConnection {
    constructor(...args) {
      super(...args);
      this.addEventListener('datachannel', ({ channel }) => watch(channel));
    }
    createDataChannel(...args) {
      return watch(super.createDataChannel(...args));
    }
  };
}

export const heardBy = ({ page }) => page.evaluate(() => window.tap.heard);

/** One frame, written from the protocol's description and not with the app's code. */
export function frame(fields, bytes = []) {
  const json = Buffer.from(JSON.stringify(fields));
  const length = Buffer.alloc(4);
  length.writeUInt32BE(json.length);
  return [0, ...length, ...json, ...bytes];
}

/** Sends frames on the open channel, and waits until the other end has hung up. */
export function sendAndBeDropped({ page }, frames) {
  return page.evaluate(async (frames) => {
    const channel = window.tap.channels.findLast(
      ({ readyState, label }) => readyState === 'open' && label !== 'bulk',
    );
    const closed = new Promise((resolve) => channel.addEventListener('close', resolve));
    for (const each of frames) channel.send(new Uint8Array(each));
    await closed;
  }, frames);
}
