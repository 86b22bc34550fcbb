import { firstValueFrom } from 'rxjs';
import { newNotebookId } from '../identity/grant';
import { imported } from '../interchange/testing/files';
import { useDevices } from '../testing/test-device';
import { roomFor, useFallibleDisks } from '../testing/test-disk';
import { until } from '../testing/until';
import { parseAttachmentUrl } from '../text/model/attachment-url';

describe('a write that cannot be stored', () => {
  const [device, disks] = [useDevices(), useFallibleDisks()];
  let writer, page;
  const state = () => firstValueFrom(writer.workspace.saveState$);
  const afterCrash = async (key) => (writer.workspace.close(), (await writer.start()).text(key));
  beforeEach(async () => {
    writer = await device();
    page = await writer.createNotebook();
  });

  it('is refused by name if it is a file, and text goes on being saved', async () => {
    disks.set(writer.name, roomFor(10_000));
    await expectAsync(
      writer.workspace.attachments.add(page.notebook, new Blob([new Uint8Array(20_000)]), 'film.mov'),
    ).toBeRejectedWithError(/“film.mov” \(20 KB\) does not fit/);
    await writer.append(page, 'after');
    await writer.workspace.saved();
    expect(await writer.workspace.attachments.listed(page.notebook)).toEqual(new Map());
    expect(await afterCrash(page)).toBe('after');
  });

  it('stops no text where the browser goes on counting it until something is deleted', async () => {
    let counted = false;
    disks.set(writer.name, (store) => (counted ||= store === 'blobs') && 'QuotaExceededError');
    const remove = IDBObjectStore.prototype.delete;
    spyOn(IDBObjectStore.prototype, 'delete').and.callFake(function (key) {
      counted = false;
      return remove.call(this, key);
    });
    await expectAsync(writer.workspace.attachments.add(page.notebook, new Blob(['a']), 'a')).toBeRejected();
    await writer.append(page, 'after');
    await writer.workspace.settled();
    expect(await afterCrash(page)).toBe('after');
  });

  it('is stored as bare bytes where the browser takes no Blob', async () => {
    disks.set(writer.name, (_store, value) => value instanceof Blob && 'UnknownError');
    const { hash } = parseAttachmentUrl(
      await writer.workspace.attachments.add(page.notebook, new Blob(['abc']), 'a'),
    );
    await writer.restart();
    expect(await (await writer.workspace.attachments.get(page.notebook, hash)).text()).toBe('abc');
  });

  it('holds up neither text nor other files when a member sends it, is told once, and comes later', async () => {
    const guest = await device();
    await guest.join(writer, page);
    disks.set(guest.name, roomFor(10_000));
    await writer.workspace.attachments.add(page.notebook, new Blob([new Uint8Array(20_000)]), 'film.mov');
    await until(() => guest.problems.length);
    const small = parseAttachmentUrl(
      await writer.workspace.attachments.add(page.notebook, new Blob(['a']), 'a'),
    );
    await until(() => guest.workspace.attachments.get(page.notebook, small.hash));
    await guest.append(page, 'typed');
    await guest.workspace.saved();
    expect(guest.problems).toEqual([jasmine.stringMatching(/“film.mov”.*does not fit/)]);
    expect(writer.workspace.copies.of(page.notebook)).toEqual([]);
    disks.clear();
    await until(() => writer.workspace.copies.of(page.notebook).length);
    expect(await guest.workspace.attachments.lacking(page.notebook)).toEqual(new Map());
  });

  it('holds up no other page if it is a change, and is stored once there is room', async () => {
    const other = await writer.addPage(page, 'Other');
    disks.set(writer.name, roomFor(10_000));
    await writer.append(page, 'x'.repeat(20_000));
    await writer.append(other, 'small');
    await writer.workspace.settled();
    expect(await state()).toEqual(jasmine.objectContaining({ kind: 'failing', full: true }));
    expect(new Set(writer.workspace.queue.unsavedChanges.map(({ document }) => document.document))).toEqual(
      new Set([page.document]),
    );
    disks.clear();
    await writer.restart();
    expect([(await writer.text(page)).length, await writer.text(other)]).toEqual([20_000, 'small']);
  });

  it('is tried again though other writes never pause', async () => {
    const other = await writer.addPage(page, 'Other');
    disks.set(writer.name, roomFor(10_000));
    await writer.append(page, 'x'.repeat(20_000));
    await writer.workspace.settled();
    disks.clear();
    await until(async () => {
      await writer.append(other, 'y');
      await writer.workspace.settled();
      return !writer.workspace.queue.unsavedChanges.length;
    });
    expect((await afterCrash(page)).length).toBe(20_000);
  });

  for (const fault of ['DataCloneError', 'UnknownError']) {
    it(`is set aside and reported if it is a record (${fault})`, async () => {
      disks.set(writer.name, (_store, value) => value.table === 'settings' && fault);
      writer.workspace.bus.dispatch({ type: 'settings.change', values: { name: 'Kept in memory' } });
      await writer.append(page, 'beside it');
      await writer.workspace.settled();
      expect(writer.workspace.queue.unsavedChanges).toEqual([]);
      await writer.workspace.saved();
      expect(writer.workspace.settings.values.name).toBe('Kept in memory');
      expect(writer.problems).toEqual([jasmine.stringMatching(/cannot store.*“settings”/)]);
      expect(await afterCrash(page)).toBe('beside it');
    });
  }

  it('gives up no record while nothing at all can be written', async () => {
    let attempts = 0;
    disks.set(
      writer.name,
      (_store, value) => ((attempts += Number(value.table === 'settings')), 'UnknownError'),
    );
    writer.workspace.bus.dispatch({ type: 'settings.change', values: { name: 'Patient' } });
    await until(() => (writer.workspace.queue.flush(), attempts > 5));
    disks.clear();
    await writer.restart();
    expect([writer.workspace.settings.values.name, writer.problems]).toEqual(['Patient', []]);
  });

  it('keeps a record that speaks of a change off the disk until that change is on it', async () => {
    disks.set(writer.name, roomFor(10_000));
    await writer.append(page, 'x'.repeat(20_000));
    writer.workspace.records.table('progress', { afterChanges: true }).update('read', { upTo: 1 });
    await writer.workspace.settled();
    await afterCrash(page);
    expect(writer.workspace.records.table('progress').all()).toEqual([]);
  });

  it('leaves no trace if it is an import', async () => {
    const { bundles } = await imported({ 'small.md': 'small', 'large.md': 'word '.repeat(5000) });
    disks.set(writer.name, roomFor(10_000));
    const [notebook, ended] = [
      newNotebookId(writer.id),
      firstValueFrom(writer.workspace.bus.on('import ended')),
    ];
    await writer.do({ type: 'notebook.import', notebook, bundle: bundles[0] });
    expect((await ended).failure).toMatch(/does not fit/);
    expect([writer.workspace.library.get(notebook), await writer.workspace.log.pathsIn(notebook)]).toEqual([
      undefined,
      [],
    ]);
  });
});
