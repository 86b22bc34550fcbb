import type { Observable } from 'rxjs';
import type * as Y from 'yjs';
import { baseOf, hasVersions, HISTORY, MAIN_BRANCH, type Scope } from '../storage/document-key';
import { MissingObject, Objects } from '../storage/objects';
import type { Table } from '../storage/records';
import { Tree, type TreeEntry } from '../storage/tree';
import { withCheckpoint, type Checkpoint } from './checkpoints';
import { commitsOf, headsOf, type Commit } from './commits';
import type { HistoryContext } from './history-context';
import { positionsIn, type Position } from './position';

const AT_A_TIME = 50;

/** Reads a notebook's versions, and makes a tree of its present. */
export class Versions {
  readonly positions$: Observable<unknown>;
  /** By `notebook/name`: objects to fetch again. */
  readonly damaged: Table<{ notebook: string; object: string }>;
  private readonly positions: Table<Partial<Position>>;

  constructor(readonly context: HistoryContext) {
    this.positions = positionsIn(context.records);
    this.positions$ = this.positions.rows$;
    this.damaged = context.records.table('damaged objects');
  }

  /** Held alone while objects are collected, and shared while they are fetched. */
  get pruningLock(): string {
    return `${this.context.database.name}.pruning`;
  }

  tree(notebook: string, name: string): Tree {
    return new Tree(new Objects(this.context.database, notebook), name);
  }

  positionOf({ notebook, branch }: Scope): Position {
    const {
      tree,
      seen = 0,
      reviewed = seen,
      checkpoints = [],
      made = 0,
    } = this.positions.get(`${notebook}/${branch}`) ?? {};
    return { tree: tree || baseOf(branch), seen, reviewed, checkpoints, made };
  }

  move(scope: Scope, fields: Partial<Position>): void {
    const key = `${scope.notebook}/${scope.branch}`;
    const next = { reviewed: this.positionOf(scope).reviewed, ...fields };
    const old: Record<string, unknown> = this.positions.get(key) ?? {};
    if (Object.entries(next).some(([name, value]) => old[name] !== value)) this.positions.update(key, next);
  }

  addCheckpoint(scope: Scope, checkpoint: Checkpoint): void {
    const { checkpoints, made } = this.positionOf(scope);
    const next = withCheckpoint(checkpoints, checkpoint, Date.now());
    if (checkpoint.tree && next !== checkpoints) this.move(scope, { checkpoints: next, made: made + 1 });
  }

  /** The main branch, and the drafts that have not been deleted. */
  scopesOf(notebook: string): Scope[] {
    return [
      { notebook, branch: MAIN_BRANCH },
      ...this.context.branches.of(notebook).filter(({ deleted }) => !deleted),
    ];
  }

  async refs<T>({ notebook, branch }: Scope, look: (history: Y.Doc) => T | Promise<T>): Promise<T> {
    let result: T | undefined;
    await this.context.documents.use(
      { notebook, branch, document: HISTORY },
      async ({ doc }) => void (result = await look(doc)),
    );
    return result as T;
  }

  log(scope: Scope): Promise<Commit[]> {
    return this.refs(scope, commitsOf);
  }

  /** The trees that commits and drafts rest on. `only` can leave branches out. */
  async rootsOf(notebook: string, only: (scope: Scope) => boolean = () => true): Promise<string[]> {
    const scopes = this.scopesOf(notebook).filter(only);
    const commits = await Promise.all(scopes.map((scope) => this.log(scope)));
    return [
      ...new Set([...scopes.map(({ branch }) => baseOf(branch)), ...commits.flat().map(({ tree }) => tree)]),
    ].filter(Boolean);
  }

  /** A branch as it is now. It reads only the documents that have changed, and stores nothing unless asked to. */
  async present(scope: Scope, store = false): Promise<Tree> {
    const { log } = this.context;
    const position = this.positionOf(scope);
    const before = this.tree(scope.notebook, position.tree);
    const [head] = headsOf(await this.log(scope));
    const twin =
      head && (await before.objects.has(head.tree)) ? new Tree(before.objects, head.tree) : undefined;
    const { documents, seen } = await log.changedSince(scope, position.seen);
    const changed = documents.filter(hasVersions);
    const entries = new Map<string, TreeEntry>();
    for (let start = 0; start < changed.length; start += AT_A_TIME) {
      await Promise.all(
        changed
          .slice(start, start + AT_A_TIME)
          .map((document) =>
            log.read({ ...scope, document }, async (doc) =>
              entries.set(document, await before.entryFor(document, doc, twin)),
            ),
          ),
      );
      if (store && changed.length > AT_A_TIME) await before.objects.save();
    }
    const tree = await before.with(entries);
    if (!store) return tree;
    await tree.objects.save();
    this.move(scope, { tree: tree.name, seen });
    return tree;
  }

  /** Notes an object that turns out to be damaged, so that it is fetched again. */
  async minding<T>(work: Promise<T>): Promise<T> {
    return work.catch((error: unknown) => {
      if (error instanceof MissingObject)
        this.damaged.update(`${error.notebook}/${error.object}`, {
          notebook: error.notebook,
          object: error.object,
        });
      throw error;
    });
  }

  /** One at a time among all tabs, so that nothing meets a version that is half made. */
  exclusively<T>(work: () => Promise<T>): Promise<T> {
    return this.minding(navigator.locks.request(`${this.context.database.name}.history`, work) as Promise<T>);
  }
}
