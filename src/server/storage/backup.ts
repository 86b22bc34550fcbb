import { sql } from 'kysely';
import { KEYS, type Tables } from './schema';
import type { Store } from './store';

/** Copies one moment of a running server into an empty SQLite store. Gives the number of blobs whose files are gone. */
export async function copyStore(from: Store, to: Store): Promise<number> {
  let missing = 0;
  await from.db
    .transaction()
    .setAccessMode('read only')
    .setIsolationLevel('repeatable read')
    .execute((source) =>
      to.db.transaction().execute(async (target) => {
        await target.deleteFrom('settings').execute();
        for (const [table, key] of Object.entries(KEYS)) {
          const columns = sql.join(key.map((column) => sql.ref(column)));
          for (let last: Record<string, unknown> | undefined, more = true; more;) {
            const after = last
              ? sql`where (${columns}) > (${sql.join(key.map((column) => last?.[column]))})`
              : sql``;
            const { rows } = await sql<
              Record<string, unknown>
            >`select * from ${sql.table(table)} ${after} order by ${columns} limit 50`.execute(source);
            [last, more] = [rows.at(-1), rows.length > 0];
            for (const row of rows) {
              const blob = table === 'blobs' && (row as Tables['blobs']);
              const bytes = blob && (blob.bytes ?? (await from.blobs.readFile(blob.notebook, blob.name)));
              if (blob && bytes) await to.blobs.writeFile(blob.notebook, blob.name, bytes);
              if (blob && !bytes) missing++;
              else
                await target
                  .insertInto(table as keyof Tables)
                  .values((blob ? { ...blob, bytes: null } : row) as never)
                  .execute();
            }
          }
        }
      }),
    );
  return missing;
}
