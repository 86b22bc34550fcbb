import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  inject,
  Injector,
  input,
  linkedSignal,
  untracked,
  viewChild,
} from '@angular/core';
import { toObservable, toSignal } from '@angular/core/rxjs-interop';
import { equalityDeep } from 'lib0/function';
import { auditTime, EMPTY, fromEvent, merge, startWith, switchMap } from 'rxjs';
import { toBase64 } from '../core/bytes/base64';
import type { Layout } from '../core/canvas/box';
import { PAPERS } from '../core/canvas/sheet';
import { encodeInk } from '../core/canvas/stroke';
import { threadsOf } from '../core/notebook/comments';
import type { OpenDocument } from '../core/notebook/open-document';
import { MAX_LIVE_POINTS } from '../core/peers/state/network-state';
import { Workspace } from '../core/workspace';
import { announcePresence } from '../editor/context/announce-presence';
import { Commenting } from '../editor/context/commenting';
import { Following } from '../editor/context/following';
import { injectContext } from '../editor/context/inject-context';
import type { Target } from '../editor/links/reveal-target';
import { PageTitle, type Titles } from '../editor/page-title';
import { formatCommands } from '../editor/toolbar/format-menu';
import { LayoutButtons } from '../editor/toolbar/layout-buttons';
import { Toolbar } from '../editor/toolbar/toolbar';
import type { MenuGroups, MenuItem } from '../widgets/menu-item';
import { Menus } from '../widgets/menus';
import { PageCommands } from '../widgets/page-commands';
import { RovingFocus } from '../widgets/roving-focus';
import { Tool } from '../widgets/tool';
import { Board } from './board/board';
import { DrawingChoices, type ToolName } from './board/drawing-choices';
import { BoardCommands } from './board-commands';
import { ZOOM_STEP } from './board-keys';
import { InkToolbar, TOOLS } from './ink-toolbar';
import { Surface } from './surface';

/** Text boxes and ink on an endless sheet. One instance shows one page. */
@Component({
  selector: 'tl-canvas-page',
  imports: [InkToolbar, LayoutButtons, PageTitle, RovingFocus, Surface, Tool, Toolbar],
  templateUrl: './canvas-page.html',
  styleUrl: './canvas-page.scss',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class CanvasPage {
  readonly page = input.required<OpenDocument>();
  readonly pageTitle = input.required<string>();
  readonly editable = input.required<boolean>();
  readonly target = input.required<Target>();
  private readonly workspace = inject(Workspace);
  private readonly menus = inject(Menus);
  private readonly injector = inject(Injector);
  private readonly contextFor = injectContext();
  protected readonly choices = inject(DrawingChoices);
  protected readonly surface = viewChild.required(Surface);
  protected readonly tools = TOOLS;

  protected readonly board = computed(() => {
    const page = this.page();
    return untracked(() => new Board(page, this.contextFor(page.key), this.choices));
  });
  protected readonly commands = computed(() => new BoardCommands(this.board()));
  protected readonly zoom = computed(() => `${Math.round(this.board().camera.zoom * 100)}%`);
  /** Each reader's own, so that looking at a box's Markdown changes nothing in the page. */
  protected readonly layouts = linkedSignal(() => this.workspace.views.ofCanvas(this.page().key).layouts);

  constructor() {
    effect(() => this.board().editable.set(this.editable()));
    effect((onCleanup) => {
      const { lifetime } = this.board();
      onCleanup(() => lifetime.unsubscribe());
    });
    const following = inject(Following);
    const view = computed(
      () => (following.presence()?.page === this.page().key.document ? following.presence()?.view : null),
      { equal: equalityDeep },
    );
    effect(() => {
      const rect = view();
      if (rect && this.board().camera.size().width)
        untracked(() => this.board().camera.fit(rect, 0, Infinity));
    });
    const thread = toSignal(inject(Commenting).focus$);
    effect(() => {
      const { thread: id, reveal, range } = thread() ?? {};
      if (reveal)
        untracked(() =>
          this.board().revealText(
            threadsOf(this.page().doc).find((each) => each.id === id)?.text ?? range?.text,
          ),
        );
    });
    const sized = computed(() => this.board().camera.size().width > 0);
    effect(() => {
      const { text } = this.target();
      if (text && sized()) untracked(() => this.board().revealText(text, true));
    });
    inject(PageCommands).offer(() => [
      ...this.pageItems().flat(),
      ...this.zoomItems(),
      ...(this.editable() ? TOOLS : []).map(({ name, label, icon, key }) => ({
        label,
        icon,
        keys: key,
        run: () => this.take(name),
      })),
      ...formatCommands(this.surface().editor()),
    ]);
    afterNextRender(() => {
      if (!document.activeElement?.closest('input, [role=tree]')) this.surface().host.focus();
      this.rememberView(this.board());
      this.announce(this.board());
    });
  }

  protected rename(titles: Titles): void {
    const { notebook, document: node } = this.page().key;
    this.workspace.bus.dispatch({ type: 'node.rename', notebook, node, ...titles });
  }

  protected take(tool: ToolName): void {
    this.choices.tool.set(tool);
    if (tool !== 'select') this.board().select([]);
    this.surface().host.focus();
  }

  protected setLayout(box: string, layout: Layout): void {
    this.layouts.update((layouts) => ({ ...layouts, [box]: layout }));
    this.workspace.bus.dispatch({
      type: 'view.canvas',
      document: this.page().key,
      values: { layouts: this.layouts() },
    });
  }

  protected showZoomMenu(event: Event): void {
    this.menus.open(event, [this.zoomItems()]);
  }

  private zoomItems(): MenuItem[] {
    const { camera } = this.board();
    return [
      { label: 'Zoom in', keys: '+', run: () => camera.zoomTo(camera.zoom * ZOOM_STEP) },
      { label: 'Zoom out', keys: '−', run: () => camera.zoomTo(camera.zoom / ZOOM_STEP) },
      { label: 'Life size', keys: '0', run: () => camera.zoomTo(1) },
      { label: 'Zoom to fit', keys: 'F', run: () => this.commands().zoomToFit() },
    ];
  }

  protected showMenu(event: Event): void {
    this.menus.open(event, this.pageItems());
  }

  private pageItems(): MenuGroups {
    const [board, commands, editable] = [this.board(), this.commands(), this.editable()];
    const { penSeen } = this.choices;
    const papers = PAPERS.map((paper) => ({
      label: `${paper.charAt(0).toUpperCase()}${paper.slice(1)} paper`,
      checked: board.paper() === paper,
      run: () => board.edit([{ do: 'paper', paper }]),
    }));
    return [
      [
        editable && {
          label: 'Add a PDF, picture or file',
          icon: 'attachment',
          run: () => void commands.addFiles(),
        },
        editable &&
          commands.canPaste && { label: 'Paste', icon: 'paste', run: () => commands.paste(null, null) },
        editable &&
          penSeen() && { label: 'Draw with a finger again', icon: 'pen', run: () => penSeen.set(false) },
      ],
      editable ? papers : [],
      (['png', 'svg', 'pdf'] as const).map((format) => ({
        label: `Export as ${format.toUpperCase()}`,
        icon: 'download',
        run: () => commands.export(format, this.pageTitle()),
      })),
    ];
  }

  private rememberView({ camera, page, lifetime }: Board): void {
    const remember = (): void =>
      this.workspace.bus.dispatch({
        type: 'view.canvas',
        document: page.key,
        values: { camera: camera.shift() },
      });
    const moves$ = camera.moves$.pipe(auditTime(500));
    lifetime.add(merge(moves$, fromEvent(window, 'pagehide')).subscribe(remember));
    lifetime.add(remember);
  }

  private announce({ page, camera, pointer$, liveInk$, lifetime }: Board): void {
    const typing$ = toObservable(this.surface().editor, { injector: this.injector }).pipe(
      switchMap((editor) => (editor?.updates$ ?? EMPTY).pipe(startWith(null))),
    );
    const moves$ = merge(typing$, camera.moves$, pointer$, liveInk$);
    const presence = announcePresence(this.workspace, page.key, moves$, () => {
      const [at, ink] = [pointer$.value, liveInk$.value];
      return {
        selection: this.surface().editor()?.sharedSelection() ?? null,
        view: camera.visible,
        pointer: at ? { x: at.x, y: at.y } : undefined,
        ink: ink ? toBase64(encodeInk({ ...ink, points: ink.points.slice(-MAX_LIVE_POINTS) }, 0)) : undefined,
      };
    });
    lifetime.add(presence);
  }
}
