import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import { sizeLabel } from '../../core/bytes/size-label';
import { OUTLINE } from '../../core/storage/document-key';
import { Workspace } from '../../core/workspace';
import { saveAttachment } from '../../editor/context/attachment-files';
import { injectContext } from '../../editor/context/inject-context';
import { Dialogs } from '../../widgets/dialogs';
import { follow } from '../../widgets/follow';
import { Tool } from '../../widgets/tool';
import { Place } from '../place/place';
import { confirmErasing } from './confirm-erasing';

const SHOWN = 300;

@Component({
  selector: 'tl-files-screen',
  imports: [Tool],
  template: `
    <h1>Files</h1>
    <p class="quiet">
      Every attachment that has been added to this notebook or imported with it. A page shows one with
      <span class="syntax">![[its name]]</span>. Together they take {{ sizeLabel(total()) }}.
    </p>
    <input
      #filter
      class="input"
      aria-label="Find a file"
      placeholder="Find a file"
      (input)="query.set(filter.value)"
    />
    <label class="choice"
      ><input #box type="checkbox" (change)="largestFirst.set(box.checked)" />Largest first</label
    >
    <ul class="list">
      @for (file of files().slice(0, shown); track file.hash) {
        <li>
          <span class="grow clip"
            ><bdi>{{ file.name }}</bdi
            ><small class="clip"
              >{{ sizeLabel(file.size) }}
              {{ missing().includes(file.hash) ? '· not on this device yet' : '' }}
              {{ file.paths?.join(', ') }}</small
            ></span
          >
          <button tlTool="download" [label]="'Save ' + file.name" (click)="save(file)"></button>
          @if (place.editable()) {
            <button tlTool="trash" [label]="'Delete ' + file.name" (click)="remove(file)"></button>
          }
        </li>
      }
    </ul>
    @if (files().length > shown) {
      <p class="quiet">Type part of a name to find the other {{ files().length - shown }}.</p>
    }
  `,
  styles: '.syntax { white-space: nowrap }',
  host: { class: 'screen' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class FilesScreen {
  private readonly workspace = inject(Workspace);
  private readonly dialogs = inject(Dialogs);
  protected readonly place = inject(Place);
  private readonly contextFor = injectContext();
  protected readonly query = signal('');
  protected readonly shown = SHOWN;
  protected readonly sizeLabel = sizeLabel;
  protected readonly largestFirst = signal(false);
  protected readonly missing = follow<string[]>(
    () => this.workspace.attachments.watchLacking(this.place.scope().notebook),
    [],
  );
  private readonly all = computed(() =>
    Array.from(this.place.outline()?.attachments ?? [], ([hash, entry]) => ({ hash, ...entry })),
  );
  protected readonly total = computed(() => this.all().reduce((sum, { size }) => sum + size, 0));
  protected readonly files = computed(() =>
    this.all()
      .filter(({ name }) => name.toLowerCase().includes(this.query().toLowerCase()))
      .sort((a, b) => (this.largestFirst() ? b.size - a.size : 0) || a.name.localeCompare(b.name)),
  );

  protected async remove({ hash, name, size }: { hash: string; name: string; size: number }): Promise<void> {
    const { notebook } = this.place.scope();
    const summary = this.missing().includes(hash)
      ? 'This device does not have it. It leaves the list and the servers, and comes back if a member’s device that has it connects.'
      : `It leaves every member’s device and the servers, which frees ${sizeLabel(size)} on each. Pages and earlier versions that use it say that it was deleted. Backups and exports keep it.`;
    if (await confirmErasing(this.dialogs, name, summary))
      this.workspace.bus.dispatch({ type: 'attachment.delete', notebook, hash });
  }

  protected save(file: { hash: string; name: string }): void {
    void saveAttachment(this.contextFor(this.place.keyOf(OUTLINE)), file);
  }
}
