import * as Y from 'yjs';
import { isSchemaEntry } from '../../storage/document-schema';
import { holdsValue, stake } from './claims';
import { inLane, isInLane, isOwn } from './lanes';
import { rangeOf } from './ranges';
import { claimsOf, recordsOf, slotOf } from './records';
import { isMarker, isShown } from './splice';
import { lastRealChange } from './stored-marker';
import { noteRestored } from './write-copies';

type Step = Y.UndoManager['undoStack'][number];
type Ranges = Step['insertions'];

/**
 * Undo and redo of one origin's changes to a document. Yjs does the work, and this mends three of its ways: it removes
 * only the first piece of restored text that was typed into since, it takes one's own later value for someone else's,
 * and when a step has nothing left to take back it goes on to an older one.
 */
export class UndoHistory extends Y.UndoManager {
  private subject: string | null = '';

  constructor(doc: Y.Doc, origin: unknown, runMs: number) {
    super(doc, { trackedOrigins: new Set([origin]), captureTimeout: runMs });
  }

  /** Typing is undone in runs, each of one `subject`. Anything else, with null, is a step of its own. */
  begin(subject: string | null): void {
    if (subject === null || subject !== this.subject) this.stopCapturing();
    this.subject = subject;
  }

  override undo(): Step | null {
    return this.takeOne('undoing', () => super.undo());
  }

  override redo(): Step | null {
    return this.takeOne('redoing', () => super.redo());
  }

  private takeOne(doing: 'undoing' | 'redoing', take: () => Step | null): Step | null {
    const stack = doing === 'undoing' ? this.undoStack : this.redoStack;
    let step = stack.pop();
    // Typing that was deleted in the same run is no step that anyone would expect.
    while (step && Y.equalDeleteSets(step.insertions, step.deletions)) step = stack.pop();
    if (!step) return null;
    const slot = this.prepare(step);
    if (slot === false) return null;
    const older = stack.splice(0, Infinity, step);
    try {
      return this.doc.transact((transaction) => {
        const restored = slot ? [] : itemsIn(transaction, step.deletions).filter(isLost);
        // Each piece is put back just before its original, so it must yield to what others have typed there.
        const taken = restored.some((item) => !isMarker(item)) ? inLane(this.doc, 'block', take) : take();
        noteRestored(this.doc, restored);
        // Yjs looks at this when the transaction ends.
        this[doing] = true;
        if (slot) reclaim(transaction, slot, doing === 'undoing');
        return taken;
      }, this);
    } finally {
      this[doing] = false;
      older.forEach((each) => stack.push(each));
      this.stopCapturing();
    }
  }

  /** Gives the slot of the value that the step set, if any, or false if someone has set another since. */
  private prepare(step: Step): string | undefined | false {
    const claims = recordsOf(this.doc, 'claims');
    return this.doc.transact((transaction) => {
      const inserted = itemsIn(transaction, step.insertions);
      // A value that the step set, and that someone has removed since, gets no older one back.
      const removed = inserted.filter(
        (item) => !Y.isDeleted(step.deletions, item.id) && this.entryFor(item)?.deleted,
      );
      const deleted = itemsIn(transaction, step.deletions).filter(
        ({ parent, parentSub }) =>
          parent !== claims &&
          !removed.some((each) => each.parent === parent && each.parentSub === parentSub),
      );
      // The loop also reaches the copies that it appends.
      for (const { redone, length } of inserted)
        if (redone)
          for (const copy of itemsIn(transaction, rangesOf([{ id: redone, length }]))) inserted.push(copy);
      step.insertions = rangesOf(inserted);
      step.deletions = rangesOf(deleted);
      this.ignoreRemoteMapChanges = !deleted.some((item) => this.isChangedByOthers(item));

      const slots = inserted.flatMap(({ parent, parentSub }) =>
        parent === claims ? slotOf(parentSub ?? '') : [],
      );
      const [slot, ...others] = new Set(slots);
      if (!slot || !slots.every(holdsValue)) return undefined;
      const own = inserted.filter(
        ({ parent, id }) => parent instanceof Y.Text && !isInLane(id, 'fence') && !isInLane(id, 'edge'),
      );
      const replaced = own.length
        ? !own.some(isShown)
        : claimsOf(this.doc, slot).some(({ items }) => items.length);
      if (others.length) return own.length > 0 && replaced ? false : undefined;
      // Kept, so that a list's members are still known.
      step.insertions = rangesOf(inserted.filter(({ parent }) => parent !== claims));
      return !replaced && slot;
    });
  }

  /** Whether someone else has really changed an entry's key since that entry. */
  private isChangedByOthers(item: Y.Item): boolean {
    const entry = this.entryFor(item);
    const last = entry && lastRealChange(entry);
    for (let older: Y.Item | null = item; last && older; older = older.left) if (older === last) return false;
    return !!last && !isOwn(this.doc, last.id);
  }

  /** What now stands under an entry's key, in its map or in the copy that has restored that. Nothing for text. */
  private entryFor({ parent, parentSub }: Y.Item): Y.Item | undefined {
    if (parentSub === null) return undefined;
    let map = parent as Y.AbstractType<unknown>;
    while (map._item?.redone)
      map = (Y.getItem(this.doc.store, map._item.redone).content as Y.ContentType).type;
    return map._map.get(parentSub);
  }
}

function itemsIn(transaction: Y.Transaction, ranges: Ranges): Y.Item[] {
  const items: Y.Item[] = [];
  Y.iterateDeletedStructs(transaction, ranges, (each) => each instanceof Y.Item && items.push(each));
  // Others may rely on the document's version by now.
  return items.filter((item) => !isSchemaEntry(transaction.doc, item));
}

const isLost = (item: Y.Item): boolean =>
  !item.redone &&
  (item.content instanceof Y.ContentString || (isMarker(item) && item.parent instanceof Y.Text));

/** What is put back has new IDs, and is a value set anew. One that was only gone back to yields to any rival. */
function reclaim({ doc, beforeState }: Y.Transaction, slot: string, yields: boolean): void {
  const structs = doc.store.clients.get(doc.clientID) ?? [];
  const written = structs.slice(
    structs.findLastIndex(({ id }) => id.clock < (beforeState.get(id.client) ?? 0)) + 1,
  );
  const items = written.filter(
    (each): each is Y.Item =>
      each instanceof Y.Item && each.parent instanceof Y.Text && isShown(each) && !isMarker(each),
  );
  const [{ members, dropped } = {}] = claimsOf(doc, slot);
  stake(doc, slot, {
    items: items.map(rangeOf),
    ...(members && { members, dropped }),
    ...(yields && { turn: 0 }),
  });
}

function rangesOf(items: readonly Pick<Y.Item, 'id' | 'length'>[]): Ranges {
  const ranges = Y.createDeleteSet();
  for (const { id, length } of items) {
    if (!ranges.clients.has(id.client)) ranges.clients.set(id.client, []);
    ranges.clients.get(id.client)?.push({ clock: id.clock, len: length });
  }
  return Y.mergeDeleteSets([ranges]);
}
