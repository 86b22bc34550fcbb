import { defaultKeymap, indentLess, indentMore } from '@codemirror/commands';
import { markdownKeymap, markdownLanguage } from '@codemirror/lang-markdown';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { Annotation, Compartment, EditorState, type Extension, type Transaction } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { Subscription } from 'rxjs';
import { messageOf } from '../../core/bus/bus';
import { SourceText } from '../../core/markdown/source-text';
import { readTokens } from '../../core/text/flat/stored-text';
import { MARKDOWN_TYPE } from '../clipboard/media-types';
import type { Editor } from '../view/editor';

const PASTES = ['input.paste', 'move.drop'];
const fromStore = Annotation.define<true>();

const highlighting = HighlightStyle.define([
  { tag: [tags.heading, tags.strong], fontWeight: '700' },
  { tag: tags.emphasis, fontStyle: 'italic' },
  { tag: [tags.link, tags.url, tags.labelName], color: 'var(--accent)' },
  {
    tag: [tags.processingInstruction, tags.contentSeparator, tags.comment, tags.escape],
    color: 'var(--quiet)',
  },
]);

const theme = EditorView.theme({
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { font: '14px/1.7 var(--mono)', fontVariantLigatures: 'none', overflow: 'visible' },
  '.cm-content': { padding: '0', caretColor: 'var(--accent) !important' },
  '.cm-line': { padding: '0', unicodeBidi: 'plaintext' },
});

/** CodeMirror on the Markdown of a rich editor's text. Its edits go to the bus, as the rich editor's do. */
export class SourceEditor {
  readonly view: EditorView;
  private readonly source: SourceText;
  private readonly lifetime = new Subscription();
  private readonly access = new Compartment();
  private writing = false;

  constructor(
    parent: HTMLElement,
    private readonly editor: Editor,
  ) {
    this.source = new SourceText(editor.view.state.doc);
    const always = (action: () => void) => (): boolean => (action(), true);
    const indents = (): boolean => editor.context.workspace.settings.values.tab !== 'focus';
    const extensions = [
      markdownLanguage,
      syntaxHighlighting(highlighting),
      theme,
      EditorView.lineWrapping,
      EditorView.perLineTextDirection.of(true),
      EditorView.contentAttributes.of({ 'aria-label': 'Markdown source' }),
      this.access.of([]),
      EditorView.domEventHandlers({
        // What was copied in the rich view has no Markdown in its plain text.
        paste: ({ clipboardData }, view) => {
          const copied = !view.state.readOnly && clipboardData?.getData(MARKDOWN_TYPE);
          if (copied)
            view.dispatch(view.state.replaceSelection(copied), {
              userEvent: 'input.paste',
              scrollIntoView: true,
            });
          return !!copied;
        },
      }),
      keymap.of([
        { key: 'Mod-z', run: always(() => editor.undo()), shift: always(() => editor.redo()) },
        { key: 'Mod-y', run: always(() => editor.redo()) },
        {
          key: 'Tab',
          run: (view) => indents() && indentMore(view),
          shift: (view) => indents() && indentLess(view),
        },
        ...markdownKeymap,
        ...defaultKeymap,
      ]),
    ];
    this.view = new EditorView({
      parent,
      doc: this.source.text,
      extensions,
      dispatchTransactions: (all) => this.apply(all),
    });
    this.lifetime.add(editor.guardInput(this.view.contentDOM, () => this.view.composing));
    let { doc } = editor.view.state;
    this.lifetime.add(
      editor.updates$.subscribe((state) => {
        const changed = doc !== state.doc;
        doc = state.doc;
        if (changed && !this.writing)
          this.view.dispatch({ changes: this.source.show(doc), annotations: fromStore.of(true) });
      }),
    );
  }

  setEditable(editable: boolean): void {
    const locked: Extension = [
      EditorState.readOnly.of(true),
      EditorView.contentAttributes.of({ inputmode: 'none' }),
    ];
    this.view.dispatch({ effects: this.access.reconfigure(editable ? [] : locked) });
  }

  destroy(): void {
    this.lifetime.unsubscribe();
    this.view.destroy();
  }

  private apply(transactions: readonly Transaction[]): void {
    const { editor, view } = this;
    const own = transactions.findLast((each) => each.docChanged && !each.annotation(fromStore));
    try {
      this.writing = true;
      if (own) {
        this.source.edit(own.newDoc.toString(), [...readTokens(editor.text)], (edit) => {
          const kind = own.isUserEvent('delete.cut')
            ? 'cut'
            : PASTES.some((each) => own.isUserEvent(each)) && 'paste';
          editor.write(kind ? { ...edit, intent: { kind } } : edit, !kind && !edit.markers.length);
          return editor.view.state.doc;
        });
      }
    } catch (error) {
      // It is past a limit. Neither the page nor the source has changed.
      return editor.context.notices.warn(
        `That was not added, and the page is as it was. ${messageOf(error)}`,
      );
    } finally {
      this.writing = false;
    }
    view.update(transactions);
  }
}
