import { dropCursor } from 'prosemirror-dropcursor';
import { gapCursor } from 'prosemirror-gapcursor';
import type { Node } from 'prosemirror-model';
import { EditorState, type Command, type Plugin } from 'prosemirror-state';
import { EditorView } from 'prosemirror-view';
import { delay, fromEvent, map, merge, startWith, Subject, Subscription, type Observable } from 'rxjs';
import type * as Y from 'yjs';
import { PAGE_TEXT } from '../../core/notebook/block-page';
import type { OpenDocument } from '../../core/notebook/open-document';
import type { Presence } from '../../core/peers/state/network-state';
import { TextBinding } from '../../core/text/binding/text-binding';
import type { TextEdit } from '../../core/text/flat/text-edit';
import { nodes } from '../../core/text/model/schema';
import { keyLabel } from '../../widgets/keys';
import type { MenuItem } from '../../widgets/menu-item';
import { clipboard } from '../clipboard/clipboard';
import { readCaret } from '../context/caret';
import { provideContext, type EditorContext } from '../context/context';
import { commentMarks } from '../decorations/comment-marks';
import { peerCursors } from '../decorations/peer-cursors';
import { textDecorations } from '../decorations/text-decorations';
import { folding } from '../folding/folds';
import { upkeep } from '../input/after-edit';
import { blockIdKeys } from '../input/block-id-keys';
import type { Format } from '../input/format';
import { keyBindings } from '../input/key-bindings';
import { typingShortcuts } from '../input/typing-shortcuts';
import { clicks } from '../links/clicks';
import { foundMark, startOfText } from '../links/reveal-target';
import { BlockWindow } from '../long-page/block-window';
import { longPage } from '../long-page/long-page';
import { markViews, nodeViews } from '../node-views/node-views';
import { revealSource } from '../node-views/source-block-view';
import { tablePlugins } from '../tables/plugins';

export interface EditorOptions {
  readonly page: OpenDocument;
  /** The name of the Y.Text in the page. */
  readonly text: string;
  readonly label: string;
  readonly placeholder: string;
  /** What scrolls the text, if it may be long. */
  readonly scroller?: HTMLElement;
}

/** ProseMirror reads the DOM up to 20 ms after a composition has ended. */
const AFTER_COMPOSITION_MS = 50;

/** A ProseMirror view of one stored text. What is typed leaves it as actions on the bus. */
export class Editor {
  readonly view: EditorView;
  readonly binding: TextBinding;
  readonly page: OpenDocument;
  readonly text: Y.Text;
  /** Puts an edit on the bus. It has been applied when this returns. */
  readonly write: (edit: TextEdit, typing: boolean) => void;
  private readonly updates = new Subject<EditorState>();
  private readonly lifetime = new Subscription();
  private readonly textName: string;
  private editable = true;

  /** Emits after every transaction. */
  readonly updates$: Observable<EditorState> = this.updates.asObservable();
  /** Whether the user's last act was to type, and not to move the caret. */
  typedLast = false;

  constructor(
    element: HTMLElement,
    readonly context: EditorContext,
    { page, text, label, placeholder, scroller }: EditorOptions,
  ) {
    const document = page.key;
    const { workspace } = context;
    this.page = page;
    this.textName = text;
    this.text = page.doc.getText(text);
    this.write = (edit, typing) =>
      workspace.bus.dispatch({ type: 'text.edit', document, text, edit, typing });
    this.binding = new TextBinding(page.doc, this.text, this.write);
    const peers$ = workspace.network.peers$.pipe(
      map((peers) =>
        peers.filter(
          (peer) =>
            peer.notebook === document.notebook &&
            peer.page === document.document &&
            (peer.selection?.text ?? PAGE_TEXT) === text,
        ),
      ),
    );
    const always =
      (action: () => void): Command =>
      () => (action(), true);
    const plugins = [
      provideContext(context),
      blockIdKeys(),
      ...typingShortcuts(),
      ...keyBindings({
        'Mod-z': always(() => this.undo()),
        'Mod-Shift-z': always(() => this.redo()),
        'Mod-y': always(() => this.redo()),
      }),
      clicks(),
      clipboard(),
      revealSource(),
      textDecorations(),
      peerCursors(this.binding, peers$, page.received$.pipe(startWith(null))),
      commentMarks(page, text, this.binding, context.commenting),
      dropCursor({ color: 'var(--accent)', width: 2 }),
      gapCursor(),
      ...tablePlugins(),
      upkeep(),
      foundMark(),
      folding(
        workspace.views.foldsOf(document, text).flatMap((head) => this.binding.positionOf(head) ?? []),
        (heads) =>
          workspace.bus.dispatch({
            type: 'view.folds',
            document,
            text,
            heads: heads.map((head) => this.binding.anchorAt(head, 'after')),
          }),
      ),
      longPage(),
    ];
    const doc = this.binding.initialDoc;
    this.view = new EditorView(element, {
      state: EditorState.create({ doc, selection: startOfText(doc), plugins }),
      nodeViews: nodeViews(),
      markViews,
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
      dispatchTransaction: (transaction) => {
        if (transaction.docChanged || transaction.selectionSet) this.typedLast = transaction.docChanged;
        this.binding.dispatch(transaction);
      },
    });
    const { view, updates } = this;
    const blocks = scroller && new BlockWindow(view, scroller);
    this.lifetime.add(() => blocks?.destroy());
    this.binding.attach({
      get state() {
        return view.state;
      },
      updateState: (state) => {
        blocks?.prepare(state);
        view.updateState(state);
        updates.next(state);
      },
    });
    this.lifetime.add(this.guardInput(view.dom, () => view.composing));
    this.lifetime.add(page.receiving$.subscribe(() => readCaret(view)));
  }

  setEditable(editable: boolean): void {
    if (this.editable === editable) return;
    readCaret(this.view);
    this.editable = editable;
    this.view.setProps({});
  }

  /** Runs a command for a button, and gives the focus back to the text. */
  run(command: Command): void {
    if (this.editable) command(this.view.state, this.view.dispatch, this.view);
    this.view.focus();
  }

  showMenu(at: Event, groups: readonly (readonly Format[])[]): void {
    const { state } = this.view;
    const item = ({ label, icon, swatch, key, run, isOn, occasional }: Format): MenuItem | false =>
      (!occasional || run(state)) && {
        label,
        icon,
        swatch,
        keys: key && keyLabel(key),
        checked: isOn?.(state),
        run: () => this.run(run),
      };
    this.context.menus.open(
      at,
      groups.map((group) => group.map(item)),
    );
  }

  /** Gives the function that takes the plugin out again. */
  addPlugin(plugin: Plugin): () => void {
    const { view } = this;
    const use = (plugins: readonly Plugin[]): void => {
      readCaret(view);
      view.updateState(view.state.reconfigure({ plugins }));
    };
    use([...view.state.plugins, plugin]);
    return () => view.isDestroyed || use(view.state.plugins.filter((each) => each !== plugin));
  }

  undo(): void {
    this.context.workspace.bus.dispatch({ type: 'page.undo', document: this.page.key });
  }

  redo(): void {
    this.context.workspace.bus.dispatch({ type: 'page.redo', document: this.page.key });
  }

  /** For peers. It follows the character after it, and so moves along with typing without a new message. */
  sharedSelection(): Presence['selection'] {
    const { anchor, head, empty } = this.view.state.selection;
    const end = this.binding.anchorAt(head, 'after');
    return { text: this.textName, anchor: empty ? end : this.binding.anchorAt(anchor, 'after'), head: end };
  }

  destroy(): void {
    this.lifetime.unsubscribe();
    this.binding.detach();
    this.view.destroy();
    this.updates.complete();
  }

  /** Holds peers' changes back while an input method is at work in an element, and takes over its Undo. */
  guardInput(dom: HTMLElement, composing: () => boolean): Subscription {
    const { page } = this;
    const subscription = fromEvent(dom, 'compositionstart').subscribe(() => page.hold());
    const ends$ = merge(fromEvent(dom, 'compositionend'), fromEvent(dom, 'blur')).pipe(
      delay(AFTER_COMPOSITION_MS),
    );
    subscription.add(ends$.subscribe(() => composing() || page.resume()));
    // The browser's own Undo, from a menu or a shake, would change the DOM behind the editor's back.
    subscription.add(
      fromEvent<InputEvent>(dom, 'beforeinput').subscribe((event) => {
        if (!event.inputType.startsWith('history') || event.target instanceof HTMLInputElement) return;
        event.preventDefault();
        if (event.inputType === 'historyUndo') this.undo();
        else this.redo();
      }),
    );
    subscription.add(() => page.resume());
    return subscription;
  }
}

function isEmpty(doc: Node): boolean {
  return doc.content.size === 2 && doc.firstChild?.type === nodes.paragraph;
}
