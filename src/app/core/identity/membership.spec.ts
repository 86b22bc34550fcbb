import { useDevices } from '../testing/test-device';
import { rosterOf } from './roster';

describe('a roster', () => {
  const grant = (issuer, member, role, serial = 1) => ({
    notebook: 'f-1',
    issuer,
    member,
    role,
    serial,
    signature: `${issuer}${member}${serial}`,
  });
  const roles = (...grants) =>
    Array.from(rosterOf('f-1', grants).members.values(), ({ id, role }) => `${id} ${role}`)
      .sort()
      .join(', ');

  it('takes no word from an editor but for its own devices, which have its role', () => {
    expect(
      roles(
        grant('f', 'a', 'viewer'),
        grant('a', 'b', 'editor'),
        grant('a', 'c', 'device'),
        grant('a', 'a', 'owner', 9),
      ),
    ).toBe('a viewer, c viewer, f owner');
  });

  it('drops the grants of a removed owner, whatever their serials', () => {
    const grants = [
      grant('f', 'a', 'owner'),
      grant('a', 'b', 'owner', 99),
      grant('b', 'a', 'owner', 99),
      grant('a', 'f', 'removed', 99),
    ];
    expect(roles(...grants)).toBe('a owner, b owner, f owner');
    expect(roles(...grants, grant('f', 'a', 'removed', 2))).toBe('f owner');
  });

  it('lets a revocation win a tie, and keeps whom an owner let in when it leaves', () => {
    const grants = [
      grant('f', 'a', 'owner'),
      grant('a', 'b', 'editor'),
      grant('a', 'c', 'editor'),
      grant('f', 'c', 'removed'),
    ];
    expect(roles(...grants, grant('a', 'a', 'removed', 2))).toBe('b editor, f owner');
  });
});

describe('membership', () => {
  const device = useDevices();

  it('ignores a grant that a stranger signed for itself', async () => {
    const [owner, stranger] = await Promise.all([device(), device()]);
    const { notebook } = await owner.createNotebook();
    await stranger.workspace.membership.issue(notebook, stranger.id, 'owner', '');
    await owner.workspace.membership.accept(notebook, stranger.workspace.membership.grantsOf(notebook));
    expect(owner.workspace.membership.grantsOf(notebook)).toEqual([]);
  });
});
