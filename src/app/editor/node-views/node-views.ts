import type { Node } from 'prosemirror-model';
import { EditorState, type Plugin } from 'prosemirror-state';
import { EditorView, type NodeViewConstructor } from 'prosemirror-view';
import { provideContext, type EditorContext } from '../context/context';
import { textDecorations } from '../decorations/text-decorations';
import { clicks } from '../links/clicks';
import { mergedCells } from '../tables/plugins';
import { CalloutView } from './callout-view';
import { linkView } from './file-link-view';
import { ImageView } from './image-view';
import { MathView } from './math-view';
import { PropertiesView } from './properties-view';
import { SourceBlockView } from './source-block-view';
import { WikiView } from './wiki-view';

export const markViews = { link: linkView };

export function nodeViews(embedding = true): Record<string, NodeViewConstructor> {
  const source: NodeViewConstructor = (node, view, position) =>
    new SourceBlockView(node, view, position).start();
  return {
    code_block: source,
    math_block: source,
    front_matter: (node, view, position) => new PropertiesView(node, view, position).start(),
    callout: (node, view, position) => new CalloutView(node, view, position).start(),
    image: (node, view, position) => new ImageView(node, view, position).start(),
    math: (node, view, position) => new MathView(node, view, position).start(),
    wiki_link: (node, view, position) =>
      new WikiView(node, view, position, embedding ? showDocument : null).start(),
  };
}

/** A document to read, drawn as the editor would draw it. */
export function showDocument(
  host: HTMLElement,
  doc: Node,
  context: EditorContext,
  more: readonly Plugin[] = [],
): EditorView {
  return new EditorView(host, {
    state: EditorState.create({
      doc,
      plugins: [provideContext(context), clicks(), textDecorations(), mergedCells(), ...more],
    }),
    nodeViews: nodeViews(false),
    markViews,
    editable: () => false,
    attributes: { class: 'prose' },
  });
}
