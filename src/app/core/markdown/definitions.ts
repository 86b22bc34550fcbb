import type { Nodes } from 'mdast';
import { normalizeIdentifier } from 'micromark-util-normalize-identifier';
import type { Node } from 'prosemirror-model';
import { nodes } from '../text/model/schema';
import { readTree } from './read-tree';
import type { KnownLabels } from './syntax';

export interface Target {
  readonly url: string;
  readonly title: string;
}

/** A link's definition, or with no target a footnote's. */
type Entry = readonly [label: string, target: Target | null];

const entries = new WeakMap<Node, readonly Entry[]>();

/** The labels that a text defines. They hold for all of it, and the first definition of a label wins. */
export class Definitions {
  private readonly links = new Map<string, Target>();
  private readonly footnotes = new Set<string>();

  static of(blocks: readonly Node[]): Definitions {
    return new Definitions().add(blocks.flatMap(entriesInBlock));
  }

  get known(): KnownLabels {
    return { links: [...this.links.keys()], footnotes: this.footnotes };
  }

  /** Equal for two texts that define the same. */
  get signature(): string {
    return JSON.stringify([[...this.links], [...this.footnotes]]);
  }

  targetOf(label: string): Target | undefined {
    return this.links.get(normalizeIdentifier(label));
  }

  addTree(tree: Nodes): this {
    return this.add(entriesInTree(tree));
  }

  private add(more: readonly Entry[]): this {
    for (const [label, target] of more) {
      const key = normalizeIdentifier(label);
      if (!target) this.footnotes.add(key);
      else if (!this.links.has(key)) this.links.set(key, target);
    }
    return this;
  }
}

function entriesInTree(node: Nodes): Entry[] {
  if (node.type === 'definition') return [[node.identifier, { url: node.url, title: node.title ?? '' }]];
  const own: Entry[] = node.type === 'footnoteDefinition' ? [[node.identifier, null]] : [];
  const holdsBlocks = 'children' in node && !['paragraph', 'heading', 'table'].includes(node.type);
  return holdsBlocks ? own.concat(node.children.flatMap(entriesInTree)) : own;
}

function entriesInBlock(block: Node): readonly Entry[] {
  if (block.inlineContent && block.type !== nodes.definition) return [];
  let found = entries.get(block);
  if (!found) {
    const own: Entry[] = block.type === nodes.footnote ? [[block.attrs['label'], null]] : [];
    found = block.inlineContent
      ? entriesInTree(readTree(block.textContent))
      : own.concat(block.children.flatMap(entriesInBlock));
    entries.set(block, found);
  }
  return found;
}
