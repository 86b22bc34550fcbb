import { EditorState, TextSelection } from 'prosemirror-state';
import * as Y from 'yjs';
import { stampSchema } from '../../storage/document-schema';
import { TextBinding } from '../binding/text-binding';
import { useLanes } from '../flat/lanes';
import { forbidFormatRepairs, readTokens } from '../flat/stored-text';
import { applyTextEdit, writeTokens } from '../flat/text-edit';
import { UndoHistory } from '../flat/undo-history';
import { flatten } from '../projection/flatten';
import { project } from '../projection/project';

const OWN = 'own';

/** One person's copy of a text: a Y.Doc, the binding and an editor state. */
export class Replica {
  ydoc = new Y.Doc();
  text = this.ydoc.getText('text');
  history = new UndoHistory(this.ydoc, OWN, 0);
  /** The updates made here, in order. */
  outbox = [];
  refusing = false;
  clipboard = { slice: null };
  state;
  binding;
  lastTransaction;
  lastEdit;

  constructor(seed, clientId) {
    this.ydoc.clientID = clientId;
    useLanes(this.ydoc);
    forbidFormatRepairs(this.ydoc);
    Y.applyUpdate(this.ydoc, seed);
    this.ydoc.on('update', (update, origin) => origin !== 'peer' && this.outbox.push(update));
    this.binding = new TextBinding(this.ydoc, this.text, (edit) => {
      this.lastEdit = edit;
      if (!this.refusing) this.ydoc.transact(() => applyTextEdit(this.ydoc, this.text, edit), OWN);
    });
    this.state = EditorState.create({ doc: this.binding.initialDoc });
    this.binding.attach(this);
  }

  updateState(state) {
    this.state = state;
  }

  dispatch = (transaction) => {
    this.lastTransaction = transaction;
    this.binding.dispatch(transaction);
  };

  select(from, to = from) {
    this.dispatch(this.state.tr.setSelection(TextSelection.create(this.state.doc, from, to)));
    return this;
  }

  /** Puts the caret after the first occurrence of some text. */
  after(needle) {
    let found = -1;
    this.state.doc.descendants((node, position) => {
      if (found < 0 && node.text?.includes(needle))
        found = position + node.text.indexOf(needle) + needle.length;
    });
    return this.select(found);
  }

  type(text) {
    this.dispatch(this.state.tr.insertText(text));
    return this;
  }

  run(command) {
    command(this.state, this.dispatch);
    return this;
  }

  receive(update) {
    Y.applyUpdate(this.ydoc, update, 'peer');
  }

  /** What someone opening the text afresh would see. */
  stored() {
    return project(readTokens(this.text));
  }
}

export function replicasOfTokens(tokens, count = 2) {
  const seed = new Y.Doc();
  seed.clientID = 1000;
  stampSchema(seed);
  writeTokens(seed, seed.getText('text'), tokens);
  return Array.from({ length: count }, (_, index) => new Replica(Y.encodeStateAsUpdate(seed), index + 1));
}

export function replicasOf(doc, count = 2) {
  return replicasOfTokens(flatten(doc), count);
}

export function merge(...replicas) {
  for (const from of replicas) {
    for (const to of replicas) if (to !== from) from.outbox.forEach((update) => to.receive(update));
  }
}
