import { BehaviorSubject } from 'rxjs';
import * as Y from 'yjs';
import { randomId } from '../src/app/core/bytes/ids';
import { MemoryNetwork } from '../src/app/core/links/testing/memory-network';
import { PAGE_TEXT, textOf } from '../src/app/core/notebook/block-page';
import { documentKey } from '../src/app/core/storage/document-key';
import { TestDevice } from '../src/app/core/testing/test-device';
import { Editor } from '../src/app/editor/view/editor';
import { nextFrame, timed } from './measure';

export function frame() {
  const element = document.body.appendChild(document.createElement('div'));
  element.style.cssText =
    'contain: strict; width: 680px; height: 250px; overflow: auto; white-space: pre-wrap';
  return element;
}

/** Gives a function that makes the update for one more keystroke by a peer. */
export function peerOf(doc, type) {
  const peer = new Y.Doc();
  Y.applyUpdate(peer, Y.encodeStateAsUpdate(doc));
  return () => {
    let bytes;
    peer.once('update', (update) => (bytes = update));
    type(peer);
    return bytes;
  };
}

/** The real editor on a page that `seed` fills. A peer's keys land at `offset` in its text. */
export async function twinleaf(seed, offset) {
  // What the app's styles do for a long page.
  document.head.appendChild(document.createElement('style')).textContent =
    '[data-away] { display: none } [data-after-gap] { margin-top: var(--gap) }';

  const device = await new TestDevice(new MemoryNetwork(), randomId()).start();
  const { workspace } = device;
  const key = documentKey((await device.createNotebook()).notebook, randomId());
  workspace.documents.create(key, seed);
  const page = await device.open(key);
  await workspace.saved();
  const scroller = frame();
  return {
    view: new Editor(
      scroller,
      { workspace, key, commenting: { focus$: new BehaviorSubject(null) } },
      { page, text: PAGE_TEXT, label: '', placeholder: '', scroller },
    ).view,
    peerKey: peerOf(page.doc, (peer) => textOf(peer).insert(offset, 'x')),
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
export async function strike({ view, peerKey, receive }, times) {
  const laidOut = (change) => timed(() => (change(), view.dom.scrollHeight));
  view.focus();
  await nextFrame();
  times.local.push(laidOut(() => view.dispatch(view.state.tr.insertText('x').scrollIntoView())));
  if (!peerKey) return;
  const bytes = peerKey();
  await nextFrame();
  times.remote.push(laidOut(() => receive(bytes)));
}
