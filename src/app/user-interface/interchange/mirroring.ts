import { computed, effect, inject, Injectable, signal } from '@angular/core';
import { auditTime, Subject } from 'rxjs';
import { messageOf } from '../../core/bus/bus';
import { PathClaims } from '../../core/interchange/bundle/file-names';
import type { NotebookEntry } from '../../core/notebook/library';
import { Workspace } from '../../core/workspace';
import { current } from '../../widgets/current';

type Permission = (options: { mode: 'readwrite' }) => Promise<PermissionState>;
type Folder = FileSystemDirectoryHandle & { queryPermission: Permission; requestPermission: Permission };
type Picker = Window & { showDirectoryPicker?: (options: { mode: 'readwrite' }) => Promise<Folder> };

const WRITE = { mode: 'readwrite' } as const;
const PAUSE_MS = 5000;
/** A pass is followed by a rest this many times as long, so that a large notebook does not keep a core busy. */
const REST = 10;

/** Keeps a Markdown copy of each notebook, and a backup, in a folder that the user has picked. */
@Injectable({ providedIn: 'root' })
export class Mirroring {
  private readonly workspace = inject(Workspace);
  private readonly changes = new Subject<void>();
  private readonly values = current(
    [this.workspace.safekeeping.changes$],
    () => this.workspace.safekeeping.values,
  );
  /** The notebooks whose mirror is up to date. */
  private readonly fresh = new Set<string>();
  private busy = false;

  readonly possible = 'showDirectoryPicker' in window;
  readonly folder = computed(() => this.values().folder as Folder | null);
  /** The browser forgets its permission between visits, and asks again only on a click. */
  readonly locked = signal(false);
  readonly error = signal('');

  constructor() {
    this.workspace.bus.events$.subscribe((event) => {
      if (event.type !== 'change' && event.type !== 'blob') return;
      this.fresh.delete(event.type === 'blob' ? event.notebook : event.document.notebook);
      if (this.folder()) this.changes.next();
    });
    this.changes.pipe(auditTime(PAUSE_MS)).subscribe(() => void this.update());
    effect(() => {
      this.fresh.clear();
      if (this.folder()) void this.update();
    });
  }

  async choose(): Promise<void> {
    // It rejects when the user closes the picker.
    const folder = await (window as Picker).showDirectoryPicker?.(WRITE).catch(() => null);
    if (folder) this.workspace.bus.dispatch({ type: 'safekeeping.change', values: { folder } });
  }

  stop(): void {
    this.workspace.bus.dispatch({ type: 'safekeeping.change', values: { folder: null } });
    this.locked.set(false);
    this.error.set('');
  }

  async resume(): Promise<void> {
    await this.folder()?.requestPermission(WRITE);
    await this.update();
  }

  private async update(): Promise<void> {
    const folder = this.folder();
    if (!folder || this.busy) return this.busy ? this.changes.next() : undefined;
    this.busy = true;
    const start = Date.now();
    try {
      this.locked.set((await folder.queryPermission(WRITE)) !== 'granted');
      if (!this.locked())
        await navigator.locks.request(`${this.workspace.database.name}.mirror`, () => this.write(folder));
      this.error.set('');
    } catch (error) {
      // A banner says so, and the next change tries again.
      this.fresh.clear();
      this.error.set(messageOf(error));
    }
    setTimeout(() => (this.busy = false), Math.min(600_000, REST * (Date.now() - start)));
  }

  private async write(folder: Folder): Promise<void> {
    const { library, bus } = this.workspace;
    const [{ runJob }, { storeOf }] = await Promise.all([
      import('../../core/interchange/run-job'),
      import('./with-progress'),
    ]);
    const claims = new PathClaims();
    const named = library
      .active()
      .toSorted((a, b) => (a.id < b.id ? -1 : 1))
      .map((entry): [string, NotebookEntry] => [claims.claim('', entry.name, ''), entry]);
    const changed = named.filter(([, { id }]) => !this.fresh.has(id));
    if (!changed.length) return;
    for (const [, { id }] of changed) this.fresh.add(id);
    await runJob((jobs) => jobs.mirror(storeOf(this.workspace), folder, changed, library.all()));
    bus.dispatch({ type: 'safekeeping.change', values: { backedUp: Date.now(), changedSince: 0 } });
  }
}
