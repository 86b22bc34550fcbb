import { inject, Injectable, Injector } from '@angular/core';
import { Workspace } from '../../core/workspace';
import { chooseFiles } from '../../widgets/dom';
import type { MenuItem } from '../../widgets/menu-item';
import type { Exporting } from './exporting';
import { droppedIn, pickedFrom, type Picked } from './picked-files';

/** Starts imports, exports and backups. The code that does them is loaded then. */
@Injectable({ providedIn: 'root' })
export class Transfers {
  private readonly injector = inject(Injector);
  private readonly bus = inject(Workspace).bus;

  async pick(folder = false): Promise<void> {
    this.import(pickedFrom(await chooseFiles({ webkitdirectory: folder })));
  }

  /** Files dropped anywhere but on a page are imported. */
  drop(event: DragEvent): void {
    if (event.defaultPrevented || !event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    if (event.type === 'drop')
      droppedIn(event.dataTransfer).then(
        (files) => this.import(files),
        (error) => this.bus.report(error),
      );
  }

  import(files: readonly Picked[]): void {
    if (files.length)
      import('./importing')
        .then(({ Importing }) => this.injector.get(Importing).run(files))
        .catch((error) => this.bus.report(error));
  }

  /** `root` is a page or a section, or null for the whole notebook. */
  exportItems(notebook: string, root: string | null): (MenuItem | false)[] {
    const item = (format: 'markdown' | 'html' | 'json', label: string, withHistory = false): MenuItem => ({
      label: `Export as ${label}`,
      icon: 'download',
      run: () => this.exporting((exporting) => exporting.export(notebook, root, format, withHistory)),
    });
    return [
      item('markdown', 'Markdown'),
      item('html', 'HTML'),
      !root && item('json', 'JSON'),
      !root && item('json', 'JSON with history', true),
    ];
  }

  backUp(): void {
    this.exporting((exporting) => exporting.backUp());
  }

  private exporting(work: (exporting: Exporting) => Promise<void>): void {
    import('./exporting')
      .then(({ Exporting }) => work(this.injector.get(Exporting)))
      .catch((error) => this.bus.report(error));
  }
}
