import { PAGE_TEXT } from '../../notebook/block-page';
import { useDevices } from '../../testing/test-device';
import { until } from '../../testing/until';

describe('syncing a notebook', () => {
  const device = useDevices();
  let owner, guest, page;
  beforeEach(async () => {
    [owner, guest] = await Promise.all([device(), device()]);
    page = await owner.createNotebook('Shared');
    await owner.append(page, 'start');
    await guest.join(owner, page);
    await guest.reads(page, 'start');
  });

  it('carries a deletion made apart, which no state vector shows', async () => {
    owner.network.cut(owner.id, guest.id);
    const edit = { operations: [{ retain: 1 }, { delete: 2 }], markers: [] };
    await guest.do({ type: 'text.edit', document: page, text: PAGE_TEXT, edit, typing: true });
    expect(await owner.text(page)).toBe('start');
    owner.network.heal();
    await owner.reads(page, 'art');
  });

  it('forwards changes between two who cannot reach each other', async () => {
    const third = await device();
    third.network.cut(third.id, guest.id);
    await third.join(owner, page);
    await third.append(page, ' far');
    await guest.reads(page, 'start far');
    expect(guest.state.connected).toEqual([owner.id]);
  });

  it('reconnects after a restart', async () => {
    await guest.restart();
    await owner.append(page, ' again');
    await guest.reads(page, 'start again');
    expect(guest.workspace.library.get(page.notebook).name).toBe('Shared');
  });

  it('keeps the other notebooks to itself', async () => {
    const secret = await owner.createNotebook('Private');
    await owner.append(secret, 'secret');
    await owner.append(page, '.');
    await guest.reads(page, 'start.');
    expect(await guest.workspace.log.pathsIn(secret.notebook)).toEqual([]);
  });

  it('refuses a grant that the owner did not sign', async () => {
    const [grant] = guest.workspace.membership.grantsOf(page.notebook);
    const forged = { ...grant, role: 'owner', serial: 5, signature: btoa('x'.repeat(64)) };
    await expectAsync(guest.workspace.membership.accept(page.notebook, [forged])).toBeRejectedWithError(
      /forged/,
    );
  });

  it('lets a viewer read and not write', async () => {
    const viewer = await device();
    await viewer.join(owner, page, 'viewer');
    await viewer.append(page, ' no');
    await owner.append(page, ' yes');
    await viewer.reads(page, 'start yes');
    expect(await until(() => viewer.problems[0])).toMatch(/not change it/);
  });
});
