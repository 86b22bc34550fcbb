const SAFE_SCHEMES = new Set(['http:', 'https:', 'mailto:', 'tel:']);

/** The address that a link may open, or null: other schemes can run script, and relative ones lead nowhere. */
export function safeLink(href: string): string | null {
  if (!URL.canParse(href)) return null;
  const url = new URL(href);
  return SAFE_SCHEMES.has(url.protocol) ? url.href : null;
}
