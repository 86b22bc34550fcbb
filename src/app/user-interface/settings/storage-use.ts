import { ChangeDetectionStrategy, Component, inject, resource, signal } from '@angular/core';
import { DAMAGED } from '../../core/storage/change-log';
import { within } from '../../core/storage/database';
import { sizeLabel } from '../../core/storage/size-label';
import { Workspace } from '../../core/workspace';
import { download } from '../../widgets/download';

@Component({
  selector: 'tl-storage-use',
  template: `
    @if (use.hasValue()) {
      @let value = use.value();
      <p>
        Twinleaf uses {{ sizeLabel(value.usage ?? 0) }} of the {{ sizeLabel(value.quota ?? 0) }} that this
        browser allows it.
      </p>
      @if (value.persisted) {
        <p class="quiet">
          The browser has promised not to clear it to make room. Clearing this site’s data still removes your
          notes.
        </p>
      } @else {
        <p class="quiet">
          The browser may clear it when the disk is nearly full.
          {{
            asked() ? 'It has declined to promise otherwise; installing the app usually changes that.' : ''
          }}
        </p>
        <div>
          <button class="button" type="button" (click)="persist()">Ask the browser to keep it</button>
        </div>
      }
    } @else if (use.error()) {
      <p class="quiet">This browser does not say how much storage is in use.</p>
    }
    @if (damaged.value()?.length; as count) {
      <p>
        Stored parts that could not be read, and have been set aside: {{ count }}. A text editor may still
        show their words.
      </p>
      <div><button class="button" type="button" (click)="saveDamaged()">Save them to a file</button></div>
    }
  `,
  host: { class: 'stack' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class StorageUse {
  protected readonly sizeLabel = sizeLabel;
  protected readonly asked = signal(false);
  protected readonly use = resource({
    loader: async () => ({
      ...(await navigator.storage.estimate()),
      persisted: await navigator.storage.persisted(),
    }),
  });

  private readonly database = inject(Workspace).database;
  protected readonly damaged = resource({
    loader: () => this.database.use((connection) => connection.getAll('blobs', within(DAMAGED))),
  });

  protected saveDamaged(): void {
    download(new Blob(this.damaged.value()), 'Twinleaf damaged parts.bin');
  }

  protected async persist(): Promise<void> {
    await navigator.storage.persist();
    this.asked.set(true);
    this.use.reload();
  }
}
