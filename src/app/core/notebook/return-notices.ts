import { map, type Observable } from 'rxjs';
import type { Bus } from '../bus/bus';
import { OUTLINE, type Scope } from '../storage/document-key';
import type { Records, Table } from '../storage/records';
import { returnsIn } from './departures';
import type { Documents } from './documents';
import { Outline } from './outline';

/** The pages that one departure took away, and that have come back. */
export interface ReturnNotice extends Scope {
  readonly key: string;
  readonly nodes: readonly string[];
  readonly by: string;
  /** Whether this device made them depart. */
  readonly own: boolean;
  readonly moved: boolean;
  readonly dismissed: boolean;
}

export interface ReturnNoticeAction {
  readonly type: 'return.dismiss';
  readonly key: string;
}

declare module '../bus/events' {
  interface Actions {
    returnNotices: ReturnNoticeAction;
  }
}

/** Someone who joins later than this is not told. Whoever made a page depart always is. */
const NEWS_FOR_MS = 30 * 86_400_000;

/** What this device's user has still to be told of pages that came back, in any notebook. */
export class ReturnNotices {
  readonly open$: Observable<ReturnNotice[]>;
  private readonly table: Table<ReturnNotice>;

  constructor(
    bus: Bus,
    records: Records,
    documents: Documents,
    private readonly self: string,
  ) {
    this.table = records.table('returns');
    this.open$ = this.table.rows$.pipe(map((notices) => notices.filter(({ dismissed }) => !dismissed)));
    bus.handle('return.dismiss', ({ key }) => this.table.update(key, { dismissed: true }));
    bus.on('change').subscribe(({ document: key, origin }) => {
      if (key.document !== OUTLINE || origin.kind === 'tab') return;
      documents.use(key, ({ doc }) => this.note(key, Outline.of(doc)))?.catch((error) => bus.report(error));
    });
  }

  private note({ notebook, branch }: Scope, outline: Outline): void {
    for (const [node, { id, by, device, moved, time }] of returnsIn(outline)) {
      // By the departure alone, so that a draft or a copy of the notebook does not tell of it again.
      const [key, own] = [id || node, device === this.self];
      const known = this.table.get(key);
      if (known?.nodes.includes(node) || (!own && Date.now() - time > NEWS_FOR_MS)) continue;
      const nodes = [...(known?.nodes ?? []), node];
      this.table.update(key, { key, notebook, branch, nodes, by, own, moved, dismissed: false });
    }
  }
}
