import type { Node } from 'prosemirror-model';
import { mapNodes } from './map-nodes';
import { marks, nodes } from './schema';

/** A link to a page of the same notebook is `page:ID`, with `#heading` if it has one. */
export function pageUrl(page: string, heading = ''): string {
  return `page:${page}${heading && `#${heading}`}`;
}

export function parsePageUrl(url: string): { page: string; heading: string } | null {
  const [, page, heading = ''] = /^page:([0-9a-z]+)(?:#(.*))?$/s.exec(url) ?? [];
  return page ? { page, heading } : null;
}

/** An image's address, or that of the link on a node. */
export function addressesOf(node: Node): string[] {
  return [
    node.type === nodes.image && node.attrs['src'],
    marks.link.isInSet(node.marks)?.attrs['href'],
  ].filter((url) => typeof url === 'string');
}

/** With every image's and link's address changed. `change` gives undefined for one that stays. */
export function withAddresses(doc: Node, change: (url: string, node: Node) => string | undefined): Node {
  return mapNodes(doc, (node) => {
    const link = marks.link.isInSet(node.marks);
    const href = link && change(link.attrs['href'], node);
    const src = node.type === nodes.image ? change(node.attrs['src'], node) : undefined;
    const linked = href ? node.mark(marks.link.create({ ...link.attrs, href }).addToSet(node.marks)) : node;
    return src ? node.type.create({ ...node.attrs, src }, null, linked.marks) : linked;
  });
}
