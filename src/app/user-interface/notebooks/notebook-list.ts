import { CdkDrag, CdkDropList } from '@angular/cdk/drag-drop';
import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { RouterLink } from '@angular/router';
import { notebookLabel, type NotebookEntry } from '../../core/notebook/library';
import { Workspace } from '../../core/workspace';
import { Dialogs } from '../../widgets/dialogs';
import { Icon } from '../../widgets/icon';
import { Tool } from '../../widgets/tool';
import { Place } from '../place/place';
import { confirmErasing } from './confirm-erasing';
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
  private readonly workspace = inject(Workspace);
  private readonly bus = inject(Workspace).bus;
  private readonly dialogs = inject(Dialogs);
  private readonly entries = inject(Place).notebooks;
  protected readonly commands = inject(NotebookCommands);
  protected readonly notebookLabel = notebookLabel;
  protected readonly active = computed(() => this.entries().filter(({ trashed }) => !trashed));
  protected readonly trashed = computed(() => this.entries().filter(({ trashed }) => trashed));

  protected async erase({ id: notebook, name }: NotebookEntry): Promise<void> {
    const others = this.workspace.copies.of(notebook).length
      ? 'Other members, your other devices, servers, backups and exports keep their copies.'
      : this.membership.membersOf(notebook).length > 1
        ? 'No other device has confirmed its latest changes, so they may exist nowhere else. To send them first, restore it and connect. The others keep what they have.'
        : 'No other device has it, so only a backup or an export would bring it back.';
    const { branches, unsent } = this.workspace;
    const own = [
      ...branches
        .of(notebook)
        .flatMap((draft) => (draft.shared || draft.deleted ? [] : `the draft “${draft.name}”`)),
      ...(unsent.all().some(({ slot }) => slot.notebook === notebook) ? ['what you have not sent'] : []),
    ];
    const only = own.length ? `Only this device has ${new Intl.ListFormat('en-GB').format(own)}. ` : '';
    const summary = `Its pages, attachments, history and drafts leave this device. ${only}${others}`;
    if (await confirmErasing(this.dialogs, notebookLabel(name), summary))
      this.bus.dispatch({ type: 'notebook.erase', notebook });
  }

  protected describe(notebook: string): string {
    if (!this.membership.roleOf(notebook)) return 'A copy: you are no longer a member';
    const people = this.membership.membersOf(notebook).length;
    return people > 1
      ? `${people} members · you are ${this.membership.roleOf(notebook)}`
      : 'Only on this device';
  }
}
