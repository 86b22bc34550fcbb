/** The two ends of a plain data channel within this page, and a function that closes it. */
export async function rawChannels() {
  const [a, b] = [new RTCPeerConnection(), new RTCPeerConnection()];
  const ends = [a, b].map((connection) =>
    Object.assign(connection.createDataChannel('', { negotiated: true, id: 0 }), {
      binaryType: 'arraybuffer',
    }),
  );
  const opened = ends.map((end) => new Promise((resolve) => (end.onopen = resolve)));
  a.onicecandidate = ({ candidate }) => b.addIceCandidate(candidate);
  b.onicecandidate = ({ candidate }) => a.addIceCandidate(candidate);
  for (const [from, to] of [
    [a, b],
    [b, a],
  ]) {
    await from.setLocalDescription();
    await to.setRemoteDescription(from.localDescription);
  }
  await Promise.all(opened);
  return [...ends, () => [a, b].forEach((connection) => connection.close())];
}
