/** Names a session for its owner. The server sees it. */
export function deviceLabel(): string {
  const agent = navigator.userAgent;
  const browser = /Edg\//.test(agent) ? 'Edge' : (/Firefox|Chrome/.exec(agent)?.[0] ?? 'Safari');
  return `${browser} on ${/Android|iPhone|iPad|Windows|Mac|CrOS/.exec(agent)?.[0] ?? 'Linux'}`;
}
