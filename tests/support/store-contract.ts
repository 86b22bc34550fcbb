import { expect, test } from '@playwright/test';
import { randomId } from '../../src/app/core/bytes/ids';
import { copyStore } from '../../src/server/storage/backup';
import { openStore } from '../../src/server/storage/store';
import { scratchFolder } from './servers';

const entry = (text, slot = 'a', replaces = undefined) => ({ slot, replaces, bytes: Buffer.from(text) });
const textsOf = ({ entries }) => entries.map(({ bytes }) => Buffer.from(bytes).toString());
const account = (name) => ({
  id: randomId(),
  name,
  signer: 's',
  box: 'b',
  signature: 's',
  password: 'p',
  password_vault: 'v',
  recovery: 'r',
  recovery_vault: 'v',
});

/** What the server needs of its storage. `locate` gives the place of an empty one. */
export function storeContract(kind, locate) {
  const withStore = (title, check) =>
    test(`${kind}: ${title}`, async () => {
      const location = await locate();
      const store = await openStore(location);
      await store.notebooks.keep('me', 'n');
      await check(store, location).finally(() => store.db.destroy());
    });

  withStore('numbers entries without a gap, also from two instances at once', async (store, location) => {
    const other = await openStore(location);
    await store.notebooks.keep('me', 'm');
    await Promise.all(
      Array.from({ length: 200 }, (_, index) =>
        [store, other][index % 2].log.append('nm'[(index >> 1) % 2], [entry(`${index}`)]),
      ),
    );
    const { entries } = await other.log.read('n', 0);
    expect([other.secret, entries.map(({ seq }) => seq)]).toEqual([
      store.secret,
      Array.from({ length: 100 }, (_, index) => index + 1),
    ]);
    await expect(store.log.append('absent', [entry('x')])).rejects.toThrow(/no longer keeps/);
    await other.db.destroy();
  });

  withStore(
    'reads in pages, replaces only what a snapshot covers, and counts the bytes',
    async ({ log, notebooks }) => {
      const first = await log.append('n', [entry('old')]);
      await log.append('n', [entry('other', 'b'), entry('unseen')]);
      await log.append('n', [entry('snapshot', 'a', 2), entry('x'.repeat(3e6))]);
      const page = await log.read('n', 0);
      expect([textsOf(page), page.more, (await log.read('n', 4)).more]).toEqual([
        ['', 'other', 'unseen', 'snapshot'],
        true,
        false,
      ]);
      expect(await notebooks.usageOf('me')).toBe(3e6 + 19);
      const witnesses = [first, { ...first, stamp: 'x' }, { ...first, seq: 9 }];
      expect(
        (await Promise.all(witnesses.map((witness) => log.stateOf('n', witness)))).map(
          ({ intact }) => intact,
        ),
      ).toEqual([true, false, false]);
      const { generation } = await log.stateOf('n');
      expect([
        await log.refuse('n', 2),
        await log.refuse('n', 2),
        (await log.stateOf('n')).generation === generation,
      ]).toEqual([true, false, false]);
    },
  );

  withStore('keeps blobs, and drops a notebook with its last keeper', async ({ blobs, notebooks, log }) => {
    const bytes = Buffer.from([0, 255, 1]);
    for (const content of [bytes, Buffer.from('second')]) await blobs.put('n', 'x', content);
    await notebooks.keep('you', 'n');
    await notebooks.drop('me', 'n');
    expect([
      Buffer.from(await blobs.get('n', 'x')),
      await blobs.lacking('n', ['x', 'y']),
      await blobs.lacking('m', ['x']),
    ]).toEqual([bytes, ['y'], ['x']]);
    expect([
      await notebooks.usageOf('me'),
      await notebooks.usageOf('you'),
      await notebooks.listOf('me'),
    ]).toEqual([0, 3, [{ notebook: 'n', kept: false }]]);
    await log.append('n', [entry('x')]);
    await notebooks.drop('you', 'n');
    expect([(await blobs.get('n', 'x')).length, textsOf(await log.read('n', 0))]).toEqual([0, []]);
  });

  withStore('keeps the latest grant, and keys in their order', async ({ notebooks, accounts }) => {
    for (const serial of [2, 1])
      await notebooks.addGrants([{ notebook: 'n', member: 'm', issuer: 'i', serial }]);
    const owner = account('owner');
    await accounts.create(owner, null);
    const add = (id) =>
      notebooks.addKeys(
        { notebook: 'n', record: { id }, envelopes: [{ key: 'z', account: owner.id, envelope: id }] },
        2,
      );
    expect([
      await add('z'),
      await add('a'),
      await add('b'),
      (await notebooks.grantsOf('n')).map(({ serial }) => serial),
    ]).toEqual([true, true, false, [2]]);
    expect(await notebooks.keysFor(owner.id, 'n', [owner.id])).toMatchObject({
      keys: [
        { id: 'z', envelope: 'z' },
        { id: 'a', envelope: null },
      ],
      accounts: [{ has: ['z'] }],
    });
  });

  withStore('uses an invitation once, and ends sessions', async ({ accounts }) => {
    const [owner, code] = [account("o'; --"), await accounts.invite()];
    await accounts.create(owner, null);
    await expect(accounts.create(account(owner.name), code)).rejects.toThrow(/taken/);
    await accounts.create(account('second'), code);
    await expect(accounts.create(account('third'), code)).rejects.toThrow(/invitation/);
    const [kept, ended] = [
      await accounts.startSession(owner.id, 'a'),
      await accounts.startSession(owner.id, 'b'),
    ];
    await accounts.setCredentials(await accounts.session(kept), { password: 'new' });
    expect([
      (await accounts.session(kept)).label,
      await accounts.session(ended),
      (await accounts.find('name', owner.name)).password,
    ]).toEqual(['a', undefined, 'new']);
    expect([
      await accounts.countAttempts('x', 1, 1),
      await accounts.countAttempts('x', 1, 1),
      await accounts.countAttempts('x', 2, 1),
    ]).toEqual([1, 2, 1]);
  });

  withStore('is copied whole into a backup', async (store) => {
    const texts = Array.from({ length: 120 }, (_, index) => `${index}`);
    await store.log.append(
      'n',
      texts.map((text) => entry(text)),
    );
    await store.blobs.put('n', 'x', Buffer.from('blob'));
    const data = scratchFolder();
    const target = await openStore({ data });
    await copyStore(store, target).finally(() => target.db.destroy());
    const copy = await openStore({ data });
    expect([
      copy.secret,
      textsOf(await copy.log.read('n', 0)),
      String(await copy.blobs.get('n', 'x')),
    ]).toEqual([store.secret, texts, 'blob']);
    await copy.db.destroy();
  });
}
