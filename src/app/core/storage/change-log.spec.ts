import { firstValueFrom } from 'rxjs';
import { useDevices } from '../testing/test-device';
import { until } from '../testing/until';
import { COMPACT_AT } from './change-log';
import { pathOf } from './document-key';

describe('the change log', () => {
  const device = useDevices();
  let writer, page;
  const rows = () =>
    writer.workspace.database.use((db) => db.countFromIndex('changes', 'path', pathOf(page)));
  beforeEach(async () => {
    writer = await device();
    page = await writer.createNotebook();
  });

  it('compacts while two tabs write, and loses nothing', async () => {
    const tab = await device(writer.name);
    for (let count = 0; count < COMPACT_AT; count++) {
      await Promise.all([writer.append(page, 'a'), tab.append(page, 'b')]);
      if (count % 40 === 0) await tab.workspace.saved();
    }
    await until(async () => (await writer.text(page)).length === 2 * COMPACT_AT);
    await Promise.all([tab.workspace.saved(), writer.restart()]);
    expect([...(await writer.text(page))].sort().join('')).toBe(
      'a'.repeat(COMPACT_AT) + 'b'.repeat(COMPACT_AT),
    );
    await until(async () => (await rows()) < COMPACT_AT);
  });

  it('is not “saved” until the change is on disk', async () => {
    const states = [];
    writer.workspace.saveState$.subscribe(({ kind }) => states.push(kind));
    const before = await rows();
    await writer.append(page, 'x');
    expect(states).toEqual(['saved', 'saving']);
    await writer.workspace.saved();
    expect(await rows()).toBeGreaterThan(before);
  });

  it('writes again after the browser has dropped the connection', async () => {
    await writer.workspace.database.use(async (connection) => connection.close());
    await writer.append(page, 'kept');
    await writer.restart();
    expect(await writer.text(page)).toBe('kept');
  });

  it('opens what is around a damaged row, and says so', async () => {
    await writer.workspace.database.use((db) =>
      db.add('changes', { path: pathOf(page), bytes: Uint8Array.of(9, 9) }),
    );
    await writer.append(page, 'after');
    await writer.restart();
    const reported = firstValueFrom(writer.workspace.bus.on('damage'));
    expect(await writer.text(page)).toBe('after');
    expect((await reported).notebook).toBe(page.notebook);
  });
});
