import { equalityDeep } from 'lib0/function';
import type * as Y from 'yjs';
import type { StoredToken } from '../flat/stored-text';
import { isTablePart } from '../flat/table-parts';
import { insertion, type TextEdit, type TextOperation } from '../flat/text-edit';
import { lengthOf, type Marker, type Token } from '../flat/tokens';
import { formatChanges } from '../flat/write-marks';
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
    // Which block a last marker starts is known only once what follows it is.
    const held = Number(isBlockMarker(old.at(-1)) && isBlockMarker(now.at(-1)));
    [removed, added] = [old.splice(old.length - held), now.splice(now.length - held)];
    edit.keep(old, now);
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

  /** `unchanged` counts what is still to be retained; at the end of the edit it is dropped. */
  constructor(private unchanged: number) {}

  build(): TextEdit {
    return { operations: this.operations, markers: this.markers };
  }

  /**
   * ProseMirror changes a block's type by replacing its opening, which here is an edit to one marker. A marker stays with
   * its text, and not with a line that is added above, so that it carries what others do to it meanwhile.
   */
  replace(removed: OldToken[], added: Token[], next?: Token): void {
    const [sameStart, sameEnd] = [
      isSameThing(removed[0], added[0]),
      isSameThing(removed.at(-1), added.at(-1)),
    ];
    const onlyOne = sameStart && sameEnd && Math.min(removed.length, added.length) === 1;
    const headsText = !!next && next.kind !== 'marker' && isBlockMarker(removed.at(-1));
    const first = Number(sameStart && !(onlyOne && headsText));
    const last = Number(sameEnd && !(onlyOne && !headsText));
    this.keep(removed.slice(0, first), added.slice(0, first));
    const length = removed
      .slice(first, removed.length - last)
      .reduce(
        (sum, token) => sum + (token.kind === 'text' ? token.text.length : Number(token.kind !== 'implied')),
        0,
      );
    if (length) this.push({ delete: length });
    for (const token of added.slice(first, added.length - last)) this.push(insertion(token));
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
      this.push(insertion(token));
    } else if (before.kind === 'hidden' || before.kind === 'marker' || token.kind === 'marker') {
      if (before.kind === 'marker' && token.kind === 'marker' && !equalityDeep(before.marker, token.marker)) {
        this.markers.push({ id: before.item.id, marker: token.marker });
      }
      this.unchanged++;
    } else if (before.kind === 'atom' && token.kind === 'atom' && !equalityDeep(before.atom, token.atom)) {
      this.push({ delete: 1 });
      this.push(insertion(token));
    } else {
      const formats = formatChanges(before.formats, token.formats);
      if (formats) this.push({ retain: length, formats });
      else this.unchanged += length;
    }
  }

  private push(operation: TextOperation): void {
    if (this.unchanged) this.operations.push({ retain: this.unchanged });
    this.unchanged = 0;
    this.operations.push(operation);
  }
}

function isBlockMarker(token: OldToken | Token | undefined): boolean {
  return token?.kind === 'marker' && !isTablePart(token.marker);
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
