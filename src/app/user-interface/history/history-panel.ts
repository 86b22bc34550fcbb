import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import {
  auditTime,
  catchError,
  concatMap,
  EMPTY,
  filter,
  from,
  merge,
  startWith,
  switchMap,
  type Observable,
} from 'rxjs';
import { changesBetween, type NodeChange } from '../../core/history/changes';
import { graphOf, headsOf, type Commit, type GraphRow } from '../../core/history/commits';
import type { History, PageVersion } from '../../core/history/history';
import type { Slot } from '../../core/notebook/unsent';
import { HISTORY, isVersion, MAIN_BRANCH, type Scope } from '../../core/storage/document-key';
import { Workspace } from '../../core/workspace';
import { Dialogs } from '../../widgets/dialogs';
import { follow } from '../../widgets/follow';
import { Icon } from '../../widgets/icon';
import { Menus } from '../../widgets/menus';
import { Tool } from '../../widgets/tool';
import { exactly, when } from '../../widgets/when';
import { UnsentField } from '../comments/unsent-field';
import { Panels } from '../place/panels';
import { Place } from '../place/place';
import { CompareDialog, type Compared } from './compare-dialog';
import { DraftCommands, WIDE } from './draft-commands';
import { NotebookVersions } from './notebook-versions';
import { VersionDialog, type Version } from './version-dialog';

const [LANE, ROW] = [12, 48];

@Component({
  selector: 'tl-history-panel',
  imports: [Icon, NotebookVersions, Tool, UnsentField],
  templateUrl: './history-panel.html',
  styleUrl: './history-panel.scss',
  host: {
    role: 'complementary',
    'aria-label': 'History',
    class: 'side-panel unprinted',
    '(keydown.escape)': 'panels.open.set(null)',
  },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class HistoryPanel {
  private readonly workspace = inject(Workspace);
  private readonly dialogs = inject(Dialogs);
  protected readonly panels = inject(Panels);
  protected readonly place = inject(Place);
  protected readonly menus = inject(Menus);
  protected readonly drafts = inject(DraftCommands);
  protected readonly when = when;
  protected readonly exactly = exactly;
  protected readonly shown = signal(100);
  /** While an old version is being browsed, the log is that of the main branch. */
  protected readonly scope = computed((): Scope =>
    isVersion(this.place.branch()) ? { ...this.place.scope(), branch: MAIN_BRANCH } : this.place.scope(),
  );
  protected readonly slot = computed((): Slot => ({ kind: 'commit', notebook: this.scope().notebook }));

  protected readonly commits = follow<Commit[]>(
    () => this.watch(0, (history, scope) => history.log(scope), HISTORY),
    [],
  );
  protected readonly rows = computed(() => {
    const graph = graphOf(this.commits());
    const width =
      LANE * (1 + graph.reduce((most, { lane, above }) => Math.max(most, lane, ...above.flat()), 0));
    return this.commits()
      .slice(0, this.shown())
      .map((commit, index) => ({ commit, width, ...drawn(graph[index] as GraphRow) }));
  });
  protected readonly changes = follow<NodeChange[] | null>(
    () =>
      this.watch(1000, async (history, scope) => {
        const { before, after } = await this.sinceLastCommit(history, scope);
        return before.name ? changesBetween(before, after) : null;
      }),
    null,
  );
  protected readonly timeline = follow<PageVersion[]>(() => {
    const page = this.place.page();
    return page ? this.watch(200, (history, scope) => history.timelineOf(scope, page), HISTORY) : null;
  }, []);

  protected commit(): void {
    this.workspace.bus.dispatch({ type: 'unsent.commit', ...this.scope() });
  }

  protected async showChanges(): Promise<void> {
    const history = await this.workspace.history.load();
    const data: Compared = {
      history,
      heading: 'Since the last commit',
      about: 'The next commit will hold these changes.',
      ...(await this.sinceLastCommit(history, this.scope())),
    };
    await this.dialogs.open(CompareDialog, data, WIDE);
  }

  protected showCommit(commit: Commit): void {
    const previous = this.commits().find(({ name }) => name === commit.parents[0])?.tree ?? '';
    void this.show({
      heading: commit.message,
      about: `${commit.by} · ${exactly(commit.time)}`,
      tree: commit.tree,
      previous,
      commit,
    });
  }

  protected showVersion({ tree, previous, time, authors, note }: PageVersion): void {
    void this.show({
      heading: exactly(time),
      about: [authors.join(', '), note].filter(Boolean).join(' · '),
      tree,
      previous,
    });
  }

  private async show(version: Omit<Version, 'history'>): Promise<void> {
    await this.dialogs.open(
      VersionDialog,
      { ...version, history: await this.workspace.history.load() },
      WIDE,
    );
  }

  private async sinceLastCommit(history: History, scope: Scope): Promise<Pick<Compared, 'before' | 'after'>> {
    const last = history.tree(scope.notebook, headsOf(await history.log(scope))[0]?.tree ?? '');
    const before = (await last.objects.has(last.name)) ? last : history.tree(scope.notebook, '');
    return { before, after: before.name ? await history.present(scope) : before };
  }

  /** Reads again after each change to the branch, or only after those to one of its documents. */
  private watch<T>(
    pause: number,
    read: (history: History, scope: Scope) => Promise<T>,
    only?: string,
  ): Observable<T> {
    const [{ bus, history: host }, scope] = [this.workspace, this.scope()];
    const changes$ = bus
      .on('change')
      .pipe(
        filter(
          ({ document: key }) =>
            key.notebook === scope.notebook &&
            key.branch === scope.branch &&
            (only ?? key.document) === key.document,
        ),
      );
    return from(host.load()).pipe(
      switchMap((history) =>
        merge(changes$, bus.on('objects'), history.positions$).pipe(
          auditTime(pause),
          startWith(null),
          concatMap(() => history.minding(read(history, scope))),
        ),
      ),
      catchError((error) => (bus.report(error), EMPTY)),
    );
  }
}

function drawn({ lane, above, below }: GraphRow): { x: number; path: string } {
  const x = (at: number): number => LANE * (at + 0.5);
  const curve =
    (top: number) =>
    ([a, b]: readonly [number, number]): string =>
      `M${x(a)} ${top}C${x(a)} ${top + ROW / 4} ${x(b)} ${top + ROW / 4} ${x(b)} ${top + ROW / 2}`;
  return { x: x(lane), path: [...above.map(curve(0)), ...below.map(curve(ROW / 2))].join('') };
}
