import { Subject } from 'rxjs';
import * as Y from 'yjs';
import type { Bus } from '../bus/bus';
import { LOCAL } from '../bus/events';
import { randomId } from '../bytes/ids';
import type { DocumentKey } from '../storage/document-key';
import type { Change } from '../storage/facts';
import { useLanes } from '../text/flat/lanes';
import { forbidFormatRepairs } from '../text/flat/stored-text';
import { UndoHistory } from '../text/flat/undo-history';

/** The Yjs origin of updates that are on the bus or on disk already. */
export const KNOWN = Symbol('known');
/** The Yjs origin of what the user does here, which is all that undo takes back. */
const OWN = Symbol('own');

const UNDO_RUN_MS = 700;
const SIGN_EVERY_MS = 40_000;
const changePrefix = randomId();
let changeCount = 0;

export function newChangeId(): string {
  return changePrefix + (changeCount++).toString(36);
}

/** An update that was made outside any open document, as a change for the bus. */
export function importedChange(document: DocumentKey, bytes: Uint8Array): Change {
  return { type: 'change', id: newChangeId(), document, bytes, origin: { kind: 'import' } };
}

/** A Y.Doc in memory. Whatever changes it here goes onto the bus. */
export class OpenDocument {
  readonly doc = new Y.Doc();
  /** Emit just before, and just after, a change from elsewhere is applied. */
  readonly receiving$ = new Subject<void>();
  readonly received$ = new Subject<void>();
  /** Emits after every change, whoever made it. */
  readonly updates$ = new Subject<void>();
  private undoHistory: UndoHistory | null = null;
  private signedAt = -Infinity;
  private held: Uint8Array[] | null = null;

  constructor(
    readonly key: DocumentKey,
    bus: Bus,
    private readonly author: () => string,
  ) {
    useLanes(this.doc);
    forbidFormatRepairs(this.doc);
    this.doc.on('update', (bytes: Uint8Array, origin: unknown) => {
      if (origin !== KNOWN)
        bus.dispatch({ type: 'change', id: newChangeId(), document: key, bytes, origin: LOCAL });
      this.updates$.next();
    });
  }

  /** Records from its first use on. */
  get history(): UndoHistory {
    return (this.undoHistory ??= new UndoHistory(this.doc, OWN, UNDO_RUN_MS));
  }

  /** For handlers only. */
  transact(change: (doc: Y.Doc) => void): void {
    // Says whose this Yjs client is. It is said again now and then, since a deletion leaves no other trace of its author.
    if (performance.now() - this.signedAt > SIGN_EVERY_MS) {
      this.signedAt = performance.now();
      this.doc.getMap('authors').set(String(this.doc.clientID), this.author());
    }
    this.doc.transact(() => change(this.doc), OWN);
  }

  receive(bytes: Uint8Array): void {
    if (this.held) return void this.held.push(bytes);
    this.unasked((doc) => Y.applyUpdate(doc, bytes, KNOWN));
  }

  /** For a change that is not the user's own. */
  unasked(change: (doc: Y.Doc) => void): void {
    this.receiving$.next();
    change(this.doc);
    this.received$.next();
  }

  /** Keeps others' changes out of this copy, as an input method needs. They are still stored and passed on. */
  hold(): void {
    this.held ??= [];
  }

  resume(): void {
    const held = this.held ?? [];
    this.held = null;
    for (const bytes of held) this.receive(bytes);
  }
}
