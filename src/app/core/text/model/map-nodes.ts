import { Fragment, type Node } from 'prosemirror-model';

/** A node with `change` applied to everything in it, innermost first. What does not change is shared. */
export function mapNodes(node: Node, change: (each: Node) => Node): Node {
  const children = node.children.map((child) => mapNodes(child, change));
  return change(
    children.some((child, index) => child !== node.children[index])
      ? node.copy(Fragment.from(children))
      : node,
  );
}
