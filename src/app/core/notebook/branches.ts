import type { Observable } from 'rxjs';
import type * as Y from 'yjs';
import type { Bus } from '../bus/bus';
import { randomId } from '../bytes/ids';
import { HISTORY, MAIN_BRANCH, type DocumentKey } from '../storage/document-key';
import { metaOf } from '../storage/document-schema';
import type { Records, Table } from '../storage/records';
import type { Documents } from './documents';

export interface Draft {
  readonly notebook: string;
  readonly branch: string;
  readonly name: string;
  readonly shared: boolean;
  readonly deleted: boolean;
  /** Set once a deleted draft's pages have left this device. */
  readonly pruned?: boolean;
}

/** A draft's ID begins with the name of the tree that it starts from. That name alone is the tree, to be read only. */
export function newBranchId(tree: string): string {
  return tree + randomId().slice(0, 10);
}

export function draftIn(history: Y.Doc): Pick<Draft, 'name' | 'shared' | 'deleted'> {
  const meta = metaOf(history);
  return {
    name: String(meta.get('name') ?? ''),
    shared: meta.get('shared') === true,
    deleted: meta.get('deleted') === true,
  };
}

/** A copy of what each draft's history document says of it, so that sending a change need not wait to look. */
export class Branches {
  readonly rows$: Observable<Draft[]>;
  private readonly table: Table<Draft>;

  constructor(bus: Bus, records: Records, documents: Documents) {
    this.table = records.table('drafts');
    this.rows$ = this.table.rows$;
    bus.on('change').subscribe(({ document: key }) => {
      if (key.document !== HISTORY || key.branch === MAIN_BRANCH) return;
      documents
        .use(
          key,
          ({ doc }) =>
            void (
              metaOf(doc).has('name') &&
              this.note({ notebook: key.notebook, branch: key.branch, ...draftIn(doc) })
            ),
        )
        ?.catch((error) => bus.report(error));
    });
  }

  get({ notebook, branch }: Omit<DocumentKey, 'document'>): Draft | undefined {
    return this.table.get(`${notebook}/${branch}`);
  }

  /** With those that have been deleted. */
  of(notebook: string): Draft[] {
    return this.table.all().filter((draft) => draft.notebook === notebook);
  }

  /** Those that have been deleted, and can still be taken back. */
  inTrash(notebook: string): Draft[] {
    return this.of(notebook).filter(({ deleted, pruned }) => deleted && !pruned);
  }

  notePruned({ notebook, branch }: Omit<DocumentKey, 'document'>): void {
    this.table.update(`${notebook}/${branch}`, { pruned: true });
  }

  /** A draft that is made here is noted before its first change, so an unknown one has come from a member. */
  travels(key: DocumentKey): boolean {
    const draft = key.branch === MAIN_BRANCH ? undefined : this.get(key);
    return !draft || (draft.shared && (!draft.deleted || key.document === HISTORY));
  }

  note(draft: Draft): void {
    const old = this.get(draft);
    if (old?.name !== draft.name || old.shared !== draft.shared || old.deleted !== draft.deleted)
      this.table.update(`${draft.notebook}/${draft.branch}`, {
        ...draft,
        ...(!draft.deleted && { pruned: false }),
      });
  }
}
