import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  inject,
  input,
  viewChild,
} from '@angular/core';
import { Selection } from 'prosemirror-state';
import { PAGE_TEXT } from '../core/notebook/block-page';
import type { OpenDocument } from '../core/notebook/open-document';
import { Workspace } from '../core/workspace';
import { announcePresence } from '../editor/announce-presence';
import { continueAtEnd } from '../editor/commands';
import { PageTitle } from '../editor/page-title';
import { RichText } from '../editor/rich-text';
import { Toolbar } from '../editor/toolbar';

/** A flowing document. One instance shows one page. */
@Component({
  selector: 'tl-block-page',
  imports: [PageTitle, RichText, Toolbar],
  templateUrl: './block-page.html',
  styleUrl: './block-page.scss',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class BlockPage {
  readonly page = input.required<OpenDocument>();
  readonly pageTitle = input.required<string>();
  readonly editable = input.required<boolean>();
  private readonly workspace = inject(Workspace);
  private readonly titleField = viewChild.required(PageTitle);
  private readonly richText = viewChild.required(RichText);

  protected readonly text = PAGE_TEXT;
  protected readonly editor = computed(() => this.richText().editor());

  constructor() {
    afterNextRender(() => {
      const blank = !this.pageTitle() && this.page().doc.getText(PAGE_TEXT).length <= 1;
      if (blank && this.editable() && !document.activeElement?.closest('input, [role=tree]'))
        this.titleField().focus();
    });
    effect((onCleanup) => {
      const editor = this.editor();
      if (!editor) return;
      const presence = announcePresence(this.workspace, editor.page.key, editor.updates$, () =>
        editor.sharedSelection(),
      );
      onCleanup(() => presence.unsubscribe());
    });
  }

  protected rename(title: string): void {
    const { notebook, document: node } = this.page().key;
    this.workspace.bus.dispatch({ type: 'node.rename', notebook, node, title });
  }

  protected startWriting(): void {
    this.editor()?.run((state, dispatch) => {
      dispatch?.(state.tr.setSelection(Selection.atStart(state.doc)));
      return true;
    });
  }

  protected writeAtEnd(event: Event): void {
    event.preventDefault();
    this.editor()?.run(continueAtEnd);
  }
}
