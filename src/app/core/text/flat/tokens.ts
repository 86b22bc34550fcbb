/** JSON values by name. What is stored may come from a newer or a faulty client, so nothing is assumed. */
export type Fields = Readonly<Record<string, unknown>>;

/** A container or an inline atom, as stored. Attributes that have their default value are left out. */
export interface StoredElement {
  readonly type: string;
  readonly attrs?: Fields;
}

/** What starts a leaf block. */
export interface Marker {
  readonly type: string;
  readonly attrs: Fields;
  /** The containers that the block sits in, outermost first. */
  readonly path: readonly StoredElement[];
  /** How many containers, counted from the end of the path, begin at this block. */
  readonly opens: number;
}

export interface MarkerToken {
  readonly kind: 'marker';
  readonly marker: Marker;
}

/** A run of characters. A newline is a line break within the block. */
export interface TextToken {
  readonly kind: 'text';
  readonly text: string;
  readonly formats: Fields;
}

export interface AtomToken {
  readonly kind: 'atom';
  readonly atom: StoredElement;
  readonly formats: Fields;
}

export type InlineToken = TextToken | AtomToken;
export type Token = MarkerToken | InlineToken;

export const NO_FIELDS: Fields = Object.freeze({});
export const PARAGRAPH: Marker = { type: 'paragraph', attrs: NO_FIELDS, path: [], opens: 0 };

/** A token's length in the flat text. Inline tokens are just as long in a ProseMirror document. */
export function lengthOf(token: Token): number {
  return token.kind === 'text' ? token.text.length : 1;
}

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A block goes on in a container of its kind, even if someone has changed that from bullets to numbers meanwhile. */
export function containerKind(type: string): string {
  return type === 'ordered_list' ? 'bullet_list' : type;
}

/** In how many list items a block stands. */
export function itemDepth({ path }: Marker): number {
  return path.filter(({ type }) => type === 'item').length;
}
