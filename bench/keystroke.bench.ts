import { EditorState, TextSelection } from 'prosemirror-state';
import { EditorView } from 'prosemirror-view';
import { initProseMirrorDoc, prosemirrorToYXmlFragment, ySyncPlugin, yUndoPlugin } from 'y-prosemirror';
import * as Y from 'yjs';
import { seedPage } from '../src/app/core/notebook/block-page';
import { nodes, schema } from '../src/app/core/text/model/schema';
import { flatten } from '../src/app/core/text/projection/flatten';
import { frame, peerOf, strike, twinleaf } from './keys';
import { compare, median } from './measure';
import { openTiptap, tiptapState } from './tiptap';

const LINE = 'The quick brown fox jumps over the lazy dog, and then it rests for a while in the shade.';
const KEYS = 150;

/** Two above the caret, and so on the screen. */
const peersBlock = (doc) => doc.childCount / 2 - 2;

function bare(doc) {
  return { view: new EditorView(frame(), { state: EditorState.create({ doc }) }) };
}

function tree(doc) {
  const ydoc = new Y.Doc();
  const fragment = prosemirrorToYXmlFragment(doc, ydoc.getXmlFragment('text'));
  // Without a listener Yjs would not encode updates, which every real use needs.
  ydoc.on('update', () => undefined);
  const start = initProseMirrorDoc(fragment, schema);
  const plugins = [ySyncPlugin(fragment, { mapping: start.mapping }), yUndoPlugin()];
  return {
    view: new EditorView(frame(), { state: EditorState.create({ doc: start.doc, plugins }) }),
    peerKey: peerOf(ydoc, (peer) => peer.getXmlFragment('text').get(peersBlock(doc)).get(0).insert(4, 'x')),
    receive: (bytes) => Y.applyUpdate(ydoc, bytes),
  };
}

export async function run() {
  for (const size of [1000, 10_000]) {
    const doc = nodes.doc.create(
      null,
      Array.from({ length: size }, () => nodes.paragraph.create(null, schema.text(LINE))),
    );
    const editors = [
      await twinleaf((page) => seedPage(page, flatten(doc)), peersBlock(doc) * (LINE.length + 1) + 5),
      bare(doc),
      tree(doc),
      { view: openTiptap(frame(), tiptapState(Array(size).fill(LINE))).view },
    ];
    const times = editors.map(() => ({ local: [], remote: [] }));
    for (const { view } of editors) {
      view.dispatch(
        view.state.tr.setSelection(TextSelection.near(view.state.doc.resolve(doc.content.size / 2))),
      );
    }
    // The editors take turns, so that whatever else the machine does hits them alike.
    for (let count = 0; count < KEYS; count++) {
      for (const [index, editor] of editors.entries()) await strike(editor, times[index]);
    }
    editors.forEach(({ view, peerKey }) => {
      const typed = view.state.doc.content.size - doc.content.size;
      if (typed !== KEYS * (peerKey ? 2 : 1)) throw new Error('An editor did not take every keystroke.');
      view.dom.parentElement.remove();
    });
    const [ours, plain, theirs, tiptap] = times;
    compare(`${size} paragraphs, local key, to Tiptap`, median(ours.local), median(tiptap.local), {
      atMost: 1,
    });
    compare(`${size} paragraphs, local key, to bare ProseMirror`, median(ours.local), median(plain.local), {
      atMost: 1.3,
    });
    compare(`${size} paragraphs, local key, to y-prosemirror`, median(ours.local), median(theirs.local), {
      atMost: 1,
    });
    compare(`${size} paragraphs, remote key, to y-prosemirror`, median(ours.remote), median(theirs.remote), {
      atMost: 1,
    });
  }
}
