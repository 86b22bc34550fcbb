import {
  afterNextRender,
  afterRenderEffect,
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  ElementRef,
  inject,
  input,
  signal,
  untracked,
  viewChild,
} from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { NavigationStart, Router } from '@angular/router';
import { filter, fromEvent, merge } from 'rxjs';
import { PAGE_TEXT } from '../core/notebook/block-page';
import type { OpenDocument } from '../core/notebook/open-document';
import { Workspace } from '../core/workspace';
import { continueAtEnd } from '../editor/commands/toggles';
import { announcePresence } from '../editor/context/announce-presence';
import { Following } from '../editor/context/following';
import { revealTarget, startOfText, type Target } from '../editor/links/reveal-target';
import { FindBar } from '../editor/overlays/find-bar';
import { PageTitle, type Titles } from '../editor/page-title';
import { RichText } from '../editor/rich-text';
import { formatCommands } from '../editor/toolbar/format-menu';
import { LayoutButtons } from '../editor/toolbar/layout-buttons';
import { Toolbar } from '../editor/toolbar/toolbar';
import type { Editor } from '../editor/view/editor';
import { Dialogs } from '../widgets/dialogs';
import { keyLabel, onShortcut } from '../widgets/keys';
import type { MenuItem } from '../widgets/menu-item';
import { Menus } from '../widgets/menus';
import { NotLoaded } from '../widgets/not-loaded';
import { PageCommands } from '../widgets/page-commands';
import { Tool } from '../widgets/tool';
import { holdTypingForField } from '../widgets/type-ahead';
import { Viewport } from '../widgets/viewport';
import { PageOutline } from './page-outline';
import { rememberScroll, restoreScroll, scrollTo, topOfView } from './scroll-places';
import { ViewChoices } from './view-choices';
import { wordCount } from './word-count';

/** A flowing document. One instance shows one page. */
@Component({
  selector: 'tl-block-page',
  imports: [FindBar, LayoutButtons, NotLoaded, PageOutline, PageTitle, RichText, Tool, Toolbar],
  templateUrl: './block-page.html',
  styleUrl: './block-page.scss',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class BlockPage {
  readonly page = input.required<OpenDocument>();
  readonly pageTitle = input.required<string>();
  readonly editable = input.required<boolean>();
  readonly target = input.required<Target>();
  private readonly scroller = viewChild.required<ElementRef<HTMLElement>>('scroller');
  private readonly dialogs = inject(Dialogs);
  private readonly menus = inject(Menus);
  private readonly findBar = viewChild<{ focus(): void }>('findBar');
  private readonly workspace = inject(Workspace);
  private readonly viewport = inject(Viewport);
  private readonly titleField = viewChild.required(PageTitle);
  private readonly richText = viewChild.required(RichText);

  protected readonly text = PAGE_TEXT;
  protected readonly editor = computed(() => this.richText().editor());
  protected readonly choices = inject(ViewChoices);
  protected readonly finding = signal(false);
  protected readonly words = wordCount(this.editor);

  constructor() {
    onShortcut('f', () => this.find());
    onShortcut('/', () => void this.showShortcuts());
    const following = inject(Following);
    afterRenderEffect(() => {
      const [followed, editor] = [following.presence(), this.editor()];
      if (editor && followed?.top && followed.page === editor.page.key.document)
        scrollTo(editor, this.scroller().nativeElement, followed.top);
    });
    afterRenderEffect(() => {
      const [target, editor] = [this.target(), this.editor()];
      if (editor) untracked(() => this.arrive(editor, target));
    });
    inject(Router)
      .events.pipe(
        filter((event) => event instanceof NavigationStart),
        takeUntilDestroyed(),
      )
      .subscribe(({ navigationTrigger, url }) => {
        const editor = this.editor();
        // Going back within the page returns to what is remembered already.
        if (editor && !(navigationTrigger === 'popstate' && url.includes(editor.page.key.document)))
          rememberScroll(editor, this.scroller().nativeElement);
      });
    inject(PageCommands).offer(() => [
      ...this.tools(),
      ...formatCommands(this.editable() ? this.editor() : null),
    ]);
    afterNextRender(() => {
      const blank = !this.pageTitle() && this.page().doc.getText(PAGE_TEXT).length <= 1;
      if (blank && this.editable() && !document.activeElement?.closest('input, [role=tree]'))
        this.titleField().focus();
    });
    effect((onCleanup) => {
      const editor = this.editor();
      if (!editor) return;
      const presence = announcePresence(
        this.workspace,
        editor.page.key,
        merge(editor.updates$, fromEvent(this.scroller().nativeElement, 'scroll')),
        () => ({
          selection: editor.sharedSelection(),
          top: topOfView(editor, this.scroller().nativeElement),
        }),
      );
      onCleanup(() => presence.unsubscribe());
    });
  }

  protected find(): void {
    if (this.choices.layout() === 'source') this.choices.layout.set('rich');
    if (!this.findBar()) holdTypingForField();
    this.finding.set(true);
    this.findBar()?.focus();
  }

  protected showMenu(event: Event): void {
    this.menus.open(event, [this.tools(), [{ label: this.words(), disabled: true, run: () => undefined }]]);
  }

  private tools(): MenuItem[] {
    const { outline } = this.choices;
    return [
      { label: 'Outline', icon: 'outline', checked: outline(), run: () => outline.set(!outline()) },
      { label: 'Find and replace', icon: 'find', keys: keyLabel('Mod-f'), run: () => this.find() },
      { label: 'Print, or save as PDF', icon: 'print', keys: keyLabel('Mod-p'), run: () => print() },
      {
        label: 'Shortcuts',
        icon: 'keyboard',
        keys: keyLabel('Mod-/'),
        run: () => void this.showShortcuts(),
      },
    ];
  }

  private arrive(editor: Editor, target: Target): void {
    const { arrival } = target;
    if (arrival === 'back' && restoreScroll(editor, this.scroller().nativeElement)) return;
    revealTarget(editor.view, target);
    if (arrival === 'read' && !this.viewport.touch()) this.startWriting();
    if (arrival !== 'write' || !this.editable()) return;
    if (this.pageTitle()) editor.run(continueAtEnd);
    else this.titleField().focus();
  }

  private async showShortcuts(): Promise<void> {
    const { ShortcutsDialog } = await import('../editor/overlays/shortcuts-dialog');
    await this.dialogs.open(ShortcutsDialog, null, { width: '760px', autoFocus: 'dialog' });
  }

  protected rename(titles: Titles): void {
    const { notebook, document: node } = this.page().key;
    this.workspace.bus.dispatch({ type: 'node.rename', notebook, node, ...titles });
  }

  protected startWriting(): void {
    this.editor()?.run((state, dispatch) => {
      dispatch?.(state.tr.setSelection(startOfText(state.doc)));
      return true;
    });
  }

  protected writeAtEnd(event: Event): void {
    event.preventDefault();
    this.editor()?.run(continueAtEnd);
  }
}
