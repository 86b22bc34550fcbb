import * as Y from 'yjs';
import { bucketOf } from './digest-buckets';
import { NAME_LENGTH } from './document-key';
import type { Objects, StateObject } from './objects';
import { applyUpdates, digestOf } from './updates';

/** After this many changes stored one upon another, a document is stored whole, so that reading it stays quick. */
const DEEPEST = 50;

export interface TreeEntry {
  readonly object: string;
  /** Equal for equal states, however each is stored. */
  readonly digest: string;
}

const entryOf = (value: string): TreeEntry => ({
  object: value.slice(0, NAME_LENGTH),
  digest: value.slice(NAME_LENGTH),
});

/** Whether a document has all of a state's insertions and deletions, and so can be stored as what it adds. */
function follows(doc: Y.Doc, { vector, update }: StateObject): boolean {
  return (
    [...Y.decodeStateVector(vector)].every(([client, clock]) => Y.getState(doc.store, client) >= clock) &&
    Y.snapshotContainsUpdate(Y.snapshot(doc), update)
  );
}

/** All of a notebook's documents at one moment. It has two levels, so that changing one page rewrites one bucket. */
export class Tree {
  /** The empty name is the empty tree. */
  constructor(
    readonly objects: Objects,
    readonly name: string,
  ) {}

  async entry(document: string): Promise<TreeEntry | undefined> {
    const value = (await this.bucket(String(bucketOf(document))))[document];
    return typeof value === 'string' ? entryOf(value) : undefined;
  }

  async entries(): Promise<Map<string, TreeEntry>> {
    const buckets = await Promise.all(
      Object.keys(await this.objects.list(this.name)).map((bucket) => this.bucket(bucket)),
    );
    return new Map(
      buckets
        .flatMap((bucket) => Object.entries(bucket))
        .map(([document, value]) => [document, entryOf(value)]),
    );
  }

  /** Oldest first. */
  async updatesOf(document: string): Promise<Uint8Array[]> {
    const updates: Uint8Array[] = [];
    for (let name = (await this.entry(document))?.object; name;) {
      const { base, update } = await this.objects.state(name);
      updates.unshift(update);
      name = base;
    }
    return updates;
  }

  /** Empty if the tree has no such document. */
  async read(document: string): Promise<Y.Doc> {
    const doc = new Y.Doc();
    applyUpdates(doc, await this.updatesOf(document));
    return doc;
  }

  /** The documents that are in only one of two trees, or differ between them. */
  async differences(other: Tree): Promise<string[]> {
    const [here, there] = await Promise.all([this.objects.list(this.name), other.objects.list(other.name)]);
    const buckets = Object.keys({ ...here, ...there }).filter((bucket) => here[bucket] !== there[bucket]);
    const lists = await Promise.all(
      buckets.map((bucket) => Promise.all([this.bucket(bucket), other.bucket(bucket)])),
    );
    return lists.flatMap(([a, b]) =>
      Object.keys({ ...a, ...b }).filter(
        (document) => a[document]?.slice(NAME_LENGTH) !== b[document]?.slice(NAME_LENGTH),
      ),
    );
  }

  /** Stores another state of one of this tree's documents, unless this tree or `twin` has that very state. */
  async entryFor(document: string, doc: Y.Doc, twin?: Tree): Promise<TreeEntry> {
    const [digest, old, other] = await Promise.all([
      digestOf(doc),
      this.entry(document),
      twin?.entry(document),
    ]);
    const same = [other, old].find((entry) => entry?.digest === digest);
    if (same) return same;
    // A base that cannot be read is no reason not to keep this state: it is stored whole.
    const below = old && (await this.objects.state(old.object).catch(() => null));
    const base =
      old && below && below.depth < DEEPEST && follows(doc, below) ? { ...below, name: old.object } : null;
    const object = await this.objects.put({
      kind: 'state',
      base: base?.name ?? '',
      depth: base ? base.depth + 1 : 0,
      vector: Y.encodeStateVector(doc),
      update: Y.encodeStateAsUpdate(doc, base?.vector),
    });
    return { object, digest };
  }

  async with(entries: ReadonlyMap<string, TreeEntry>): Promise<Tree> {
    const buckets = new Map<string, Record<string, string>>();
    for (const [document, { object, digest }] of entries) {
      const key = String(bucketOf(document));
      const bucket = buckets.get(key) ?? { ...(await this.bucket(key)) };
      if (bucket[document] !== object + digest)
        buckets.set(key, Object.assign(bucket, { [document]: object + digest }));
    }
    if (!buckets.size) return this;
    const root = { ...(await this.objects.list(this.name)) };
    for (const [key, bucket] of buckets)
      root[key] = await this.objects.put({ kind: 'list', entries: bucket });
    return new Tree(this.objects, await this.objects.put({ kind: 'list', entries: root }));
  }

  private async bucket(key: string): Promise<Readonly<Record<string, string>>> {
    return this.objects.list((await this.objects.list(this.name))[key] ?? '');
  }
}
