import { Editor } from '@tiptap/core';
import Collaboration from '@tiptap/extension-collaboration';
import StarterKit from '@tiptap/starter-kit';
import * as Y from 'yjs';

export function tiptapState(lines) {
  const doc = new Y.Doc();
  doc.getXmlFragment('default').insert(
    0,
    lines.map((line) => {
      const paragraph = new Y.XmlElement('paragraph');
      paragraph.insert(0, [new Y.XmlText(line)]);
      return paragraph;
    }),
  );
  return Y.encodeStateAsUpdate(doc);
}

/** Tiptap's starter kit with its Yjs extension, on a stored state. */
export function openTiptap(element, state, attributes = {}) {
  const document = new Y.Doc();
  Y.applyUpdate(document, state);
  // Without a listener Yjs would not encode updates, which every real use needs.
  document.on('update', () => undefined);
  return new Editor({
    element,
    editorProps: { attributes },
    extensions: [StarterKit.configure({ undoRedo: false }), Collaboration.configure({ document })],
  });
}
