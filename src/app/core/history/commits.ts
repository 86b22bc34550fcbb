import { setIfUndefined } from 'lib0/map';
import * as v from 'valibot';
import type * as Y from 'yjs';
import { nameOfObject, ObjectNameSchema } from '../storage/objects';

const CommitSchema = v.object({
  tree: ObjectNameSchema,
  parents: v.array(ObjectNameSchema),
  message: v.string(),
  /** A peer ID, and the name that it had. */
  author: v.string(),
  by: v.string(),
  time: v.pipe(v.number(), v.minValue(0), v.maxValue(8e15)),
});

export type CommitFields = v.InferOutput<typeof CommitSchema>;
export type Commit = CommitFields & { readonly name: string; readonly tags: readonly string[] };

/** `commits` has each commit's JSON under its hash. `tags` is keyed by commit and tag, so that no two can clash. */
export function refsOf(history: Y.Doc): Record<'commits' | 'tags', Y.Map<unknown>> {
  return { commits: history.getMap('commits'), tags: history.getMap('tags') };
}

export async function sealCommit({
  tree,
  parents,
  message,
  author,
  by,
  time,
}: CommitFields): Promise<[name: string, json: string]> {
  const json = JSON.stringify({ tree, parents, message, author, by, time });
  return [await nameOfObject(new TextEncoder().encode(json)), json];
}

const checked = new WeakMap<Y.Doc, Map<string, Promise<CommitFields | null>>>();

async function opened(name: string, json: unknown): Promise<CommitFields | null> {
  if (typeof json !== 'string' || (await nameOfObject(new TextEncoder().encode(json))) !== name) return null;
  const result = v.safeParse(v.pipe(v.string(), v.parseJson(), CommitSchema), json);
  return result.success ? result.output : null;
}

/** Those that fit their names, each before its parents and otherwise the latest first: the same on every device. */
export async function commitsOf(history: Y.Doc): Promise<Commit[]> {
  const { commits, tags } = refsOf(history);
  const known = checked.get(history) ?? new Map<string, Promise<CommitFields | null>>();
  checked.set(history, known);
  const all = new Map<string, Commit & { tags: string[] }>();
  for (const [name, json] of [...commits.entries()]) {
    const fields = await setIfUndefined(known, name + json, () => opened(name, json));
    if (fields) all.set(name, { ...fields, name, tags: [] });
  }
  for (const key of [...tags.keys()].sort())
    all.get(key.slice(0, key.indexOf('/')))?.tags.push(key.slice(key.indexOf('/') + 1));

  const children = new Map<string, number>();
  for (const { parents } of all.values())
    for (const parent of parents) children.set(parent, (children.get(parent) ?? 0) + 1);
  const [ready, ordered] = [[...all.values()].filter(({ name }) => !children.has(name)), [] as Commit[]];
  for (let next; (next = ready.sort((a, b) => a.time - b.time || (a.name < b.name ? -1 : 1)).pop());) {
    ordered.push(next);
    for (const parent of next.parents) {
      const commit = all.get(parent);
      if (children.set(parent, (children.get(parent) ?? 0) - 1).get(parent) === 0 && commit)
        ready.push(commit);
    }
  }
  return ordered;
}

/** Several where people have committed apart. The next commit has them all as parents. */
export function headsOf(commits: readonly Commit[]): Commit[] {
  const parents = new Set(commits.flatMap((commit) => commit.parents));
  return commits.filter(({ name }) => !parents.has(name));
}

/** A commit and all that it rests on. */
export function ancestryOf(commits: readonly Commit[], name: string): Commit[] {
  const wanted = new Set([name]);
  return commits.filter(
    (commit) => wanted.has(commit.name) && (commit.parents.forEach((parent) => wanted.add(parent)), true),
  );
}

export interface GraphRow {
  readonly lane: number;
  /** Pairs of lanes: from the row's top to its middle, and from its middle to its foot. */
  readonly above: readonly (readonly [number, number])[];
  readonly below: readonly (readonly [number, number])[];
}

export function graphOf(commits: readonly Commit[]): GraphRow[] {
  const present = new Set(commits.map(({ name }) => name));
  const lanes: (string | null)[] = [];
  const free = (): number => (lanes.includes(null) ? lanes.indexOf(null) : lanes.length);
  return commits.map(({ name, parents }) => {
    const lane = lanes.includes(name) ? lanes.indexOf(name) : free();
    const above = lanes.flatMap((awaited, at) =>
      awaited ? [[at, awaited === name ? lane : at] as const] : [],
    );
    lanes.forEach((awaited, at) => awaited === name && (lanes[at] = null));
    const below = lanes.flatMap((awaited, at) => (awaited ? [[at, at] as readonly [number, number]] : []));
    parents
      .filter((parent) => present.has(parent))
      .forEach((parent, index) => {
        const to = index ? free() : lane;
        lanes[to] = parent;
        below.push([lane, to]);
      });
    return { lane, above, below };
  });
}
