import { map, type Observable } from 'rxjs';
import type { Bus } from '../bus/bus';
import type { Records } from '../storage/records';

interface Row {
  readonly notebook: string;
  readonly page: string;
  readonly starred: boolean;
}

/** The pages that this device's user has starred. Other members have their own. */
export class Favourites {
  readonly pages$: Observable<Row[]>;

  constructor(bus: Bus, records: Records) {
    const table = records.table<Row>('favourites');
    this.pages$ = table.rows$.pipe(map((rows) => rows.filter(({ starred }) => starred)));
    bus.handle('node.star', ({ notebook, node: page, starred }) =>
      table.update(`${notebook}/${page}`, { notebook, page, starred }),
    );
  }
}
