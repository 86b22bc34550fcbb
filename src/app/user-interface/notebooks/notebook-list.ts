import { CdkDrag, CdkDropList } from '@angular/cdk/drag-drop';
import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { RouterLink } from '@angular/router';
import { notebookLabel } from '../../core/notebook/library';
import { Workspace } from '../../core/workspace';
import { Icon } from '../../widgets/icon';
import { Tool } from '../../widgets/tool';
import { Place } from '../shell/place';
import { NotebookCommands } from './notebook-commands';

@Component({
  selector: 'tl-notebook-list',
  imports: [CdkDrag, CdkDropList, Icon, RouterLink, Tool],
  templateUrl: './notebook-list.html',
  styles: `
    a {
      color: inherit;
      font-weight: 520;
      text-decoration: none;
    }
    small {
      font-weight: 400;
    }
    .cdk-drag-placeholder {
      opacity: 0.3;
    }
  `,
  host: { class: 'screen' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class NotebookList {
  private readonly membership = inject(Workspace).membership;
  private readonly entries = inject(Place).notebooks;
  protected readonly commands = inject(NotebookCommands);
  protected readonly notebookLabel = notebookLabel;
  protected readonly active = computed(() => this.entries().filter(({ trashed }) => !trashed));
  protected readonly trashed = computed(() => this.entries().filter(({ trashed }) => trashed));

  protected describe(notebook: string): string {
    if (!this.membership.roleOf(notebook)) return 'A copy: you are no longer a member';
    const people = this.membership.membersOf(notebook).length;
    return people > 1
      ? `${people} members · you are ${this.membership.roleOf(notebook)}`
      : 'Only on this device';
  }
}
