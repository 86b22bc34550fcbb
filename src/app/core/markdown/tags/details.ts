import type { RootContent } from 'mdast';

/** A `<details>` among sibling blocks. Its title and `lead` are still source. */
export interface Details {
  readonly open: boolean;
  readonly title: string;
  /** What follows the summary with no blank line between. */
  readonly lead: string;
  readonly body: readonly RootContent[];
  /** The index of its last block. */
  readonly last: number;
}

const OPENING = /^<details( open)?>\s*<summary>([^\n]*?)<\/summary>([^]*?)(<\/details>)?\s*$/;

/** Null unless one begins at `first`, and its tags stand where HTML and Markdown agree on their meaning. */
export function detailsAt(blocks: readonly RootContent[], first: number): Details | null {
  const htmlOf = (block?: RootContent): string => (block?.type === 'html' ? block.value : '');
  const [whole, open, title = '', lead = '', closed] = OPENING.exec(htmlOf(blocks[first])) ?? [];
  if (!whole || /<\/?details/.test(lead)) return null;
  let last = first;
  for (let depth = Number(!closed); depth > 0;) {
    if (++last === blocks.length) return null;
    const html = htmlOf(blocks[last]);
    depth += html.split('<details').length - html.split('</details>').length;
    if (depth <= 0 && html.trim() !== '</details>') return null;
  }
  return { open: !!open, title: title.trim(), lead: lead.trim(), body: blocks.slice(first + 1, last), last };
}
