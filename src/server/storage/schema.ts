import { Migrator, type CreateTableBuilder, type Kysely, type Migration } from 'kysely';

export interface Tables {
  settings: { name: string; value: string };
  /** `password` and `recovery` are hashes of the secrets that sign in. A vault holds the account's private keys, sealed. */
  accounts: {
    id: string;
    name: string;
    signer: string;
    box: string;
    signature: string;
    password: string;
    password_vault: string;
    recovery: string;
    recovery_vault: string;
  };
  /** `token` is a hash. */
  sessions: { id: string; token: string; account: string; label: string; seen: number };
  invitations: { code: string; expires: number };
  attempts: { who: string; period: number; count: number };
  notebooks: { id: string; generation: string; head: number; bytes: number };
  keeps: { account: string; notebook: string; kept: number };
  grants: { notebook: string; member: string; issuer: string; serial: number; json: string };
  keys: { notebook: string; id: string; position: number; json: string };
  envelopes: { notebook: string; key: string; account: string; envelope: string };
  /** An entry that has been replaced stays for a while with no bytes, as a witness. */
  entries: { notebook: string; seq: number; stamp: string; slot: string; size: number; bytes: Uint8Array };
  /** With SQLite the bytes are a file. */
  blobs: { notebook: string; name: string; size: number; bytes: Uint8Array | null };
}

export type Db = Kysely<Tables>;

/** For each table: how many of its first columns are its key, and then all of them. `#` marks a number, and `*` bytes. */
const FIRST_TABLES: Record<string, readonly [number, string]> = {
  settings: [1, 'name value'],
  accounts: [1, 'id name signer box signature password password_vault recovery recovery_vault'],
  sessions: [1, 'id token account label #seen'],
  invitations: [1, 'code #expires'],
  attempts: [2, 'who #period #count'],
  notebooks: [1, 'id generation #head #bytes'],
  keeps: [2, 'account notebook #kept'],
  grants: [3, 'notebook member issuer #serial json'],
  keys: [2, 'notebook id #position json'],
  envelopes: [3, 'notebook key account envelope'],
  entries: [2, 'notebook #seq stamp slot #size *bytes'],
  blobs: [2, 'notebook name #size *bytes'],
};

/** They never change once released. */
const migrations = (postgres: boolean): Record<string, Migration> => ({
  '001': {
    up: async ({ schema }: Kysely<unknown>) => {
      for (const [name, [keyLength, columns]] of Object.entries(FIRST_TABLES)) {
        const names = columns.replace(/[#*]/g, '').split(' ');
        const table = columns
          .split(' ')
          .reduce(
            (made, column, index) =>
              made.addColumn(
                names[index] ?? '',
                column.startsWith('#')
                  ? 'bigint'
                  : !column.startsWith('*')
                    ? 'text'
                    : postgres
                      ? 'bytea'
                      : 'blob',
              ),
            schema.createTable(name) as CreateTableBuilder<string, string>,
          );
        await table.addPrimaryKeyConstraint(`${name}_key`, names.slice(0, keyLength)).execute();
      }
      await schema.createIndex('accounts_name').unique().on('accounts').column('name').execute();
      await schema.createIndex('sessions_token').unique().on('sessions').column('token').execute();
      await schema.createIndex('sessions_account').on('sessions').column('account').execute();
      await schema.createIndex('keeps_notebook').on('keeps').column('notebook').execute();
      await schema.createIndex('entries_slot').on('entries').columns(['notebook', 'slot']).execute();
    },
  },
});

/** By table, the columns of its key. */
export const KEYS = Object.fromEntries(
  Object.entries(FIRST_TABLES).map(([name, [length, columns]]) => [
    name,
    columns.replace(/[#*]/g, '').split(' ').slice(0, length),
  ]),
);

export async function migrate(db: Db, postgres: boolean): Promise<void> {
  const { error } = await new Migrator({
    db,
    provider: { getMigrations: async () => migrations(postgres) },
  }).migrateToLatest();
  if (error instanceof Error && error.message.includes('corrupted migrations'))
    throw new Error('A newer Twinleaf wrote this database. Update the server.');
  if (error) throw error;
}
