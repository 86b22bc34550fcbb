import { equalityDeep } from 'lib0/function';
import type * as Y from 'yjs';
import type { StoredToken } from '../flat/stored-text';
import { isTablePart } from '../flat/table-parts';
import { insertion, type TextEdit, type TextOperation } from '../flat/text-edit';
import { lengthOf, NO_FIELDS, type Fields, type Marker, type Token } from '../flat/tokens';
import type { Placed } from '../projection/flatten';
import type { Survivor } from './step-ranges';

/** `implied` stands where the document shows a marker that is not stored, and `hidden` for the opposite. */
export type OldToken = StoredToken | { readonly kind: 'implied' } | { readonly kind: 'hidden' };

/**
 * The edit that turns stored tokens into wanted ones. Which characters stay is decided by the steps and
 * never by comparing text: a character that merely looks the same may be one that someone else is deleting.
 */
export function diffTokens(
  offset: number,
  stored: readonly Placed<OldToken>[],
  wanted: readonly Placed<Token>[],
  kept: readonly Survivor[],
): TextEdit {
  const edit = new EditBuilder(offset);
  const before = new TokenQueue(stored);
  const after = new TokenQueue(wanted);
  let removed: OldToken[] = [];
  let added: Token[] = [];
  for (const piece of kept) {
    removed = removed.concat(before.takeUntil(piece.before));
    added = added.concat(after.takeUntil(piece.after));
    const old = before.takeUntil(piece.before + piece.length);
    if (!old.length) continue;
    const now = after.takeUntil(piece.after + piece.length);
    edit.replace(removed, added, now[0]);
    edit.keep(old, now);
    removed = [];
    added = [];
  }
  edit.replace(removed.concat(before.takeUntil(Infinity)), added.concat(after.takeUntil(Infinity)));
  return edit.build();
}

/** Hands out tokens in order, cutting text where asked. */
class TokenQueue<T extends OldToken | Token> {
  private readonly rest: Placed<T>[];

  constructor(tokens: readonly Placed<T>[]) {
    this.rest = tokens.toReversed();
  }

  takeUntil(end: number): T[] {
    const taken: T[] = [];
    for (let next = this.rest.at(-1); next && next.position < end; next = this.rest.at(-1)) {
      this.rest.pop();
      const { token, position } = next;
      if (token.kind === 'text' && position + token.text.length > end) {
        this.rest.push({ position: end, token: { ...token, text: token.text.slice(end - position) } });
        taken.push({ ...token, text: token.text.slice(0, end - position) });
      } else {
        taken.push(token);
      }
    }
    return taken;
  }
}

class EditBuilder {
  private readonly operations: TextOperation[] = [];
  private readonly markers: { id: Y.ID; marker: Marker }[] = [];
  private lastFormats = NO_FIELDS;

  /** `unchanged` counts what is still to be retained; at the end of the edit it is dropped. */
  constructor(private unchanged: number) {}

  build(): TextEdit {
    return { operations: this.operations, markers: this.markers };
  }

  /** ProseMirror changes a block's type by replacing its opening, which here is an edit to one marker. */
  replace(removed: OldToken[], added: Token[], next?: Token): void {
    const first = isSameThing(removed[0], added[0]) ? 1 : 0;
    const last =
      Math.min(removed.length, added.length) > first && isSameThing(removed.at(-1), added.at(-1)) ? 1 : 0;
    this.keep(removed.slice(0, first), added.slice(0, first));
    const length = removed
      .slice(first, removed.length - last)
      .reduce(
        (sum, token) => sum + (token.kind === 'text' ? token.text.length : Number(token.kind !== 'implied')),
        0,
      );
    if (length) this.push({ delete: length });
    for (let index = first; index < added.length - last; index++) {
      this.insert(added[index] as Token, added[index + 1] ?? next);
    }
    this.keep(removed.slice(removed.length - last), added.slice(added.length - last));
  }

  /** Both lists hold the same content, though perhaps cut at different places. */
  keep(old: readonly OldToken[], now: readonly Token[]): void {
    let index = 0;
    let used = 0;
    const dropHidden = (): void => {
      for (; old[index]?.kind === 'hidden'; index++) this.push({ delete: 1 });
    };
    for (const token of now) {
      dropHidden();
      for (let left = lengthOf(token); left > 0;) {
        const before = old[index] as OldToken;
        const available = (before.kind === 'text' ? before.text.length : 1) - used;
        const length = Math.min(left, available);
        this.update(before, token, length);
        left -= length;
        used = length === available ? 0 : used + length;
        if (!used) index++;
      }
    }
    dropHidden();
  }

  private update(before: OldToken, token: Token, length: number): void {
    if (before.kind === 'implied') {
      this.insert(token);
    } else if (before.kind === 'hidden' || before.kind === 'marker' || token.kind === 'marker') {
      if (before.kind === 'marker' && token.kind === 'marker' && !equalityDeep(before.marker, token.marker)) {
        this.markers.push({ id: before.item.id, marker: token.marker });
      }
      this.unchanged++;
      this.lastFormats = NO_FIELDS;
    } else if (before.kind === 'atom' && token.kind === 'atom' && !equalityDeep(before.atom, token.atom)) {
      this.push({ delete: 1 });
      this.insert(token);
    } else {
      const formats = formatChanges(before.formats, token.formats);
      if (formats) this.push({ retain: length, formats });
      else this.unchanged += length;
      this.lastFormats = token.formats;
    }
  }

  private insert(token: Token, next?: Token): void {
    if (token.kind !== 'marker') {
      this.push(insertion(token));
      this.lastFormats = token.formats;
      return;
    }
    // A marker inside a formatted run takes the run's formats. Otherwise Yjs would end the run and start a
    // second one, which would have no end if someone removed the format meanwhile.
    const following = next && next.kind !== 'marker' ? next.formats : NO_FIELDS;
    const shared = Object.entries(this.lastFormats).filter(([key, value]) =>
      equalityDeep(following[key], value),
    );
    this.push({ insert: token, formats: Object.fromEntries(shared) });
  }

  private push(operation: TextOperation): void {
    if (this.unchanged) this.operations.push({ retain: this.unchanged });
    this.unchanged = 0;
    this.operations.push(operation);
  }
}

function isSameThing(old: OldToken | undefined, now: Token | undefined): boolean {
  if (!old || !now) return false;
  if (now.kind === 'marker') {
    if (old.kind !== 'marker') return old.kind === 'implied';
    return old.marker.type === now.marker.type || !(isTablePart(old.marker) || isTablePart(now.marker));
  }
  // A line break and a newline in code are two nodes but one stored character.
  return old.kind === 'text' && now.kind === 'text' && old.text === '\n' && now.text === '\n';
}

export function formatChanges(before: Fields, after: Fields): Fields | null {
  if (before === after) return null;
  const changes = [...new Set([...Object.keys(before), ...Object.keys(after)])]
    .filter((key) => !equalityDeep(before[key], after[key]))
    .map((key): [string, unknown] => [key, after[key] ?? null]);
  return changes.length ? Object.fromEntries(changes) : null;
}
