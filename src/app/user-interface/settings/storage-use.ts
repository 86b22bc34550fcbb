import { ChangeDetectionStrategy, Component, inject, resource, signal } from '@angular/core';
import { sizeLabel } from '../../core/bytes/size-label';
import { DAMAGED } from '../../core/storage/compaction';
import { within } from '../../core/storage/database';
import { Workspace } from '../../core/workspace';
import { download } from '../../widgets/download';
import { appleStorage } from '../safari/apple-storage';
import { MovingGuide } from '../safari/moving-guide';

@Component({
  selector: 'tl-storage-use',
  template: `
    @if (use.value(); as use) {
      @if (use.quota) {
        <p>
          Twinleaf uses {{ sizeLabel(use.usage ?? 0) }} of the {{ sizeLabel(use.quota) }} that this browser
          allows it.
        </p>
      } @else {
        <p class="quiet">This browser does not say how much storage is in use.</p>
      }
      @if (apple === 'tab') {
        <p>
          This browser can delete your notes after seven days of browsing without using Twinleaf. On the Home
          Screen or in the Dock it is spared that, but starts empty, so your notes have to be moved.
        </p>
        <div><button class="button" type="button" (click)="guide.open()">Move your notes</button></div>
      } @else if (use.persisted) {
        <p class="quiet">
          The browser has promised not to clear it to make room. Clearing this site’s data still removes your
          notes.
        </p>
      } @else {
        <p class="quiet">
          The browser may clear Twinleaf’s storage when the disk is nearly full.
          @if (asked()) {
            It has declined to promise otherwise, so keep a backup.
            {{ apple ? '' : 'In Chrome and Edge, installing the app usually changes the answer.' }}
          }
        </p>
        @if (mayAsk) {
          <div>
            <button class="button" type="button" (click)="persist()">Ask the browser to keep it</button>
          </div>
        }
      }
      @if (apple === 'app') {
        <p class="quiet">Notes written in Safari are stored apart from this app’s.</p>
        <div><button class="button" type="button" (click)="guide.open()">Bring your notes here</button></div>
      }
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
  protected readonly apple = appleStorage();
  protected readonly guide = inject(MovingGuide);
  /** WebKit may lack it, or some of its methods. */
  private readonly storage = navigator.storage as Partial<StorageManager> | undefined;
  protected readonly mayAsk = !!this.storage?.persist;
  // A question that fails is one that the browser does not answer, and the text says so.
  protected readonly use = resource({
    loader: async () => ({
      ...(await this.storage?.estimate?.().catch(() => undefined)),
      persisted: await this.storage?.persisted?.().catch(() => false),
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
    // A failure is shown as a refusal.
    await this.storage?.persist?.().catch(() => false);
    this.asked.set(true);
    this.use.reload();
  }
}
