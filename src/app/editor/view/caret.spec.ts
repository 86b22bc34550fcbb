import { Plugin } from 'prosemirror-state';
import { useDevices } from '../../core/testing/test-device';
import { until } from '../../core/testing/until';
import { TestEditor } from '../testing/test-editor';

// The browser moves the caret for a key or a click at once, and says so only in a later task.
describe('a caret that has just been moved', () => {
  const device = useDevices();
  let home, page, test;
  beforeEach(async () => {
    home = await device();
    page = await home.createNotebook();
    await home.append(page, '1234');
    test = await TestEditor.on(home, page);
    test.view.dom.focus();
  });
  afterEach(() => test.close());

  /** Moves it to the end as the browser does, and holds back the news of that. */
  const moveUnannounced = () => {
    const hold = (event) => event.isTrusted && event.stopImmediatePropagation();
    addEventListener('selectionchange', hold, true);
    getSelection().modify('move', 'forward', 'documentboundary');
    return () => {
      removeEventListener('selectionchange', hold, true);
      document.dispatchEvent(new Event('selectionchange'));
    };
  };
  const shown = (selector) => until(() => test.view.dom.querySelector(selector));

  const MISHAPS = {
    'a peer’s cursor is drawn': () => {
      const anchor = test.editor.binding.anchorAt(3, 'after');
      const peer = { peer: 'peer', name: 'Peer', colour: '#000000', selection: { anchor, head: anchor } };
      home.workspace.network.peers$.next([{ ...peer, notebook: page.notebook, page: page.document }]);
      return shown('.peer-caret');
    },
    'a comment is marked': () => {
      const [from, to] = [2, 3].map((position) => test.editor.binding.anchorAt(position, 'after'));
      test.editor.context.commenting.focus$.next({
        thread: 'a',
        range: { text: 'text', from, to, quote: '2' },
      });
      return shown('.commented');
    },
    'a part of the editor arrives': () => test.editor.addPlugin(new Plugin({})),
    'its page is found to be editable': () => (test.editor.setEditable(false), test.editor.setEditable(true)),
  };
  for (const [name, mishap] of Object.entries(MISHAPS)) {
    it(`stays there when ${name}`, async () => {
      const announce = moveUnannounced();
      await mishap();
      announce();
      expect(test.type('5').doc.textContent).toBe('12345');
    });
  }
});
