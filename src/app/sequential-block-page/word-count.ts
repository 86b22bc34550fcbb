import { computed, type Signal } from '@angular/core';
import type { Node } from 'prosemirror-model';
import { nodes } from '../core/text/model/schema';
import type { Editor } from '../editor/view/editor';
import { settledDoc } from './settled-doc';

const segmenter = new Intl.Segmenter(undefined, { granularity: 'word' });
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
const counts = new WeakMap<Node, number>();

function wordsIn(block: Node): number {
  let count = counts.get(block);
  if (count === undefined) {
    const text = block.type === nodes.front_matter ? '' : block.textBetween(0, block.content.size, ' ');
    const words = UNSPACED.test(text)
      ? [...segmenter.segment(text)].filter(({ isWordLike }) => isWordLike)
      : text.match(/[\p{L}\p{N}]\S*/gu);
    counts.set(block, (count = words?.length ?? 0));
  }
  return count;
}

export function wordCount(editor: () => Editor | null): Signal<string> {
  const doc = settledDoc(editor);
  return computed(() => {
    const count = doc()?.children.reduce((sum, block) => sum + wordsIn(block), 0);
    return count === undefined ? '' : `${count.toLocaleString()} ${count === 1 ? 'word' : 'words'}`;
  });
}
