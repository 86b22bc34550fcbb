import { BehaviorSubject } from 'rxjs';
import type { Bus } from '../bus/bus';
import type { DocumentKey } from '../storage/document-key';
import type { ViewMemory } from './view-memory';

/** The branch of each notebook that this tab works on. A new tab starts on the one that was chosen last. */
export class Checkouts {
  readonly changes$ = new BehaviorSubject(null);
  private readonly branches = new Map<string, string>();

  constructor(
    bus: Bus,
    private readonly views: ViewMemory,
  ) {
    bus.handle('branch.switch', ({ notebook, branch }) => {
      this.branches.set(notebook, branch);
      bus.dispatch({ type: 'view.change', notebook, values: { branch } });
      this.changes$.next(null);
    });
  }

  of(notebook: string): string {
    if (!this.branches.has(notebook)) this.branches.set(notebook, this.views.of(notebook).branch);
    return this.branches.get(notebook) as string;
  }

  key(notebook: string, document: string): DocumentKey {
    return { notebook, branch: this.of(notebook), document };
  }
}
