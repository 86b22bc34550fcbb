import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { MAT_DIALOG_DATA, MatDialogRef } from '@angular/material/dialog';
import type { Commit } from '../../core/history/commits';
import type { History } from '../../core/history/history';
import { Workspace } from '../../core/workspace';
import { DialogFrame } from '../../widgets/dialog-frame';
import { Dialogs } from '../../widgets/dialogs';
import { Place } from '../place/place';
import { Comparison } from './comparison';

export interface Version {
  readonly history: History;
  readonly heading: string;
  readonly about: string;
  /** Names of trees. */
  readonly tree: string;
  readonly previous: string;
  readonly commit?: Commit;
}

@Component({
  selector: 'tl-version-dialog',
  imports: [Comparison, DialogFrame],
  template: `
    <tl-dialog [heading]="version.heading">
      <p class="quiet">{{ version.about }}</p>
      <tl-comparison #comparison [history]="version.history" [before]="before" [after]="after" />
      <div class="row wrap">
        <button class="button" type="button" (click)="browse()">Browse it</button>
        @if (place.editable()) {
          @if (version.commit; as commit) {
            <button class="button" type="button" (click)="startDraft(commit)">Start a draft here</button>
            <button class="button" type="button" (click)="tag(commit)">Add a tag</button>
            @for (tag of commit.tags; track tag) {
              <button class="button" type="button" (click)="setTag(commit, tag, false)">
                Remove tag “{{ tag.slice(0, 20) }}”
              </button>
            }
          }
          <span class="grow"></span>
          <select #what class="input" aria-label="What to restore">
            <option value="" [selected]="version.commit">The whole notebook</option>
            <option value="page" [selected]="!version.commit">The page shown</option>
          </select>
          <button
            class="button primary"
            type="button"
            [disabled]="what.value && !comparison.chosen()"
            (click)="restore(comparison, what.value && comparison.chosen())"
          >
            Restore
          </button>
        }
      </div>
    </tl-dialog>
  `,
  styles: 'select.input { width: auto; min-height: var(--target); padding-block: 0 }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class VersionDialog {
  private readonly bus = inject(Workspace).bus;
  private readonly dialog = inject(MatDialogRef);
  private readonly dialogs = inject(Dialogs);
  protected readonly place = inject(Place);
  protected readonly version = inject<Version>(MAT_DIALOG_DATA);
  private readonly scope = this.place.scope();
  protected readonly before = this.version.history.tree(this.scope.notebook, this.version.previous);
  protected readonly after = this.version.history.tree(this.scope.notebook, this.version.tree);

  protected browse(): void {
    this.dialog.close();
    this.place.switchTo(this.version.tree);
  }

  protected async restore(comparison: Comparison, page: string | undefined): Promise<void> {
    const { name: tree } = page ? await comparison.treeWith(page) : this.after;
    this.dialog.close();
    this.bus.dispatch({
      type: 'history.restore',
      ...this.scope,
      tree,
      page: page || undefined,
    });
  }

  protected async startDraft({ name: commit }: Commit): Promise<void> {
    this.dialog.close();
    const name = await this.dialogs.ask({ heading: 'New draft', label: 'Name', action: 'Create' });
    if (name !== null)
      this.bus.dispatch({ type: 'history.draft', ...this.scope, name: name || 'Draft', commit });
  }

  protected async tag(commit: Commit): Promise<void> {
    const tag = await this.dialogs.ask({ heading: 'Tag this commit', label: 'Name', action: 'Add' });
    if (tag) this.setTag(commit, tag, true);
  }

  protected setTag({ name: commit }: Commit, tag: string, present: boolean): void {
    this.dialog.close();
    this.bus.dispatch({ type: 'history.tag', ...this.scope, commit, tag, present });
  }
}
