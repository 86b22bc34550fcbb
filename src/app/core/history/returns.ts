import type * as Y from 'yjs';
import { boxesOf, mapsOf } from '../canvas/sheet-maps';
import { textOf } from '../notebook/block-page';
import { bringBack, isStandIn, type Returning } from '../notebook/bring-back';
import { threadsOf } from '../notebook/comments';
import {
  departuresIn,
  hasUnseen,
  marksOf,
  newcomersIn,
  removedFrom,
  renamesOf,
  returnsIn,
  type Cause,
} from '../notebook/departures';
import { importedChange } from '../notebook/open-document';
import { Outline } from '../notebook/outline';
import { OUTLINE, pathOf, type Scope } from '../storage/document-key';
import { readTokens } from '../text/flat/stored-text';
import { outlineIn } from './changes';
import { keepDraftIfUnseen } from './draft-returns';
import { undoubling } from './undelete';
import type { Versions } from './versions';

/** What release 1 deleted forever says nothing of who did. */
const UNKNOWN: Cause = { id: '', by: '', device: '', moved: false };

/**
 * Brings back the pages that departed with edits that had not been seen. It works from the documents alone, so any
 * editor's device may do it, at any time and more than once.
 */
export class Returns {
  /** By path: the state in which a page was last found to need nothing. */
  private readonly cleared = new Map<string, string>();
  /** The nodes whose titles have been looked for in vain. */
  private readonly nameless = new Set<string>();

  constructor(private readonly versions: Versions) {}

  /** `calm` says that no sync is under way, in which part of a deletion by release 1 could still be to come. */
  async check(scope: Scope, calm: boolean): Promise<void> {
    const { documents } = this.versions.context;
    const key = { ...scope, document: OUTLINE };
    if (!documents.mayEdit(key)) return;
    await keepDraftIfUnseen(this.versions, scope);
    await documents.use(key, async ({ doc }) => {
      const outline = Outline.of(doc);
      const returning = await this.pagesDue(scope, outline, calm);
      const departures = departuresIn(outline);
      const newcomers = newcomersIn(outline);
      for (const [id, parent] of newcomers) returning.set(id, { cause: departures.get(parent) ?? UNKNOWN });
      const standIns = [...returnsIn(outline).keys()]
        .flatMap((id) => outline.tree.pathTo(id))
        .filter(({ id }) => isStandIn(outline.titleOf(id)) && !this.nameless.has(id))
        .map(({ id }) => id);
      if (!returning.size && !standIns.length) return;
      const absent = [...returning.keys(), ...newcomers.values()].filter((id) => !outline.tree.get(id));
      const former = await this.formerOutlines(scope, [...absent, ...standIns]);
      doc.transact(() => bringBack(outline, returning, former));
      for (const id of standIns) if (isStandIn(outline.titleOf(id))) this.nameless.add(id);
    });
  }

  private async pagesDue(scope: Scope, outline: Outline, calm: boolean): Promise<Map<string, Returning>> {
    const { log, bus } = this.versions.context;
    const [departures, removed] = [departuresIn(outline), new Set(removedFrom(outline))];
    const due = new Map<string, Returning>();
    const ids = [...new Set([...departures.keys(), ...removed, ...returnsIn(outline).keys()])];
    for (const [document, stamp] of await log.stampsOf(scope, ids)) {
      const [key, departure] = [{ ...scope, document }, departures.get(document)];
      const gone = removed.has(document) || (!!departure?.moved && outline.tree.isInTrash(document));
      const state = [stamp, gone, departure?.id, calm && !departure].join();
      if (this.cleared.get(pathOf(key)) === state) continue;
      await log.read(key, (page) => {
        const unseen = departure
          ? marksOf(page).has(departure.id) && hasUnseen(page)
          : holdsWork(page) && (calm || !!textOf(page)._start?.deleted);
        const title = renamesOf(page).get('title');
        if (gone && unseen)
          due.set(document, {
            cause: departure ?? UNKNOWN,
            kind: textOf(page)._start ? 'page' : 'canvas',
            ...(typeof title === 'string' && { title }),
          });
        else this.cleared.set(pathOf(key), state);
        const update = undoubling(page);
        if (update) bus.dispatch(importedChange(key, update));
      });
    }
    return due;
  }

  /** For each node, the latest version's outline that has it under a title of its own. */
  private async formerOutlines(scope: Scope, ids: readonly string[]): Promise<Outline[]> {
    const { versions } = this;
    const kept = [...versions.positionOf(scope).checkpoints.toReversed(), ...(await versions.log(scope))];
    const [sought, read, found] = [new Set(ids), new Set<string>(), [] as Outline[]];
    for (const { tree: name } of kept) {
      if (!sought.size) break;
      const tree = versions.tree(scope.notebook, name);
      // A version that has not arrived, or is damaged, only cannot help.
      const entry = await tree.entry(OUTLINE).catch(() => undefined);
      if (!entry || read.has(entry.digest)) continue;
      read.add(entry.digest);
      const outline = await outlineIn(tree).catch(() => null);
      const known = [...sought].filter((id) => outline?.tree.get(id) && !isStandIn(outline.titleOf(id)));
      for (const id of known) sought.delete(id);
      if (outline && known.length) found.push(outline);
    }
    return found;
  }
}

function holdsWork(page: Y.Doc): boolean {
  return (
    [...readTokens(textOf(page))].some(({ kind }) => kind !== 'marker') ||
    mapsOf(page).ink.size + boxesOf(page).length + threadsOf(page).length > 0
  );
}
