import { sql } from 'kysely';
import { mkdir, open, readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { randomId } from '../../app/core/bytes/ids';
import type { Db } from './schema';

/** Sealed blobs, written once. Notebook IDs and names have been checked to hold only letters, digits and a hyphen. */
export class BlobStore {
  /** With no folder, the bytes are in the database. */
  constructor(
    private readonly db: Db,
    private readonly folder: string | null,
  ) {}

  async lacking(notebook: string, names: readonly string[]): Promise<string[]> {
    const rows = names.length
      ? await this.db
          .selectFrom('blobs')
          .select('name')
          .where('notebook', '=', notebook)
          .where('name', 'in', names)
          .execute()
      : [];
    const present = new Set(rows.map(({ name }) => name));
    return names.filter((name) => !present.has(name));
  }

  /** The file is whole and on the disk before its row says that it is there. */
  async put(notebook: string, name: string, bytes: Uint8Array): Promise<void> {
    if (!(await this.lacking(notebook, [name])).length) return;
    await this.writeFile(notebook, name, bytes);
    await this.db.transaction().execute(async (db) => {
      const row = { notebook, name, size: bytes.length, bytes: this.folder ? null : Buffer.from(bytes) };
      const added = await db
        .insertInto('blobs')
        .values(row)
        .onConflict((clash) => clash.doNothing())
        .returning('name')
        .executeTakeFirst();
      if (added)
        await db
          .updateTable('notebooks')
          .set({ bytes: sql`bytes + ${bytes.length}` })
          .where('id', '=', notebook)
          .execute();
    });
  }

  /** Empty for one that is not here. One whose file has been lost is forgotten, so that it is sent again. */
  async get(notebook: string, name: string): Promise<Uint8Array> {
    const row = await this.db
      .selectFrom('blobs')
      .select('bytes')
      .where('notebook', '=', notebook)
      .where('name', '=', name)
      .executeTakeFirst();
    const bytes = row && (row.bytes ?? (await this.readFile(notebook, name)));
    if (row && !bytes) await this.forget(notebook, name);
    return bytes ?? new Uint8Array();
  }

  async forget(notebook: string, name: string): Promise<void> {
    await this.db.transaction().execute(async (db) => {
      const row = await db
        .deleteFrom('blobs')
        .where('notebook', '=', notebook)
        .where('name', '=', name)
        .returning('size')
        .executeTakeFirst();
      if (row)
        await db
          .updateTable('notebooks')
          .set({ bytes: sql`bytes - ${row.size}` })
          .where('id', '=', notebook)
          .execute();
    });
    if (this.folder) await rm(join(this.folder, notebook, name), { force: true });
  }

  async readFile(notebook: string, name: string): Promise<Uint8Array | null> {
    return readFile(join(this.folder ?? '', notebook, name)).catch((error: NodeJS.ErrnoException) =>
      error.code === 'ENOENT' ? null : Promise.reject(error),
    );
  }

  async writeFile(notebook: string, name: string, bytes: Uint8Array): Promise<void> {
    if (!this.folder) return;
    const folder = join(this.folder, notebook);
    const temporary = join(folder, `.${randomId()}`);
    await mkdir(folder, { recursive: true });
    const file = await open(temporary, 'wx');
    await file
      .writeFile(bytes)
      .then(() => file.sync())
      .finally(() => file.close());
    await rename(temporary, join(folder, name));
    // Windows cannot open a folder to flush it, and needs no flush there.
    const entries = await open(folder).catch(() => null);
    await entries
      ?.sync()
      .catch(() => undefined)
      .finally(() => entries.close());
  }

  async removeFiles(notebook: string): Promise<void> {
    if (this.folder) await rm(join(this.folder, notebook), { recursive: true, force: true });
  }
}
