import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import { OUTLINE } from '../../core/storage/document-key';
import { sizeLabel } from '../../core/storage/size-label';
import { saveAttachment } from '../../editor/attachment-files';
import { injectContext } from '../../editor/inject-context';
import { Tool } from '../../widgets/tool';
import { Place } from '../shell/place';

const SHOWN = 300;

@Component({
  selector: 'tl-files-screen',
  imports: [Tool],
  template: `
    <h1>Files</h1>
    <p class="quiet">
      Every attachment that has been added to this notebook or imported with it. A page shows one with ![[its
      name]].
    </p>
    <input
      #filter
      class="input"
      aria-label="Find a file"
      placeholder="Find a file"
      (input)="query.set(filter.value)"
    />
    <ul class="list">
      @for (file of files().slice(0, shown); track file.hash) {
        <li>
          <span class="grow clip"
            ><bdi>{{ file.name }}</bdi
            ><small class="clip">{{ sizeLabel(file.size) }} {{ file.paths?.join(', ') }}</small></span
          >
          <button tlTool="download" [label]="'Save ' + file.name" (click)="save(file)"></button>
        </li>
      }
    </ul>
    @if (files().length > shown) {
      <p class="quiet">Type part of a name to find the other {{ files().length - shown }}.</p>
    }
  `,
  host: { class: 'screen' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class FilesScreen {
  private readonly place = inject(Place);
  private readonly contextFor = injectContext();
  protected readonly query = signal('');
  protected readonly shown = SHOWN;
  protected readonly sizeLabel = sizeLabel;
  protected readonly files = computed(() =>
    Array.from(this.place.outline()?.attachments ?? [], ([hash, entry]) => ({ hash, ...entry }))
      .filter(({ name }) => name.toLowerCase().includes(this.query().toLowerCase()))
      .sort((a, b) => a.name.localeCompare(b.name)),
  );

  protected save(file: { hash: string; name: string }): void {
    void saveAttachment(this.contextFor(this.place.keyOf(OUTLINE)), file);
  }
}
