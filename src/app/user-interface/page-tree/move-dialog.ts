import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import { MAT_DIALOG_DATA, MatDialogClose } from '@angular/material/dialog';
import { map } from 'rxjs';
import { mayWrite } from '../../core/identity/grant';
import { notebookLabel } from '../../core/notebook/library';
import { Outline } from '../../core/notebook/outline';
import type { OutlineNode } from '../../core/notebook/outline-tree';
import { OUTLINE } from '../../core/storage/document-key';
import { Workspace } from '../../core/workspace';
import { DialogFrame } from '../../widgets/dialog-frame';
import { follow } from '../../widgets/follow';
import { Icon } from '../../widgets/icon';
import { Place } from '../place/place';

export interface MoveTarget {
  readonly notebook: string;
  readonly parent: string | null;
}

const SHOWN = 100;

@Component({
  selector: 'tl-move-dialog',
  imports: [DialogFrame, Icon, MatDialogClose],
  template: `
    <tl-dialog heading="Move to">
      <input
        #filter
        class="input"
        aria-label="Find a place"
        placeholder="Find a section or page"
        (input)="query.set(filter.value)"
      />
      @if (notebooks.length > 1) {
        <select #choice class="input" aria-label="Notebook" (change)="notebook.set(choice.value)">
          @for (entry of notebooks; track entry.id) {
            <option [value]="entry.id" [selected]="entry.id === notebook()">
              {{ notebookLabel(entry.name) }}
            </option>
          }
        </select>
      }
      <div class="places">
        @for (place of places(); track place.parent) {
          <button
            class="menu-item"
            [mat-dialog-close]="{ notebook: notebook(), parent: place.parent }"
            [style.padding-left.px]="9 + place.depth * 14"
          >
            <tl-icon [name]="place.icon" /><span class="clip">{{ place.label }}</span>
          </button>
        } @empty {
          <p class="quiet">No place matches. Try fewer letters.</p>
        }
      </div>
    </tl-dialog>
  `,
  styles: '.places { height: 280px; overflow-y: auto }',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class MoveDialog {
  private readonly workspace = inject(Workspace);
  private readonly node = inject<OutlineNode>(MAT_DIALOG_DATA);
  protected readonly notebookLabel = notebookLabel;
  protected readonly notebooks = this.workspace.library
    .active()
    .filter(({ id }) => mayWrite(this.workspace.membership.roleOf(id)));
  protected readonly notebook = signal(inject(Place).notebook() ?? '');
  protected readonly query = signal('');
  private readonly outline = follow<Outline | null>(
    () =>
      this.workspace.documents
        .open(this.workspace.checkouts.key(this.notebook(), OUTLINE))
        .pipe(map(({ doc }) => Outline.of(doc))),
    null,
  );

  protected readonly places = computed(() => {
    const outline = this.outline();
    if (!outline) return [];
    const query = this.query().trim().toLowerCase();
    const top = { parent: null, depth: 0, icon: 'notebook' as const, label: 'Top of the notebook' };
    const nodes = Array.from(outline.tree.walk(), ({ node, depth }) => ({
      parent: node.id,
      depth: query ? 0 : depth,
      icon: node.kind,
      label: outline.labelOf(node.id),
    }));
    return [top, ...nodes]
      .filter(
        ({ parent, label }) => label.toLowerCase().includes(query) && outline.tree.mayMove(this.node, parent),
      )
      .slice(0, SHOWN);
  });
}
