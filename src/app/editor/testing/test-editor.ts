import { TextSelection } from 'prosemirror-state';
import { BehaviorSubject } from 'rxjs';
import { PAGE_TEXT } from '../../core/notebook/block-page';
import { Editor } from '../view/editor';

/** The real editor on a device's page, driven as the keyboard would drive it. */
export class TestEditor {
  constructor(public editor) {}

  static async on(device, key) {
    const host = document.body.appendChild(document.createElement('div'));
    const options = { page: await device.open(key), text: PAGE_TEXT, label: 'Test', placeholder: '' };
    return new TestEditor(
      new Editor(
        host,
        {
          workspace: device.workspace,
          commenting: { focus$: new BehaviorSubject(null) },
          key,
          notices: { warn: (message) => device.problems.push(message) },
        },
        options,
      ),
    );
  }

  get view() {
    return this.editor.view;
  }

  get doc() {
    return this.view.state.doc;
  }

  show(doc) {
    this.view.dispatch(this.view.state.tr.replaceWith(0, this.doc.content.size, doc.content));
    return doc.tag?.a === undefined ? this : this.select(doc.tag.a, doc.tag.b);
  }

  select(from, to = from) {
    this.view.dispatch(this.view.state.tr.setSelection(TextSelection.create(this.doc, from, to)));
    return this;
  }

  /** Puts the caret after the first occurrence of some text. */
  after(needle) {
    let found = -1;
    this.doc.descendants((node, position) => {
      if (found < 0 && node.text?.includes(needle))
        found = position + node.text.indexOf(needle) + needle.length;
    });
    return this.select(found);
  }

  /** A newline presses Enter. */
  type(text) {
    const { view } = this;
    for (const character of text) {
      const { from, to } = view.state.selection;
      const insert = () => view.state.tr.insertText(character);
      if (character === '\n') this.press('Enter');
      else if (!view.someProp('handleTextInput', (handle) => handle(view, from, to, character, insert)))
        view.dispatch(insert());
    }
    return this;
  }

  press(name) {
    const parts = name.split('+');
    const held = (key) => parts.includes(key);
    const event = new KeyboardEvent('keydown', {
      key: parts.at(-1),
      ctrlKey: held('Ctrl'),
      altKey: held('Alt'),
      shiftKey: held('Shift'),
    });
    this.view.someProp('handleKeyDown', (handle) => handle(this.view, event));
    return this;
  }

  close() {
    const host = this.view.dom.parentElement;
    this.editor.destroy();
    host.remove();
  }
}
