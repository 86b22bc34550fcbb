import { ApplicationRef, createComponent } from '@angular/core';
import type { EditorView } from 'prosemirror-view';
import type { EditorContext } from '../context/context';

export interface MountedTable {
  show(yaml: string): void;
  destroy(): void;
}

/** Puts the component of a `pages` block into the block's element, once its code has been loaded. */
export function mountTable(
  host: HTMLElement,
  context: EditorContext,
  view: EditorView,
  position: () => number | undefined,
): MountedTable {
  const mounting = import('./page-table').then(({ PageTable }) => {
    const table = createComponent(PageTable, { environmentInjector: context.injector });
    table.setInput('block', { context, view, position });
    context.injector.get(ApplicationRef).attachView(table.hostView);
    host.replaceChildren(table.location.nativeElement);
    return table;
  });
  const report = (error: unknown): void => context.workspace.bus.report(error);
  return {
    show: (yaml) => void mounting.then((table) => table.setInput('yaml', yaml), report),
    destroy: () => void mounting.then((table) => table.destroy(), report),
  };
}
