import * as Y from 'yjs';
import { mayWrite } from '../identity/grant';
import { newBranchId } from '../notebook/branches';
import { importedChange } from '../notebook/open-document';
import { Outline } from '../notebook/outline';
import { keepVersionBefore } from '../notebook/restores';
import { isVersion, MAIN_BRANCH, OUTLINE, type Scope } from '../storage/document-key';
import { metaOf, readinessOf, stampSchema } from '../storage/document-schema';
import type { Tree } from '../storage/tree';
import { authorsBetween, outlineIn } from './changes';
import type { Checkpoint } from './checkpoints';
import { ancestryOf, headsOf, refsOf, sealCommit, type Commit } from './commits';
import { deleteDraft } from './draft-returns';
import { erase } from './erase';
import type { HistoryAction } from './history-actions';
import { planMerge, type Merge } from './merge';
import type { Position } from './position';
import { collectEverything, collectObjects, forgetBefore } from './prune';
import { restoreComments, restoreOutline, restorePage } from './restore';
import { Returns } from './returns';
import { review } from './review';
import { Versions } from './versions';

export interface PageVersion {
  readonly tree: string;
  /** The tree of the version before it. */
  readonly previous: string;
  readonly time: number;
  readonly note: string;
  readonly authors: readonly string[];
}

/** Objects are collected whenever a branch has made this many more checkpoints. */
const COLLECT_EVERY = 100;

/** Commits, drafts, merges and restores. */
export class History extends Versions {
  private readonly returns = new Returns(this);

  async run(action: HistoryAction): Promise<void> {
    const { notebook, branch } = action;
    const scope = { notebook, branch };
    const local = action.type === 'history.prune' && !action.commits;
    if (!local && !mayWrite(this.context.membership.roleOf(notebook)))
      throw new Error('You can read this notebook, but not change it.');
    if (isVersion(branch)) throw new Error('This is an earlier version, which cannot be changed.');
    await this.exclusively(async () => {
      switch (action.type) {
        case 'history.commit':
          return this.commit(scope, action.message);
        case 'history.tag':
          return this.refs(scope, (doc) => {
            const [{ tags }, key] = [refsOf(doc), `${action.commit}/${action.tag}`];
            return action.present ? void tags.set(key, true) : tags.delete(key);
          });
        case 'history.restore':
          return this.restore(scope, this.tree(notebook, action.tree), action.page);
        case 'history.draft':
          return this.startDraft(scope, action.name, action.commit);
        case 'history.change draft':
          if (action.values.deleted) return deleteDraft(this, scope);
          return this.refs(scope, (doc) =>
            doc.transact(() =>
              Object.entries(action.values).forEach(([key, value]) => metaOf(doc).set(key, value)),
            ),
          );
        case 'history.merge':
          return this.merge(scope, { notebook, branch: action.from });
        case 'history.prune':
          return forgetBefore(this, notebook, action.before, action.commits).then(() =>
            collectEverything(this, notebook, action.before),
          );
        case 'history.erase':
          return erase(this, scope, action.node);
      }
    });
  }

  async checkpoint(scope: Scope, reason: string): Promise<void> {
    await this.exclusively(() => this.keep(scope, reason));
  }

  /** Keeps the versions before new deletions, and brings pages back. Gives the key that it has read up to. */
  review(scope: Scope): Promise<number> {
    return this.exclusively(async () => {
      const upTo = await review(this, scope);
      await this.returns.check(scope, false);
      return upTo;
    });
  }

  /** The key up to which the log may be compacted. */
  async mergeable(scope: Scope): Promise<number> {
    const reviewed = await this.review(scope);
    const { log, database } = this.context;
    await log.settled();
    // What counts is what a crash would leave.
    const stored = await database.use((connection) =>
      connection.get('records', ['history', `${scope.notebook}/${scope.branch}`]),
    );
    return Math.min(reviewed, (stored?.value as Partial<Position> | undefined)?.reviewed ?? 0);
  }

  /** For when all is quiet. The checkpoint has the time of the last change. */
  async catchUp(scope: Scope): Promise<void> {
    await this.exclusively(async () => {
      const time = await this.context.log.lastChangedAt(scope, this.positionOf(scope).seen);
      await this.keep(scope, '', time ? { time } : {});
      await this.returns.check(scope, true);
    });
  }

  async previewMerge(into: Scope, from: Scope): Promise<Merge & { readonly before: Tree }> {
    const before = await this.present(into);
    return { ...(await planMerge(before, await this.present(from))), before };
  }

  /** A branch's checkpoints, the latest first. */
  versionsOf(scope: Scope): PageVersion[] {
    return this.positionOf(scope)
      .checkpoints.map(({ tree, time, reason }, at, all) => ({
        tree,
        time,
        note: reason,
        previous: all[at - 1]?.tree ?? '',
        authors: [],
      }))
      .reverse();
  }

  /** The checkpoints and commits in which a page changed, the latest first. */
  async timelineOf(scope: Scope, page: string): Promise<PageVersion[]> {
    const { objects } = this.tree(scope.notebook, '');
    const commits = (await this.log(scope)).map(({ tree, time, message }) => ({
      tree,
      time,
      reason: message,
    }));
    const all = [...commits.reverse(), ...this.positionOf(scope).checkpoints].sort((a, b) => a.time - b.time);
    const doc = await this.context.log.read({ ...scope, document: page }, (read) => read);
    const versions: PageVersion[] = [];
    // Among the commits that members made apart, one state can come up more than once.
    const listed = new Set<string>();
    let last: Uint8Array | undefined;
    for (const { tree, time, reason: note } of all) {
      const entry = (await objects.has(tree)) ? await this.tree(scope.notebook, tree).entry(page) : undefined;
      if (!entry || listed.has(entry.digest)) continue;
      listed.add(entry.digest);
      const { vector } = await objects.state(entry.object);
      versions.unshift({
        tree,
        previous: versions[0]?.tree ?? '',
        time,
        note,
        authors: authorsBetween(doc, last, vector),
      });
      last = vector;
    }
    return versions;
  }

  private async keep(scope: Scope, reason: string, more: Partial<Checkpoint> = {}): Promise<Tree> {
    const { made } = this.positionOf(scope);
    await review(this, scope);
    const tree = await this.present(scope, true);
    this.addCheckpoint(scope, { tree: tree.name, time: Date.now(), reason, ...more });
    // While a commit is still arriving nothing can be collected, and the next round does it.
    if (Math.floor(this.positionOf(scope).made / COLLECT_EVERY) > Math.floor(made / COLLECT_EVERY))
      await collectObjects(this, scope.notebook).catch(() => undefined);
    return tree;
  }

  /** `merged` are the commits of another branch, which become part of this one's. */
  private async commit(scope: Scope, message: string, merged: readonly Commit[] = []): Promise<void> {
    const { device, settings } = this.context;
    const { name: tree } = await this.present(scope, true);
    const log = await this.log(scope);
    const known = new Set(log.map(({ name }) => name));
    const parents = headsOf([...log, ...merged.filter(({ name }) => !known.has(name))]).map(
      ({ name }) => name,
    );
    const commit = await sealCommit({
      tree,
      parents,
      message,
      author: device.id,
      by: settings.values.name,
      time: Date.now(),
    });
    await this.addCommits(scope, merged, (doc) => refsOf(doc).commits.set(...commit));
  }

  private async addCommits(
    scope: Scope,
    commits: readonly Commit[],
    more: (doc: Y.Doc) => unknown,
  ): Promise<void> {
    const sealed = await Promise.all(commits.map(sealCommit));
    await this.refs(scope, (doc) =>
      doc.transact(() => {
        const refs = refsOf(doc);
        if (readinessOf(doc) === 'missing') stampSchema(doc);
        for (const [name, json] of sealed) if (!refs.commits.has(name)) refs.commits.set(name, json);
        for (const { name, tags } of commits)
          for (const tag of tags) if (!refs.tags.has(`${name}/${tag}`)) refs.tags.set(`${name}/${tag}`, true);
        more(doc);
      }),
    );
  }

  private async startDraft(from: Scope, name: string, commit?: string): Promise<void> {
    const { notebook } = from;
    const log = await this.log(from);
    const inherited = commit ? ancestryOf(log, commit) : log;
    const tree = commit ? this.tree(notebook, inherited[0]?.tree ?? '') : await this.present(from, true);
    await tree.objects.bytesOf(tree.name);
    const draft = { notebook, branch: newBranchId(tree.name) };
    this.context.branches.note({ ...draft, name, shared: false, deleted: false });
    await this.addCommits(draft, inherited, (doc) => metaOf(doc).set('name', name));
    this.context.bus.dispatch({ type: 'branch.switch', ...draft });
  }

  private async merge(into: Scope, from: Scope): Promise<void> {
    const { bus, branches } = this.context;
    const name = from.branch === MAIN_BRANCH ? 'Main' : branches.get(from)?.name;
    const { updates } = await planMerge(
      await this.keep(into, `Before merging “${name}”`),
      await this.present(from),
    );
    const [theirs, known] = [
      await this.log(from),
      new Set((await this.log(into)).map((commit) => commit.name)),
    ];
    // In one task, and so in one transaction.
    for (const [document, bytes] of updates) bus.dispatch(importedChange({ ...into, document }, bytes));
    if (updates.size || theirs.some((commit) => !known.has(commit.name)))
      await this.commit(into, `Merge “${name}”`, theirs);
  }

  private async restore(scope: Scope, old: Tree, page?: string): Promise<void> {
    const { documents, bus } = this.context;
    const outline = await outlineIn(old);
    if (page && !outline.tree.get(page))
      throw new Error('That version does not have this page. Choose another.');
    const present = await this.keep(scope, 'Before a restore', { lasting: true });
    const current = await outlineIn(present);
    const pages = (await old.differences(present)).filter(
      (document) => (page ?? document) === document && outline.tree.get(document),
    );
    // Everything is read first, so that a version with a part missing changes nothing.
    const states = await Promise.all(pages.map((document) => old.read(document)));
    for (const [index, document] of pages.entries()) {
      const state = states[index] as Y.Doc;
      await documents.use(
        { ...scope, document },
        ({ doc }) =>
          void (readinessOf(doc) === 'missing' && Y.applyUpdate(doc, Y.encodeStateAsUpdate(state))),
      );
      await documents.edit({ ...scope, document }, (open) => {
        open.history.stopCapturing();
        open.transact((doc) => (restorePage(doc, state), keepVersionBefore(doc)));
        if (!current.tree.get(document)) open.doc.transact(() => restoreComments(open.doc, state));
        open.history.stopCapturing();
      });
    }
    await documents.edit({ ...scope, document: OUTLINE }, (open) =>
      open.transact((doc) => restoreOutline(Outline.of(doc), outline, page)),
    );
    bus.dispatch({ type: 'restored', ...scope, undo: present.name, page });
  }
}
