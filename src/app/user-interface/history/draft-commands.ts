import { inject, Injectable } from '@angular/core';
import type { History } from '../../core/history/history';
import type { Draft } from '../../core/notebook/branches';
import { baseOf, MAIN_BRANCH, type Scope } from '../../core/storage/document-key';
import { Workspace } from '../../core/workspace';
import { Dialogs } from '../../widgets/dialogs';
import type { MenuGroups } from '../../widgets/menu-item';
import { Notices } from '../../widgets/notices';
import { Place } from '../place/place';
import { CompareDialog, type Compared } from './compare-dialog';

export const WIDE = { width: '960px', autoFocus: 'dialog' };

@Injectable({ providedIn: 'root' })
export class DraftCommands {
  private readonly workspace = inject(Workspace);
  private readonly dialogs = inject(Dialogs);
  private readonly notices = inject(Notices);
  private readonly place = inject(Place);

  /** Where to go. */
  choices(): MenuGroups {
    const { notebook, branch: here } = this.place.scope();
    const drafts = this.workspace.branches.of(notebook).filter(({ deleted }) => !deleted);
    return [
      [{ branch: MAIN_BRANCH, name: 'Main', shared: true }, ...drafts].map(({ branch, name, shared }) => ({
        label: name,
        icon: shared ? 'branch' : 'lock',
        checked: branch === here,
        run: () => this.attempt((history) => this.switchTo(history, branch)),
      })),
      this.workspace.branches.inTrash(notebook).map(({ branch, name }) => ({
        label: `${name} (deleted)`,
        icon: 'trash',
        checked: branch === here,
        run: () => this.attempt((history) => this.switchTo(history, branch)),
      })),
      [this.place.editable() && { label: 'New draft', icon: 'add', run: () => void this.start() }],
    ];
  }

  /** What can be done to the draft in use. */
  actions(): MenuGroups {
    const draft = this.place.draft();
    if (!draft) return [];
    const [main, editable] = [{ ...draft, branch: MAIN_BRANCH }, this.place.editable()];
    return [
      [
        {
          label: 'Compare with Main',
          icon: 'columns',
          run: () => this.attempt((history) => this.compare(history, main, draft)),
        },
      ],
      editable
        ? [
            { label: 'Merge into Main', icon: 'merge', run: () => this.merge(main, draft) },
            { label: 'Bring in Main’s changes', icon: 'merge', run: () => this.merge(draft, main) },
            !draft.shared && {
              label: 'Share with members',
              icon: 'share',
              run: () => this.change(draft, { shared: true }),
            },
            { label: 'Rename draft', icon: 'edit', run: () => void this.rename(draft) },
            { label: 'Delete draft', icon: 'trash', run: () => this.remove(draft) },
          ]
        : [],
    ];
  }

  private attempt(work: (history: History) => Promise<void>): void {
    this.workspace.history
      .load()
      .then((history) => history.minding(work(history)))
      .catch((error) => this.workspace.bus.report(error));
  }

  private nameOf(scope: Scope): string {
    return scope.branch === MAIN_BRANCH ? 'Main' : `“${this.workspace.branches.get(scope)?.name}”`;
  }

  private async switchTo(history: History, branch: string): Promise<void> {
    const { objects, name } = history.tree(this.place.scope().notebook, baseOf(branch));
    await objects.list(name);
    this.place.switchTo(branch);
  }

  private async start(): Promise<void> {
    const note =
      'A draft starts as a copy of the whole notebook. It stays on this device until you share or merge it.';
    const name = await this.dialogs.ask({ heading: 'New draft', note, label: 'Name', action: 'Create' });
    if (name !== null)
      this.workspace.bus.dispatch({ type: 'history.draft', ...this.place.scope(), name: name || 'Draft' });
  }

  private async compare(history: History, from: Scope, to: Scope): Promise<void> {
    const [before, after] = [await history.present(from), await history.present(to)];
    const data: Compared = {
      history,
      before,
      after,
      heading: `${this.nameOf(to)} compared with ${this.nameOf(from)}`,
      about: 'What only the draft has is marked as added.',
    };
    await this.dialogs.open(CompareDialog, data, WIDE);
  }

  private merge({ notebook, branch }: Scope, from: Scope, again = false): void {
    const into = { notebook, branch };
    this.attempt(async (history) => {
      const sides = async (): Promise<string> =>
        (await history.present(from)).name + (await history.present(into)).name;
      const shown = await sides();
      const { before, result: after, overlaps, kept } = await history.previewMerge(into, from);
      const notes = new Map<string, string[]>(
        kept.map((page) => [page, ['Deleted on one side and edited on the other. It is kept.']]),
      );
      for (const [page, lines] of overlaps)
        notes.set(page, [
          ...(notes.get(page) ?? []),
          'Both sides changed this page.',
          ...lines.slice(0, 5).map((line) => `Both touched: “${line.slice(0, 80)}”`),
        ]);
      const data: Compared = {
        history,
        before,
        after,
        notes,
        action: 'Merge',
        heading: `Merge ${this.nameOf(from)} into ${this.nameOf(into)}`,
        about: `${again ? 'Something changed while you were looking, so nothing has been merged yet. ' : ''}This is what will change in ${this.nameOf(into)}. The work of both sides is kept.`,
      };
      if (!(await this.dialogs.open(CompareDialog, data, WIDE))) return;
      if ((await sides()) !== shown) return this.merge(into, from, true);
      this.workspace.bus.dispatch({ type: 'history.merge', ...into, from: from.branch });
      this.place.switchTo(branch);
    });
  }

  private async rename(draft: Draft): Promise<void> {
    const name = await this.dialogs.ask({
      heading: 'Rename draft',
      label: 'Name',
      action: 'Rename',
      value: draft.name,
    });
    if (name) this.change(draft, { name });
  }

  private remove(draft: Draft): void {
    this.change(draft, { deleted: true });
    this.place.switchTo(MAIN_BRANCH);
    this.notices.say('The draft is deleted.', {
      label: 'Undo',
      run: () => this.change(draft, { deleted: false }),
    });
  }

  private change(
    { notebook, branch }: Scope,
    values: { name?: string; shared?: true; deleted?: boolean },
  ): void {
    this.workspace.bus.dispatch({ type: 'history.change draft', notebook, branch, values });
  }
}
