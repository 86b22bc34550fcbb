import { computed, inject, Injectable, signal } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { NavigationEnd, Router } from '@angular/router';
import { catchError, EMPTY, filter, map, switchMap } from 'rxjs';
import { mayWrite } from '../../core/identity/grant';
import type { NodeKind } from '../../core/notebook/actions';
import { notebookLabel } from '../../core/notebook/library';
import { Outline } from '../../core/notebook/outline';
import type { Spot } from '../../core/search/page-facts';
import { isVersion, OUTLINE, type DocumentKey, type Scope } from '../../core/storage/document-key';
import { readinessOf } from '../../core/storage/document-schema';
import { Workspace } from '../../core/workspace';
import type { Target } from '../../editor/links/reveal-target';
import { follow } from '../../widgets/follow';

export interface Shown {
  readonly id: string;
  readonly kind: NodeKind;
  readonly title: string;
}

/** Where the user is: the screen, and the notebook and page if there are any. */
@Injectable({ providedIn: 'root' })
export class Place {
  private readonly workspace = inject(Workspace);
  private readonly router = inject(Router);
  private readonly arrivals$ = this.router.events.pipe(filter((event) => event instanceof NavigationEnd));
  private readonly route = toSignal(
    this.arrivals$.pipe(map(() => this.router.routerState.snapshot.root.firstChild)),
  );
  private readonly superseded = toSignal(this.workspace.database.superseded$);
  private readonly grants = toSignal(this.workspace.membership.grants.rows$);

  /** All notebooks on this device, with those in the trash. */
  readonly notebooks = toSignal(this.workspace.library.entries$, { requireSync: true });
  /** False until the first screen is known. */
  readonly arrived = computed(() => !!this.route());
  /** The name of the screen, unless it is a page. */
  readonly label = computed(() => this.route()?.data['label'] as string | undefined);
  readonly entry = computed(() =>
    this.notebooks().find(({ id }) => id === this.route()?.paramMap.get('notebook')),
  );
  readonly notebook = computed(() => this.entry()?.id ?? null);
  private readonly checkouts = toSignal(this.workspace.checkouts.changes$, { equal: () => false });
  readonly branch = computed(() => (this.checkouts(), this.workspace.checkouts.of(this.notebook() ?? '')));
  readonly scope = computed((): Scope => ({ notebook: this.notebook() ?? '', branch: this.branch() }));
  private readonly drafts = toSignal(this.workspace.branches.rows$);
  readonly draft = computed(() => this.drafts() && this.workspace.branches.get(this.scope()));
  readonly browsing = computed(() => isVersion(this.branch()));
  readonly notebookName = computed(() => notebookLabel(this.entry()?.name ?? ''));
  readonly page = computed(() => this.route()?.paramMap.get('page') ?? null);

  /** The part of the page that the address asks for. A new object for each navigation, so that a link works twice. */
  readonly target = toSignal(
    this.arrivals$.pipe(
      map((): Target => {
        const { trigger, extras } = this.router.currentNavigation() ?? {};
        const arrival = trigger === 'popstate' ? 'back' : (extras?.info as Target['arrival']);
        return { ...this.router.routerState.snapshot.root.queryParams, arrival };
      }),
    ),
    { initialValue: {} as Target },
  );

  /** Set once the first page is on the screen, or cannot be shown. */
  readonly started = signal(false);
  /** A large outline takes a while to read, so at the start the last page is shown first, from what is remembered of it. */
  private readonly remembered = computed(() => {
    const { page, preview } = this.workspace.views.of(this.notebook() ?? '');
    return page && page === this.page() && preview ? { id: page, ...preview } : null;
  });
  private readonly waiting = computed(() => !this.started() && !!this.remembered());
  /** The page in the address. */
  readonly shown = computed((): Shown | null => {
    const [outline, node] = [this.outline(), this.tree()?.get(this.page())];
    if (!outline) return this.remembered();
    return node && node.kind !== 'section'
      ? { id: node.id, kind: node.kind, title: outline.titleOf(node.id) }
      : null;
  });

  /** Null while it loads. */
  readonly outline = follow<Outline | null>(() => {
    const notebook = this.notebook();
    if (!notebook || this.waiting()) return null;
    return this.workspace.documents.open(this.keyOf(OUTLINE)).pipe(
      switchMap(({ doc }) => Outline.of(doc).changes$),
      catchError((error) => (this.workspace.bus.report(error), EMPTY)),
    );
  }, null);

  readonly tree = computed(() => this.outline()?.tree ?? null);
  readonly readiness = computed(() => {
    const outline = this.outline();
    return outline && readinessOf(outline.doc);
  });
  readonly role = computed(() => {
    const notebook = this.notebook();
    return this.grants() && notebook ? this.workspace.membership.roleOf(notebook) : null;
  });
  readonly departure = computed(() =>
    this.grants() && !this.role() ? this.workspace.membership.departureOf(this.notebook() ?? '') : null,
  );
  readonly editable = computed(
    () =>
      mayWrite(this.role()) &&
      !this.browsing() &&
      !this.superseded() &&
      (this.outline() ? this.readiness() === 'ready' : !!this.shown()),
  );

  constructor() {
    this.arrivals$.subscribe(({ urlAfterRedirects: url }) => {
      // An invitation is not a place to come back to.
      if (!url.startsWith('/join/'))
        this.workspace.bus.dispatch({ type: 'view.visit', url: url.replace(/\?.*/, '') });
    });
  }

  keyOf(document: string): DocumentKey {
    return { ...this.scope(), document };
  }

  switchTo(branch: string): void {
    const { notebook } = this.scope();
    this.workspace.bus.dispatch({ type: 'branch.switch', notebook, branch });
    // The open page may not be there. If it is, it is the one that was open last.
    if (this.page()) this.open(notebook, undefined, true);
  }

  /** Opens a page at a passage, and marks the words `find` there. */
  show(
    { notebook, page }: { notebook: string; page: string },
    { text, position, thread }: Spot = {},
    find?: string,
  ): void {
    void this.router.navigate(['/n', notebook, page], {
      queryParams: { text, position, thread, find },
      info: thread || text ? undefined : 'read',
    });
  }

  /** Opens a page with the caret where one would write on. */
  writeIn(notebook: string, page: string): void {
    void this.router.navigate(['/n', notebook, page], { info: 'write' });
  }

  open(notebook: string, page?: string, replaceUrl = false): void {
    void this.router.navigate(page ? ['/n', notebook, page] : ['/n', notebook], { replaceUrl });
  }
}
