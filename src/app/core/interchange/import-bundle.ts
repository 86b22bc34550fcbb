import { filter, firstValueFrom } from 'rxjs';
import type { Bus } from '../bus/bus';
import type { Bundle } from './bundle/bundle';

export interface ImportAction {
  readonly type: 'notebook.import';
  readonly notebook: string;
  readonly bundle: Bundle;
}

/** An import has been stored whole or, with a `failure`, not at all. */
export interface ImportEnded {
  readonly type: 'import ended';
  readonly notebook: string;
  readonly failure?: string;
}

declare module '../bus/events' {
  interface Actions {
    imports: ImportAction;
  }
  interface Facts {
    imports: ImportEnded;
  }
}

/** Resolves once the bundle is stored, or with the reason why it could not be. */
export async function importBundle(bus: Bus, notebook: string, bundle: Bundle): Promise<string | undefined> {
  const ended = firstValueFrom(bus.on('import ended').pipe(filter((each) => each.notebook === notebook)));
  bus.dispatch({ type: 'notebook.import', notebook, bundle });
  return (await ended).failure;
}
