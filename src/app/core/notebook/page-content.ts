import type { Node } from 'prosemirror-model';
import type * as Y from 'yjs';
import { textNameOf } from '../canvas/box';
import { boxesOf } from '../canvas/sheet-maps';
import { readTokens } from '../text/flat/stored-text';
import { nodes } from '../text/model/schema';
import { project } from '../text/projection/project';
import { PAGE_TEXT } from './block-page';

export function documentIn(page: Y.Doc, text: string): Node {
  return project(readTokens(page.getText(text)));
}

/** The names of a page's texts in reading order: a block page's one, or those of a canvas's boxes. */
export function textsOf(page: Y.Doc): string[] {
  const boxes = boxesOf(page)
    .filter(({ pdf }) => !pdf)
    .sort((a, b) => a.y - b.y || a.x - b.x);
  return boxes.length ? boxes.map(({ id }) => textNameOf(id)) : [PAGE_TEXT];
}

/** All the text of either kind of page, as one document. */
export function contentOf(page: Y.Doc): Node {
  return nodes.doc.create(
    null,
    textsOf(page).flatMap((text) => documentIn(page, text).children),
  );
}
