import { TextSelection } from 'prosemirror-state';
import { BehaviorSubject } from 'rxjs';
import { writeMarkdown } from '../../core/markdown/write-markdown';
import { PAGE_TEXT } from '../../core/notebook/block-page';
import { deleteBlock } from '../commands/blocks';
import { FORMATS } from '../input/formats';
import { setLink } from '../links/web-links';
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

  /** Puts the caret after the first occurrence of some text, which may span marks. */
  after(needle) {
    return this.select(this.find(needle) + needle.length);
  }

  before(needle) {
    return this.select(this.find(needle));
  }

  /** Selects from some text to the end of another. */
  over(first, last = first) {
    return this.select(this.find(first), this.find(last) + last.length);
  }

  find(needle) {
    let found = -1;
    this.doc.descendants((node, position) => {
      const offset = node.isTextblock
        ? node.textBetween(0, node.content.size, '', '\ufffc').indexOf(needle)
        : -1;
      if (found < 0 && offset >= 0) found = position + 1 + offset;
    });
    if (found < 0) throw new Error(`“${needle}” is not in ${this.doc}`);
    return found;
  }

  /** By its name in `FORMATS`, as its button does. */
  format(name) {
    FORMATS[name].run(this.view.state, this.view.dispatch, this.view);
    return this;
  }

  deleteBlock() {
    deleteBlock(this.view.state, this.view.dispatch);
    return this;
  }

  /** With no address, the link is removed. */
  link(address = '') {
    this.view.dispatch(setLink(this.view.state, address));
    return this;
  }

  /** What the browser does for a key that the editor leaves to it. */
  erase() {
    this.view.dispatch(this.view.state.tr.deleteSelection());
    return this;
  }

  /** Ends the run of typing that would be undone as one. */
  pause() {
    this.editor.page.history.stopCapturing();
    return this;
  }

  undo = () => this.press('Ctrl+z');
  redo = () => this.press('Ctrl+y');
  tick = () => this.press('Ctrl+Enter');

  get markdown() {
    return writeMarkdown(this.doc).trimEnd();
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
