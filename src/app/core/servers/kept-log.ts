import { setIfUndefined } from 'lib0/map';
import * as v from 'valibot';
import * as Y from 'yjs';
import { base32, sha256 } from '../bytes/ids';
import { Count, decodePacket, encodePacket, Token, withBytes } from '../links/packets';
import { isVersion, keyOf, pathOf, type DocumentKey } from '../storage/document-key';
import type { Table } from '../storage/records';
import { checkUpdate } from '../storage/updates';
import { PROGRESS } from './forget-progress';
import type { Keeping } from './keeping';
import { MAX_PACKET_BYTES, Refusal, type Reply, type Witness } from './protocol';
import { utf8 } from './sealing';

/** How far one notebook has got with one server. It is stored after what it speaks of. */
interface Progress {
  readonly key?: string;
  readonly generation: string;
  /** The last entry that has been read. */
  readonly cursor: number;
  /** The last entry that has been read or written. If the server no longer has it, it has lost data. */
  readonly witness?: Witness;
  /** How far this device's own log has been sent. 0 until all of it has. */
  readonly sent: number;
  readonly drafts: readonly string[];
}

interface Outgoing {
  readonly path: string;
  readonly updates: readonly Uint8Array[];
  readonly replaces?: number;
}

const EntrySchema = v.object({ branch: Token, document: Token, updates: v.array(v.object({ size: Count })) });
const [BATCH_BYTES, BATCH_ENTRIES, ROWS_AT_A_TIME] = [1_000_000, 200, 500];
const REMEMBERED = 200_000;
const START = { cursor: 0, witness: undefined, sent: 0, drafts: [] };

/** It outlives a connection, so that what came over one is not sent back over the next. */
const storedByReplica = new WeakMap<object, Map<string, Set<string>>>();

const nameOf = async (...parts: Uint8Array[]): Promise<string> =>
  (await Promise.all(parts.map(sha256))).map((hash) => base32(hash, 24)).join('');

/**
 * A notebook's changes, both ways. What is sent is read from this device's own log, so a crash at any moment only
 * makes something go twice. The server's entries arrive on the bus like any peer's changes.
 */
export class KeptLog {
  private readonly table: Table<Progress>;
  private readonly key: string;
  /** The updates that have been put on the bus, and those that the server's log is known to hold. */
  private readonly applied = new Set<string>();
  private readonly stored: Set<string>;

  constructor(private readonly keeping: Keeping) {
    this.table = keeping.replica.records.table(PROGRESS, { afterChanges: true });
    this.key = `${keeping.account.id}/${keeping.notebook}`;
    const known = storedByReplica.get(keeping.replica) ?? new Map<string, Set<string>>();
    storedByReplica.set(keeping.replica, known);
    this.stored = setIfUndefined(known, this.key, () => new Set<string>());
  }

  get progress(): Progress {
    return { generation: '', ...START, ...this.table.get(this.key) };
  }

  /** Starts over if the server or this device has lost something. */
  check({ generation, intact }: Reply<'open'>): void {
    if (generation === this.progress.generation && intact) return;
    this.keeping.replica.copies.forget(this.keeping.notebook, this.keeping.account.id);
    this.table.update(this.key, { key: this.key, generation, ...START });
    this.stored.clear();
    this.applied.clear();
  }

  /** Takes entries that have not been stored yet. If one cannot be read, it is judged when it is in the log. */
  async preview(entries: readonly { slot: string; bytes: Uint8Array }[]): Promise<void> {
    for (const { slot, bytes } of entries) await this.take(slot, bytes, false).catch(() => undefined);
  }

  /** Gives the numbers of the entries that were refused. `reopen` fetches the keys again. */
  async download(reopen: () => Promise<void>): Promise<number[]> {
    const { socket, notebook } = this.keeping;
    const refused: number[] = [];
    for (let more = true; more;) {
      const reply = await socket.ask('read', { notebook, after: this.progress.cursor });
      let fresh = false;
      for (const { seq, slot, bytes } of withBytes(reply.entries, reply.bytes).filter(({ size }) => size)) {
        let taken = await this.take(slot, bytes, true);
        if (taken === undefined && !fresh)
          taken = await reopen().then(() => ((fresh = true), this.take(slot, bytes, true)));
        if (!taken) refused.push(seq);
      }
      const last = reply.entries.at(-1);
      if (last) this.advance({ cursor: last.seq }, last);
      more = reply.more && !!last;
    }
    return refused;
  }

  async upload(): Promise<void> {
    const { replica, notebook } = this.keeping;
    const { log, branches } = replica;
    const shared = branches
      .of(notebook)
      .filter((draft) => draft.shared && !draft.deleted)
      .map(({ branch }) => branch);
    const { sent, drafts } = this.progress;
    const newlyShared = shared.filter((branch) => !drafts.includes(branch));
    if (!sent || newlyShared.length) {
      const top = await log.top();
      const paths = (await log.pathsIn(notebook)).filter(
        (path) => !sent || newlyShared.includes(keyOf(path).branch),
      );
      await this.send(this.wholeDocuments(paths));
      this.advance({ sent: sent || top, drafts: shared });
    } else if (shared.length < drafts.length) this.advance({ drafts: shared });
    while (await this.uploadNextRows());
  }

  private async uploadNextRows(): Promise<boolean> {
    const { replica, notebook } = this.keeping;
    const range = IDBKeyRange.lowerBound(this.progress.sent, true);
    const [keys, rows] = await replica.database.use((connection) => {
      const { store } = connection.transaction('changes');
      return Promise.all([store.getAllKeys(range, ROWS_AT_A_TIME), store.getAll(range, ROWS_AT_A_TIME)]);
    });
    const [changed, compacted] = [new Map<string, Map<string, Uint8Array>>(), new Set<string>()];
    for (const { path, bytes, merged } of rows.filter(
      ({ path }) => path.startsWith(notebook) && replica.branches.travels(keyOf(path)),
    )) {
      const name = await nameOf(utf8(path), bytes);
      if (merged) compacted.add(path);
      else if (!this.stored.has(name))
        changed.set(path, (changed.get(path) ?? new Map<string, Uint8Array>()).set(name, bytes));
    }
    await this.send(Array.from(changed, ([path, updates]) => ({ path, updates: [...updates.values()] })));
    await this.send(this.wholeDocuments([...compacted]));
    if (keys.length) this.advance({ sent: keys.at(-1) });
    return keys.length === ROWS_AT_A_TIME;
  }

  /** Each replaces what the server has of it, as far as that has been read. Those that it has whole are left out. */
  private async *wholeDocuments(paths: readonly string[]): AsyncGenerator<Outgoing> {
    const { database, log, branches } = this.keeping.replica;
    for (const path of paths.filter((each) => branches.travels(keyOf(each)))) {
      const rows = await database.use((connection) => connection.getAllFromIndex('changes', 'path', path));
      const names = await Promise.all(rows.map(({ bytes }) => nameOf(utf8(path), bytes)));
      if (names.every((name) => this.stored.has(name))) continue;
      const [{ cursor }, doc] = [this.progress, new Y.Doc()];
      // A copy that is damaged here must not replace a sound one there.
      const whole = await log.loadInto(doc, keyOf(path));
      yield { path, replaces: whole ? cursor : undefined, updates: [Y.encodeStateAsUpdate(doc)] };
    }
  }

  private async send(outgoing: Iterable<Outgoing> | AsyncIterable<Outgoing>): Promise<void> {
    const { socket, notebook, keyring } = this.keeping;
    let batch: { slot: string; size: number; replaces?: number; bytes: Uint8Array; names: string[] }[] = [];
    const flush = async (): Promise<void> => {
      if (!batch.length) return;
      const entries = batch.map(({ slot, size, replaces }) => ({ slot, size, replaces }));
      this.advance({}, await socket.ask('append', { notebook, entries }, ...batch.map(({ bytes }) => bytes)));
      for (const name of batch.flatMap(({ names }) => names))
        this.remember(this.stored, this.remember(this.applied, name));
      batch = [];
    };
    for await (const { path, updates, replaces } of outgoing) {
      const [{ branch, document }, slot] = [keyOf(path), await nameOf(utf8(path))];
      const bytes = await keyring.seal(
        slot,
        encodePacket(
          { branch, document, updates: updates.map(({ length }) => ({ size: length })) },
          ...updates,
        ),
      );
      if (bytes.length > MAX_PACKET_BYTES - 2 * BATCH_BYTES)
        throw new Refusal(400, 'One of its pages is larger than the server’s limit of 64 MB.');
      batch.push({
        slot,
        size: bytes.length,
        replaces,
        bytes,
        names: await Promise.all(updates.map((update) => nameOf(utf8(path), update))),
      });
      if (batch.length === BATCH_ENTRIES || batch.reduce((sum, { size }) => sum + size, 0) > BATCH_BYTES)
        await flush();
    }
    await flush();
  }

  /** False if it is refused, and undefined if its key is unknown. */
  private async take(slot: string, sealed: Uint8Array, inLog: boolean): Promise<boolean | undefined> {
    const { replica, notebook, keyring, account } = this.keeping;
    if (keyring.isLost(sealed)) return true;
    const plain = await keyring.open(slot, sealed);
    const entry = plain && entryIn(notebook, plain);
    if (!entry || (await nameOf(utf8(pathOf(entry.key)))) !== slot)
      return plain === undefined ? undefined : false;
    for (const bytes of entry.updates) {
      const id = await nameOf(utf8(pathOf(entry.key)), bytes);
      if (inLog) this.remember(this.stored, id);
      if (this.applied.has(id) || !replica.library.get(notebook)) continue;
      replica.bus.dispatch({
        type: 'change',
        id: this.remember(this.applied, id),
        document: entry.key,
        bytes,
        origin: { kind: 'peer', peer: account.id },
      });
    }
    return true;
  }

  private remember(names: Set<string>, name: string): string {
    if (names.add(name).size > REMEMBERED) names.delete(names.values().next().value as string);
    return name;
  }

  private advance(fields: Partial<Progress>, seen?: Witness): void {
    const later = seen && seen.seq > (this.progress.witness?.seq ?? 0);
    this.table.update(this.key, {
      ...fields,
      ...(later && { witness: { seq: seen.seq, stamp: seen.stamp } }),
    });
  }
}

function entryIn(notebook: string, plain: Uint8Array): { key: DocumentKey; updates: Uint8Array[] } | null {
  try {
    const { fields, bytes } = decodePacket(plain);
    const { branch, document, updates: sizes } = v.parse(EntrySchema, fields);
    const updates = withBytes(sizes, bytes).map((update) => update.bytes.slice());
    updates.forEach(checkUpdate);
    return isVersion(branch) ? null : { key: { notebook, branch, document }, updates };
  } catch {
    // The caller refuses it.
    return null;
  }
}
