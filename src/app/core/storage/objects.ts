import * as decoding from 'lib0/decoding';
import * as encoding from 'lib0/encoding';
import { setIfUndefined } from 'lib0/map';
import * as v from 'valibot';
import { base32, sha256 } from '../bytes/ids';
import { within, type Database } from './database';
import { NAME_LENGTH } from './document-key';

export const ObjectNameSchema = v.pipe(v.string(), v.length(NAME_LENGTH), v.regex(/^[0-9a-z]+$/));

/** A document's Yjs state: whole, or what it adds to `base`. `depth` counts the objects under it. */
export interface StateObject {
  readonly kind: 'state';
  readonly base: string;
  readonly depth: number;
  readonly vector: Uint8Array;
  readonly update: Uint8Array;
}

/** A tree lists buckets by number, and a bucket lists documents by ID. Each value is a name, and then a digest. */
export interface ListObject {
  readonly kind: 'list';
  readonly entries: Readonly<Record<string, string>>;
}

export type HistoryObject = StateObject | ListObject;

const [STATE, LIST] = [1, 2];
const EntriesSchema = v.record(
  v.pipe(v.string(), v.regex(/^[0-9a-z]{1,64}$/)),
  v.pipe(v.string(), v.regex(/^[0-9a-z]{52,72}$/)),
);

export async function nameOfObject(bytes: Uint8Array): Promise<string> {
  return base32(await sha256(bytes), NAME_LENGTH);
}

function encodeObject(object: HistoryObject): Uint8Array {
  return encoding.encode((out) => {
    encoding.writeUint8(out, object.kind === 'state' ? STATE : LIST);
    if (object.kind === 'list')
      return encoding.writeVarString(
        out,
        JSON.stringify(Object.fromEntries(Object.entries(object.entries).sort())),
      );
    encoding.writeVarString(out, object.base);
    encoding.writeVarUint(out, object.depth);
    encoding.writeVarUint8Array(out, object.vector);
    encoding.writeVarUint8Array(out, object.update);
  });
}

/** Throws on what is no object. */
export function decodeObject(bytes: Uint8Array): HistoryObject {
  const input = decoding.createDecoder(bytes);
  const kind = decoding.readUint8(input);
  if (kind === LIST)
    return { kind: 'list', entries: v.parse(EntriesSchema, JSON.parse(decoding.readVarString(input))) };
  if (kind !== STATE) throw new Error('A newer Twinleaf wrote this version. Update the app to read it.');
  const [base, depth] = [decoding.readVarString(input), decoding.readVarUint(input)];
  return {
    kind: 'state',
    base,
    depth,
    vector: decoding.readVarUint8Array(input),
    update: decoding.readVarUint8Array(input),
  };
}

export function referencesOf(object: HistoryObject): string[] {
  return (object.kind === 'list' ? Object.values(object.entries) : [object.base])
    .filter(Boolean)
    .map((entry) => entry.slice(0, NAME_LENGTH));
}

/** An object that is not here, or no longer fits its name. */
export class MissingObject extends Error {
  constructor(
    readonly notebook: string,
    readonly object: string,
  ) {
    super(
      'Part of this version is damaged, or has not reached this device. It is fetched from any member who has it.',
    );
  }
}

/**
 * A notebook's immutable objects, each named by its hash. One is stored only together with, or after, all that it
 * refers to. What is put stays in memory until `save`.
 */
export class Objects {
  readonly unsaved = new Map<string, Uint8Array>();
  private readonly lists = new Map<string, Promise<ListObject['entries']>>();

  /** With no database, nothing can be saved. */
  constructor(
    private readonly database: Database | null,
    readonly notebook: string,
  ) {}

  async has(name: string): Promise<boolean> {
    return (
      this.unsaved.has(name) ||
      !!(await this.database?.use((connection) => connection.getKey('objects', this.keyOf(name))))
    );
  }

  async bytesOf(name: string): Promise<Uint8Array> {
    const unsaved = this.unsaved.get(name);
    const bytes =
      unsaved ?? (await this.database?.use((connection) => connection.get('objects', this.keyOf(name))));
    if (!bytes || (!unsaved && (await nameOfObject(bytes)) !== name))
      throw new MissingObject(this.notebook, name);
    return bytes;
  }

  async state(name: string): Promise<StateObject> {
    const object = decodeObject(await this.bytesOf(name));
    if (object.kind !== 'state')
      throw new Error('This version is malformed: it has a list where a page should be.');
    return object;
  }

  /** The empty name is the empty list. */
  list(name: string): Promise<ListObject['entries']> {
    const read = async (): Promise<ListObject['entries']> => {
      const object = name ? decodeObject(await this.bytesOf(name)) : null;
      return object?.kind === 'list' ? object.entries : {};
    };
    return setIfUndefined(this.lists, name, read);
  }

  async put(object: HistoryObject): Promise<string> {
    const bytes = encodeObject(object);
    const name = await nameOfObject(bytes);
    this.unsaved.set(name, bytes);
    return name;
  }

  async save(): Promise<void> {
    const rows = [...this.unsaved];
    if (!rows.length) return;
    await this.database?.use((connection) => {
      const { store, done } = connection.transaction('objects', 'readwrite', { durability: 'strict' });
      return Promise.all([...rows.map(([name, bytes]) => store.put(bytes, this.keyOf(name))), done]);
    });
    for (const [name] of rows) this.unsaved.delete(name);
  }

  async storedNames(): Promise<string[]> {
    const keys = await this.database?.use((connection) =>
      connection.getAllKeys('objects', within(this.keyOf(''))),
    );
    return (keys ?? []).map((key) => key.slice(-NAME_LENGTH));
  }

  /** Each once, after all that it refers to. Those in `seen` are left out, and the others added to it. */
  async *reachable(name: string, seen: Set<string>): AsyncGenerator<[string, Uint8Array]> {
    if (seen.has(name)) return;
    seen.add(name);
    const bytes = await this.bytesOf(name);
    for (const reference of referencesOf(decodeObject(bytes))) yield* this.reachable(reference, seen);
    yield [name, bytes];
  }

  keyOf(name: string): string {
    return `${this.notebook}/${name}`;
  }
}
