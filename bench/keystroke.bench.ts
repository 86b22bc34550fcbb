import { EditorState, TextSelection } from 'prosemirror-state';
import { EditorView } from 'prosemirror-view';
import { BehaviorSubject } from 'rxjs';
import { initProseMirrorDoc, prosemirrorToYXmlFragment, ySyncPlugin, yUndoPlugin } from 'y-prosemirror';
import * as Y from 'yjs';
import { randomId } from '../src/app/core/bytes/ids';
import { MemoryNetwork } from '../src/app/core/links/testing/memory-network';
import { PAGE_TEXT, seedPage, textOf } from '../src/app/core/notebook/block-page';
import { documentKey } from '../src/app/core/storage/document-key';
import { TestDevice } from '../src/app/core/testing/test-device';
import { nodes, schema } from '../src/app/core/text/model/schema';
import { flatten } from '../src/app/core/text/projection/flatten';
import { Editor } from '../src/app/editor/view/editor';
import { compare, median, nextFrame, timed } from './measure';
import { openTiptap, tiptapState } from './tiptap';

const LINE = 'The quick brown fox jumps over the lazy dog, and then it rests for a while in the shade.';
const KEYS = 150;

/** Two above the caret, and so on the screen. */
const peersBlock = (doc) => doc.childCount / 2 - 2;

function frame() {
  const element = document.body.appendChild(document.createElement('div'));
  element.style.cssText =
    'contain: strict; width: 680px; height: 250px; overflow: auto; white-space: pre-wrap';
  return element;
}

/** Gives a function that makes the update for one more keystroke by a peer. */
function peerOf(doc, type) {
  const peer = new Y.Doc();
  Y.applyUpdate(peer, Y.encodeStateAsUpdate(doc));
  return () => {
    let bytes;
    peer.once('update', (update) => (bytes = update));
    type(peer);
    return bytes;
  };
}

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

async function twinleaf(doc) {
  const device = await new TestDevice(new MemoryNetwork(), randomId()).start();
  const { workspace } = device;
  const key = documentKey((await device.createNotebook()).notebook, randomId());
  workspace.documents.create(key, (page) => seedPage(page, flatten(doc)));
  const page = await device.open(key);
  await workspace.saved();
  const scroller = frame();
  return {
    view: new Editor(
      scroller,
      { workspace, key, commenting: { focus$: new BehaviorSubject(null) } },
      { page, text: PAGE_TEXT, label: '', placeholder: '', scroller },
    ).view,
    peerKey: peerOf(page.doc, (peer) => textOf(peer).insert(peersBlock(doc) * (LINE.length + 1) + 5, 'x')),
    receive: (bytes) =>
      workspace.bus.dispatch({
        type: 'change',
        id: randomId(),
        document: key,
        bytes,
        origin: { kind: 'peer', peer: '' },
      }),
  };
}

/** One keystroke of each kind, each in a frame of its own and timed until the page is laid out again. */
async function strike({ view, peerKey, receive }, times) {
  const laidOut = (change) => timed(() => (change(), view.dom.scrollHeight));
  view.focus();
  await nextFrame();
  times.local.push(laidOut(() => view.dispatch(view.state.tr.insertText('x').scrollIntoView())));
  if (!peerKey) return;
  const bytes = peerKey();
  await nextFrame();
  times.remote.push(laidOut(() => receive(bytes)));
}

export async function run() {
  // What the app's styles do for a long page.
  document.head.appendChild(document.createElement('style')).textContent =
    '[data-away] { display: none } [data-after-gap] { margin-top: var(--gap) }';
  for (const size of [1000, 10_000]) {
    const doc = nodes.doc.create(
      null,
      Array.from({ length: size }, () => nodes.paragraph.create(null, schema.text(LINE))),
    );
    const editors = [
      await twinleaf(doc),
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
