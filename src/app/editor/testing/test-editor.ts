import { replaceAll, search as searchPlugin, SearchQuery } from 'prosemirror-search';
import { NodeSelection, TextSelection } from 'prosemirror-state';
import { CellSelection } from 'prosemirror-tables';
import { BehaviorSubject } from 'rxjs';
import * as Y from 'yjs';
import { restorePage } from '../../core/history/restore';
import { setPageProperty } from '../../core/markdown/property-edits';
import { readMarkdown } from '../../core/markdown/read-markdown';
import { writeMarkdown } from '../../core/markdown/write-markdown';
import { PAGE_TEXT, seedPage } from '../../core/notebook/block-page';
import { withIntent } from '../../core/text/binding/text-binding';
import { flatten } from '../../core/text/projection/flatten';
import { contentOf } from '../clipboard/clipboard';
import { insertPasted } from '../clipboard/paste';
import { movableAt } from '../commands/block-selection';
import { deleteBlock } from '../commands/blocks';
import { FORMATS } from '../input/formats';
import { TABLE_FORMATS } from '../input/table-formats';
import { setLink } from '../links/web-links';
import { SourceEditor } from '../source/source-editor';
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

  /** As the form does. Undefined removes it. */
  property(name, value) {
    this.view.dispatch(setPageProperty(this.view.state.tr, name, value));
    return this;
  }

  /** Sets attributes of the first node of a type, as its bubble does. */
  set(type, attrs) {
    for (const [name, value] of Object.entries(attrs)) {
      let at;
      this.doc.descendants((node, position) => void (at ??= node.type.name === type ? position : undefined));
      this.view.dispatch(this.view.state.tr.setNodeAttribute(at, name, value));
    }
    return this;
  }

  /** By its label in the table's menu. */
  inTable(label) {
    TABLE_FORMATS.flat()
      .find((format) => format.label === label)
      .run(this.view.state, this.view.dispatch);
    return this;
  }

  /** Puts the caret in a cell of the first table. */
  cell(row, column) {
    let at;
    this.doc.descendants((node, position) => void (at ??= node.type.name === 'table' ? position : undefined));
    const $row = this.doc.resolve(this.doc.resolve(at + 1).posAtIndex(row) + 1);
    return this.select($row.posAtIndex(column) + 1);
  }

  selectBlock(needle) {
    const { position } = movableAt(this.doc.resolve(this.find(needle)));
    this.view.dispatch(this.view.state.tr.setSelection(NodeSelection.create(this.doc, position)));
    return this;
  }

  cut() {
    this.clipboard = new DataTransfer();
    this.view.dom.dispatchEvent(
      new ClipboardEvent('cut', { clipboardData: this.clipboard, cancelable: true }),
    );
    return this;
  }

  async paste() {
    await insertPasted(this.view, contentOf(this.clipboard, false));
    return this;
  }

  /** Makes the Markdown source what each function gives, in turn. A pair also names the browser's event. */
  inSource(...steps) {
    const source = new SourceEditor(document.createElement('div'), this.editor);
    for (const [change, userEvent] of steps.map((step) => [step].flat())) {
      const { doc } = source.view.state;
      source.view.dispatch({
        changes: { from: 0, to: doc.length, insert: change(doc.toString()) },
        userEvent,
      });
    }
    source.destroy();
    return this;
  }

  /** As the find bar does. */
  replaceAll(search, replace) {
    const remove = this.editor.addPlugin(
      searchPlugin({ initialQuery: new SearchQuery({ search, replace }) }),
    );
    replaceAll(this.view.state, (transaction) =>
      this.view.dispatch(withIntent(transaction, { kind: 'replace' })),
    );
    remove();
    return this;
  }

  /** Restores the page to a version that had this Markdown. */
  restore(markdown) {
    const old = new Y.Doc();
    seedPage(old, flatten(readMarkdown(markdown)));
    this.editor.page.transact((doc) => restorePage(doc, old));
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
    this.handled = !!this.view.someProp('handleKeyDown', (handle) => handle(this.view, event));
    return this;
  }

  /** As `press`, and erases a character where the editor leaves that to the browser. */
  key(name) {
    if (this.press(name).handled || !/Backspace|Delete/.test(name)) return this;
    const { $from, from } = this.view.state.selection;
    const other = from + (name === 'Delete' ? 1 : -1);
    if (other < $from.start() || other > $from.end())
      throw new Error(`${name} at ${from} is left to the browser in ${this.doc}`);
    this.view.dispatch(this.view.state.tr.delete(Math.min(from, other), Math.max(from, other)));
    return this;
  }

  /** From another app, by media type. */
  async pasteFrom(types) {
    this.clipboard = new DataTransfer();
    for (const [type, data] of Object.entries(types)) this.clipboard.setData(type, data);
    return this.paste();
  }

  selectCells(first, last) {
    const [anchor, head] = [first, last].map((cell) => this.cell(...cell).view.state.selection.from - 1);
    this.view.dispatch(this.view.state.tr.setSelection(CellSelection.create(this.doc, anchor, head)));
    return this;
  }

  close() {
    const host = this.view.dom.parentElement;
    this.editor.destroy();
    host.remove();
  }
}
