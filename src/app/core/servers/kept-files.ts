import { joined } from '../bytes/joined';
import { sizeLabel } from '../bytes/size-label';
import { pullObjects } from '../history/pull';
import { Versions } from '../history/versions';
import { HISTORY } from '../storage/document-key';
import { decodeObject, referencesOf, type Objects } from '../storage/objects';
import { hashOf, MAX_ATTACHMENT_BYTES } from '../text/model/attachment-url';
import type { Keeping } from './keeping';
import { isRefusal, Refusal } from './protocol';

const PART_BYTES = 1_000_000;
const AT_A_TIME = 4;

/** A notebook's attachments, in parts, and the objects of its history. Each goes up only after all that it needs. */
export class KeptFiles {
  private readonly versions: Versions;
  /** What the server is known to have. */
  private readonly there = new Set<string>();
  /** The deleted files that it is known to be rid of. */
  private readonly gone = new Set<string>();
  private readonly tooLarge = new Set<string>();
  private readonly turns: (() => void)[] = [];
  private running = 0;

  constructor(private readonly keeping: Keeping) {
    this.versions = new Versions(keeping.replica);
  }

  /** For when the server may have lost something. */
  doubt(): void {
    this.there.clear();
    this.gone.clear();
  }

  /** Gives the number of files that are neither here nor there. */
  async download(): Promise<number> {
    const { replica, notebook, account } = this.keeping;
    await pullObjects(this.versions, notebook, (name) => this.get(`object ${name}`));
    const lacking = await replica.attachments.lacking(notebook);
    const absent = await this.absent([...lacking.keys()].map((hash) => `${hash} 0`));
    for (const [hash, { name, size }] of replica.attachments.wanted(notebook, lacking)) {
      if (absent.has(`${hash} 0`)) continue;
      const parts = await Promise.all(partsOf(hash, size).map((part) => this.get(part)));
      const bytes = joined(...parts.flatMap((part) => part ?? []));
      if ((await hashOf(bytes)) === hash)
        await replica.attachments.receive(notebook, hash, name, new Blob([bytes]), {
          kind: 'peer',
          peer: account.id,
        });
    }
    return absent.size;
  }

  /** Gives the refusal, if a file does not fit. The others go up all the same. */
  async upload(): Promise<Refusal | null> {
    const { replica, notebook } = this.keeping;
    await this.removeDeleted();
    const listed = [...(await replica.attachments.listed(notebook, true))]
      .filter(([, { size }]) => size <= MAX_ATTACHMENT_BYTES)
      .sort(([, a], [, b]) => a.size - b.size);
    const absent = await this.absent(listed.flatMap(([hash, { size }]) => partsOf(hash, size)));
    const unsent: string[] = [];
    for (const [hash, { name, size }] of listed) {
      this.gone.delete(hash);
      const blob =
        partsOf(hash, size).some((part) => absent.has(part)) &&
        (await replica.attachments.get(notebook, hash));
      if (blob && !(await this.putFile(hash, blob, absent))) unsent.push(`“${name}” (${sizeLabel(size)})`);
    }
    const roots = await this.versions.rootsOf(notebook, (scope) =>
      replica.branches.travels({ ...scope, document: HISTORY }),
    );
    await this.putObjects(this.versions.tree(notebook, '').objects, roots.reverse(), true);
    if (!unsent.length) return null;
    const more = unsent.length > 1 ? ` and ${unsent.length - 1} more` : '';
    return new Refusal(
      413,
      `Your account there has no room for ${unsent[0]}${more}. Text still syncs, and your notes are safe on this device.`,
    );
  }

  /** Takes the files that members have deleted off the server. False if it had none of them. */
  async removeDeleted(): Promise<boolean> {
    const { replica, notebook } = this.keeping;
    const deleted = [...(await replica.attachments.deleted(notebook))].filter(
      ([hash, { size }]) => !this.gone.has(hash) && size <= MAX_ATTACHMENT_BYTES,
    );
    let removed = false;
    for (const [hash, { size }] of deleted) {
      const parts = partsOf(hash, size);
      const absent = await this.absent(parts);
      const present = parts.filter((part) => !absent.has(part));
      if (present.length) await this.remove(present).then(() => (removed = true));
      this.gone.add(hash);
    }
    if (removed) this.tooLarge.clear();
    return removed;
  }

  /** False if it does not fit. No part of it then stays there, to take the room of text. */
  private async putFile(hash: string, blob: Blob, absent: ReadonlySet<string>): Promise<boolean> {
    const parts = partsOf(hash, blob.size);
    const due = parts.flatMap((part, index) =>
      absent.has(part) ? { part, bytes: blob.slice(index * PART_BYTES, (index + 1) * PART_BYTES) } : [],
    );
    // A server of release 1 cannot say, and is tried once on each connection.
    const { room } = await this.keeping.socket.ask('room', {}).catch((error: unknown) => {
      if (!isRefusal(error, 404)) throw error;
      return { room: this.tooLarge.has(hash) ? -1 : Infinity };
    });
    if (due.reduce((sum, { bytes }) => sum + bytes.size, 0) > room) return false;
    try {
      // The first part goes last, and so stands for the whole.
      for (const { part, bytes } of due.reverse())
        await this.put(part, new Uint8Array(await bytes.arrayBuffer()));
      return true;
    } catch (error) {
      if (!isRefusal(error, 413)) throw error;
      this.tooLarge.add(hash);
      await this.remove(parts.filter((part) => this.there.has(part)));
      return false;
    }
  }

  private async remove(parts: readonly string[]): Promise<void> {
    const { socket, notebook, keyring } = this.keeping;
    if (!parts.length) return;
    const names = await Promise.all(parts.map((part) => keyring.nameOf(part)));
    for (const part of parts) this.there.delete(part);
    await socket.ask('remove', { notebook, names }).catch(async (error: unknown) => {
      if (!isRefusal(error, 404)) throw error;
      // A server of release 1 forgets a blob that is reported as unreadable.
      for (const name of names) await socket.ask('refuse', { notebook, name });
    });
  }

  private async putObjects(objects: Objects, names: readonly string[], inTurn = false): Promise<void> {
    const absent = await this.absent(names.map((name) => `object ${name}`));
    const put = async (name: string): Promise<void> => {
      if (!absent.has(`object ${name}`) || !(await objects.has(name))) return;
      const bytes = await this.versions.minding(objects.bytesOf(name));
      await this.putObjects(objects, referencesOf(decodeObject(bytes)));
      await this.put(`object ${name}`, bytes);
    };
    if (inTurn) for (const name of names) await put(name);
    else await Promise.all(names.map(put));
  }

  private async absent(all: readonly string[]): Promise<Set<string>> {
    const { socket, notebook, keyring } = this.keeping;
    const [unknown, absent] = [all.filter((what) => !this.there.has(what)), new Set<string>()];
    for (let start = 0; start < unknown.length; start += 1000) {
      const some = unknown.slice(start, start + 1000);
      const names = await Promise.all(some.map((what) => keyring.nameOf(what)));
      const lacking = new Set((await this.inTurn(() => socket.ask('lacking', { notebook, names }))).names);
      some.forEach((what, index) => (lacking.has(names[index] ?? '') ? absent : this.there).add(what));
    }
    return absent;
  }

  private put(what: string, plain: Uint8Array): Promise<void> {
    const { socket, notebook, keyring } = this.keeping;
    return this.inTurn(async () => {
      await socket.ask(
        'put',
        { notebook, name: await keyring.nameOf(what) },
        await keyring.seal(what, plain),
      );
      this.there.add(what);
    });
  }

  /** Null if the server lacks it, or has altered it. */
  private get(what: string): Promise<Uint8Array | null> {
    const { socket, notebook, keyring } = this.keeping;
    return this.inTurn(async () => {
      const name = await keyring.nameOf(what);
      const { bytes } = await socket.ask('get', { notebook, name });
      const plain = await keyring.open(what, bytes);
      // The server then forgets it, and whoever has it sends it again. A viewer's word is not taken.
      if (plain === null) await socket.ask('refuse', { notebook, name }).catch(() => undefined);
      return plain ?? null;
    });
  }

  /** A few at a time, so that edits on the same socket never wait long. */
  private async inTurn<T>(work: () => Promise<T>): Promise<T> {
    if (this.running >= AT_A_TIME) await new Promise<void>((resolve) => this.turns.push(resolve));
    this.running++;
    return work().finally(() => (this.running--, this.turns.shift()?.()));
  }
}

function partsOf(hash: string, size: number): string[] {
  return Array.from({ length: Math.max(1, Math.ceil(size / PART_BYTES)) }, (_, index) => `${hash} ${index}`);
}
