import { messageOf } from '../bus/bus';
import { sizeLabel } from '../bytes/size-label';
import { isFull, within, type Database, type StoredFile } from './database';
import { checkRoom } from './room';
import { writeRows } from './write-rows';

export function blobOf(stored: StoredFile): Blob {
  return stored instanceof Blob ? stored : new Blob([stored]);
}

/** Something that the browser would not store, in a user's words. */
export class NotStored extends Error {
  constructor(name: string, size: number, cause: unknown) {
    super(
      isFull(cause)
        ? `“${name}” (${sizeLabel(size)}) does not fit: this device’s storage is full.`
        : `“${name}” could not be stored. The browser reports: “${messageOf(cause)}”`,
    );
  }
}

/** The bytes of attachments. Each is written by itself and never queued, so that no text waits for one. */
export class FileStore {
  constructor(private readonly database: Database) {}

  /** Resolves once the file is on disk, with whether it is new there. Throws `NotStored`. */
  async put(notebook: string, hash: string, name: string, blob: Blob): Promise<boolean> {
    const key = `${notebook}/${hash}`;
    try {
      if (await this.database.use((connection) => connection.getKey('blobs', key))) return false;
      await checkRoom(blob.size);
      await writeRows(this.database, { files: [{ key, blob }] });
      return true;
    } catch (error) {
      throw new NotStored(name, blob.size, error);
    }
  }

  async get(notebook: string, hash: string): Promise<Blob | undefined> {
    const stored = await this.database.use((connection) => connection.get('blobs', `${notebook}/${hash}`));
    return stored && blobOf(stored);
  }

  async hashesIn(notebook: string): Promise<Set<string>> {
    const keys = await this.database.use((connection) =>
      connection.getAllKeys('blobs', within(`${notebook}/`)),
    );
    return new Set(keys.map((key) => key.slice(notebook.length + 1)));
  }

  /** Also what had arrived of it. */
  async remove(notebook: string, hash: string): Promise<void> {
    await this.database.use(async (connection) => {
      await connection.delete('blobs', `${notebook}/${hash}`);
      await connection.delete('blobs', within(`partial/${notebook}/${hash}/`));
    });
  }
}
