import { dropCursor } from 'prosemirror-dropcursor';
import { gapCursor } from 'prosemirror-gapcursor';
import { EditorState, type Command } from 'prosemirror-state';
import { EditorView } from 'prosemirror-view';
import { fromEvent, map, startWith, Subject, Subscription, type Observable } from 'rxjs';
import type { OpenDocument } from '../core/notebook/open-document';
import type { Presence } from '../core/sync/network-state';
import { nodes } from '../core/text/schema';
import { TextBinding } from '../core/text/text-binding';
import type { Workspace } from '../core/workspace';
import { keyBindings } from './key-bindings';
import { linkGestures } from './links';
import { peerCursors } from './peer-cursors';
import { typingShortcuts } from './typing-shortcuts';

export interface EditorOptions {
  readonly page: OpenDocument;
  /** The name of the Y.Text in the page. */
  readonly text: string;
  readonly label: string;
  readonly placeholder: string;
}

/** ProseMirror reads the DOM up to 20 ms after a composition has ended. */
const AFTER_COMPOSITION_MS = 50;

/** A ProseMirror view of one stored text. What is typed leaves it as actions on the bus. */
export class Editor {
  readonly view: EditorView;
  readonly binding: TextBinding;
  readonly page: OpenDocument;
  private readonly updates = new Subject<EditorState>();
  private readonly linkRequests = new Subject<void>();
  private readonly lifetime = new Subscription();
  private editable = true;

  /** Emits after every transaction. */
  readonly updates$: Observable<EditorState> = this.updates.asObservable();
  readonly linkRequests$: Observable<void> = this.linkRequests.asObservable();

  constructor(
    element: HTMLElement,
    private readonly workspace: Workspace,
    { page, text, label, placeholder }: EditorOptions,
  ) {
    const document = page.key;
    this.page = page;
    this.binding = new TextBinding(page.doc, page.doc.getText(text), (edit, typing) =>
      workspace.bus.dispatch({ type: 'text.edit', document, text, edit, typing }),
    );
    const peers$ = workspace.network.peers$.pipe(
      map((peers) =>
        peers.filter((peer) => peer.notebook === document.notebook && peer.page === document.document),
      ),
    );
    const always =
      (action: () => void): Command =>
      () => (action(), true);
    const plugins = [
      typingShortcuts(),
      ...keyBindings({
        'Mod-z': always(() => this.undo()),
        'Mod-Shift-z': always(() => this.redo()),
        'Mod-y': always(() => this.redo()),
        'Mod-Shift-k': always(() => this.linkRequests.next()),
      }),
      linkGestures(),
      peerCursors(this.binding, peers$, page.received$.pipe(startWith(null))),
      dropCursor({ color: 'var(--accent)', width: 2 }),
      gapCursor(),
    ];
    this.view = new EditorView(element, {
      state: EditorState.create({ doc: this.binding.initialDoc, plugins }),
      attributes: ({ doc }) => ({
        class: isEmpty(doc) ? 'prose is-empty' : 'prose',
        role: 'textbox',
        'aria-multiline': 'true',
        'aria-label': label,
        ...(this.editable ? { 'aria-placeholder': placeholder } : { 'aria-readonly': 'true', tabindex: '0' }),
      }),
      editable: () => this.editable,
      scrollMargin: 60,
      scrollThreshold: 40,
      dispatchTransaction: (transaction) => this.binding.dispatch(transaction),
    });
    const { view, updates } = this;
    this.binding.attach({
      get state() {
        return view.state;
      },
      updateState: (state) => {
        view.updateState(state);
        updates.next(state);
      },
    });
    this.listen();
  }

  setEditable(editable: boolean): void {
    if (this.editable === editable) return;
    this.editable = editable;
    this.view.setProps({});
  }

  /** Runs a command for a button, and gives the focus back to the text. */
  run(command: Command): void {
    if (this.editable) command(this.view.state, this.view.dispatch, this.view);
    this.view.focus();
  }

  undo(): void {
    this.workspace.bus.dispatch({ type: 'page.undo', document: this.page.key });
  }

  redo(): void {
    this.workspace.bus.dispatch({ type: 'page.redo', document: this.page.key });
  }

  /** For peers. It follows the character after it, and so moves along with typing without a new message. */
  sharedSelection(): Presence['selection'] {
    const { anchor, head, empty } = this.view.state.selection;
    const end = this.binding.anchorAt(head, 'after');
    return { anchor: empty ? end : this.binding.anchorAt(anchor, 'after'), head: end };
  }

  destroy(): void {
    this.lifetime.unsubscribe();
    this.binding.detach();
    this.view.destroy();
    this.page.resume();
    this.updates.complete();
  }

  private listen(): void {
    const { view, page } = this;
    const on = <E extends Event>(type: string, listener: (event: E) => void): void =>
      this.lifetime.add(fromEvent<E>(view.dom, type).subscribe(listener));
    const resumeSoon = (): void =>
      void setTimeout(() => view.composing || page.resume(), AFTER_COMPOSITION_MS);
    on('compositionstart', () => page.hold());
    on('compositionend', resumeSoon);
    on('blur', resumeSoon);
    // The browser's own Undo, from a menu or a shake, would change the DOM behind the editor's back.
    on<InputEvent>('beforeinput', (event) => {
      if (!event.inputType.startsWith('history')) return;
      event.preventDefault();
      if (event.inputType === 'historyUndo') this.undo();
      else this.redo();
    });
    // A click or an arrow key reaches ProseMirror in a later task. If a peer's change were drawn before
    // that, the caret would be put back where it was.
    this.lifetime.add(
      page.receiving$.subscribe(() => {
        if (view.hasFocus()) view.dom.ownerDocument.dispatchEvent(new Event('selectionchange'));
      }),
    );
  }
}

function isEmpty(doc: EditorState['doc']): boolean {
  return doc.content.size === 2 && doc.firstChild?.type === nodes.paragraph;
}
