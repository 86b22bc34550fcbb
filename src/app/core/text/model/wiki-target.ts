/** The parts of `[[page#heading|alias]]`. An empty `page` means the page that the link is on. */
export interface WikiTarget {
  readonly page: string;
  readonly heading: string;
  readonly alias: string;
}

export function parseWikiTarget(target: string): WikiTarget {
  const [, page = '', heading = '', alias = ''] = /^([^#|]*)(?:#([^|]*))?(?:\|(.*))?$/s.exec(target) ?? [];
  return { page: page.trim(), heading: heading.trim(), alias: alias.trim() };
}

export function withWikiPage(target: string, page: string): string {
  return page + target.slice(target.search(/[#|]|$/));
}

export function wikiLabel(target: string): string {
  const { page, heading, alias } = parseWikiTarget(target);
  return alias || [page, heading].filter(Boolean).join(' › ') || target;
}

/** Equal for names that people would call the same: case, accents' encoding and punctuation aside. */
export function looseName(name: string): string {
  const plain = name.normalize('NFKC').toLowerCase().trim();
  return (
    plain
      .replace(/[\s_-]+/g, ' ')
      .replace(/[^\p{L}\p{N}\p{M} ]/gu, '')
      .trim() || plain
  );
}

/** A title or a heading, without what would end it in a link. */
export function linkable(name: string): string {
  return name.replace(/[#|[\]]/g, ' ').trim();
}
