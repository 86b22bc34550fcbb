import { randomId } from '../../app/core/bytes/ids';
import type { CheckedGrant } from '../../app/core/identity/grant';
import type { KeyRecord, Reply, Request } from '../../app/core/servers/protocol';
import type { BlobStore } from './blob-store';
import type { Db } from './schema';

/** Who keeps which notebook, with its grants and its sealed keys. */
export class NotebookStore {
  constructor(
    private readonly db: Db,
    private readonly blobs: BlobStore,
  ) {}

  async listOf(account: string): Promise<Reply<'list'>['notebooks']> {
    const rows = await this.db
      .selectFrom('keeps')
      .select(['notebook', 'kept'])
      .where('account', '=', account)
      .orderBy('notebook')
      .execute();
    return rows.map(({ notebook, kept }) => ({ notebook, kept: !!kept }));
  }

  /** In bytes. A shared notebook counts for each account that keeps it. */
  async usageOf(account: string): Promise<number> {
    const { used } = await this.db
      .selectFrom('keeps')
      .innerJoin('notebooks', 'notebooks.id', 'keeps.notebook')
      .select(({ fn }) => fn.sum<number | null>('bytes').as('used'))
      .where('account', '=', account)
      .where('kept', '=', 1)
      .executeTakeFirstOrThrow();
    return used ?? 0;
  }

  keep(account: string, notebook: string): Promise<void> {
    return this.db.transaction().execute(async (db) => {
      await db
        .insertInto('notebooks')
        .values({ id: notebook, generation: randomId(), head: 0, bytes: 0 })
        .onConflict((clash) => clash.column('id').doUpdateSet({ id: notebook }))
        .execute();
      await db
        .insertInto('keeps')
        .values({ account, notebook, kept: 1 })
        .onConflict((clash) => clash.columns(['account', 'notebook']).doUpdateSet({ kept: 1 }))
        .execute();
    });
  }

  /** The row stays, so that the account's other devices can tell a choice from a loss. With the last keeper, all else goes. */
  async drop(account: string, notebook: string): Promise<void> {
    const gone = await this.db.transaction().execute(async (db) => {
      await db.updateTable('notebooks').set({ id: notebook }).where('id', '=', notebook).execute();
      await db
        .updateTable('keeps')
        .set({ kept: 0 })
        .where('account', '=', account)
        .where('notebook', '=', notebook)
        .execute();
      if (
        await db
          .selectFrom('keeps')
          .select('kept')
          .where('notebook', '=', notebook)
          .where('kept', '=', 1)
          .executeTakeFirst()
      )
        return false;
      for (const table of ['entries', 'blobs', 'keys', 'envelopes', 'grants'] as const)
        await db.deleteFrom(table).where('notebook', '=', notebook).execute();
      await db.deleteFrom('notebooks').where('id', '=', notebook).execute();
      return true;
    });
    if (gone) await this.blobs.removeFiles(notebook);
  }

  async grantsOf(notebook: string): Promise<CheckedGrant[]> {
    return (await this.db.selectFrom('grants').select('json').where('notebook', '=', notebook).execute()).map(
      ({ json }) => JSON.parse(json) as CheckedGrant,
    );
  }

  /** Of one issuer's grants for one member, the highest serial stays. */
  addGrants(grants: readonly Required<CheckedGrant>[]): Promise<void> {
    return this.db.transaction().execute(async (db) => {
      for (const grant of grants) {
        const { notebook, member, issuer, serial } = grant;
        const json = JSON.stringify(grant);
        await db
          .insertInto('grants')
          .values({ notebook, member, issuer, serial, json })
          .onConflict((clash) =>
            clash
              .columns(['notebook', 'member', 'issuer'])
              .doUpdateSet({ serial, json })
              .where('grants.serial', '<', serial),
          )
          .execute();
      }
    });
  }

  /** `members` are the peer IDs that belong to the notebook. */
  async keysFor(
    account: string,
    notebook: string,
    members: readonly string[],
  ): Promise<Pick<Reply<'open'>, 'keys' | 'accounts'>> {
    const keys = await this.db
      .selectFrom('keys')
      .select(['id', 'json'])
      .where('notebook', '=', notebook)
      .orderBy('position')
      .execute();
    const envelopes = await this.db
      .selectFrom('envelopes')
      .selectAll()
      .where('notebook', '=', notebook)
      .execute();
    const accounts = await this.db
      .selectFrom('accounts')
      .select(['id', 'signer', 'box', 'signature'])
      .where('id', 'in', members)
      .execute();
    return {
      keys: keys.map(({ id, json }) => ({
        ...(JSON.parse(json) as KeyRecord),
        envelope: envelopes.find((each) => each.key === id && each.account === account)?.envelope ?? null,
      })),
      accounts: accounts.map(({ id, ...keys }) => ({
        ...keys,
        has: envelopes.filter((each) => each.account === id).map(({ key }) => key),
      })),
    };
  }

  /** Gives false, and adds nothing, if the notebook would have more keys than `most`. */
  addKeys({ notebook, record, envelopes }: Request<'keys'>, most: number): Promise<boolean> {
    return this.db.transaction().execute(async (db) => {
      // Takes the notebook's lock, so that two new keys get different positions.
      await db.updateTable('notebooks').set({ id: notebook }).where('id', '=', notebook).execute();
      const ids = (await db.selectFrom('keys').select('id').where('notebook', '=', notebook).execute()).map(
        ({ id }) => id,
      );
      if (record && ids.length >= most) return false;
      if (record && !ids.includes(record.id))
        await db
          .insertInto('keys')
          .values({ notebook, id: record.id, position: ids.push(record.id), json: JSON.stringify(record) })
          .execute();
      for (const envelope of envelopes.filter(({ key }) => ids.includes(key)))
        await db
          .insertInto('envelopes')
          .values({ notebook, ...envelope })
          .onConflict((clash) => clash.doNothing())
          .execute();
      return true;
    });
  }
}
