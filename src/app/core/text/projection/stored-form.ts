import { Mark, type Attrs, type MarkType, type Node, type NodeType } from 'prosemirror-model';
import { isFields, NO_FIELDS, type Fields, type StoredElement } from '../flat/tokens';
import type { CheckedAttribute } from '../model/attribute';
import { marks, nodes, schema } from '../model/schema';

// Types and attributes, between the schema and what is stored. Whatever is unknown survives both ways.

export interface Markup<Type> {
  readonly type: Type;
  readonly attrs: Attrs | null;
}

function isUnknown(type: NodeType | MarkType): boolean {
  return type.name.startsWith('unknown_');
}

export function isLeafBlock(type: NodeType): boolean {
  return type.isTextblock || (type.isBlock && type.isLeaf);
}

export function storedElement({ type, attrs }: Node | Mark): StoredElement {
  const name = isUnknown(type) ? String(attrs['kind']) : type.name;
  let stored = attrs['extra'] as Fields | null | undefined;
  if (!isUnknown(type)) {
    for (const key in attrs) {
      if (key === 'extra' || attrs[key] === type.spec.attrs?.[key]?.default) continue;
      stored = { ...stored, [key]: attrs[key] };
    }
  }
  return stored ? { type: name, attrs: stored } : { type: name };
}

function markup<Type extends NodeType | MarkType>(
  element: StoredElement,
  known: Type | undefined,
  unknown: Type,
): Markup<Type> {
  const entries = Object.entries(element.attrs ?? NO_FIELDS);
  if (!known || isUnknown(known)) {
    return { type: unknown, attrs: { kind: element.type, extra: entries.length ? element.attrs : null } };
  }
  if (!entries.length) return { type: known, attrs: null };
  const specs = known.spec.attrs as Record<string, CheckedAttribute>;
  const isOwn = (key: string): boolean => key !== 'extra' && Object.hasOwn(specs, key);
  const own = entries.filter(([key, value]) => isOwn(key) && specs[key]?.accepts(value));
  const extra = entries.filter(([key]) => !isOwn(key));
  return {
    type: known,
    attrs: { ...Object.fromEntries(own), extra: extra.length ? Object.fromEntries(extra) : null },
  };
}

function nodeMarkup(
  element: StoredElement,
  fits: (type: NodeType) => boolean,
  unknown: NodeType,
): Markup<NodeType> {
  const type = (schema.nodes as Record<string, NodeType>)[element.type];
  return markup(element, type?.spec.attrs && fits(type) ? type : undefined, unknown);
}

export function attributesOf(type: NodeType, element: StoredElement): Attrs | null {
  return markup(element, type, type).attrs;
}

export function leafMarkup(element: StoredElement): Markup<NodeType> {
  return nodeMarkup(element, isLeafBlock, nodes.unknown_block);
}

export function containerMarkup(element: StoredElement): Markup<NodeType> {
  return nodeMarkup(
    element,
    (type) => type.isBlock && !isLeafBlock(type) && !type.spec['tableRole'] && type !== nodes.doc,
    nodes.unknown_container,
  );
}

export function atomMarkup(element: StoredElement): Markup<NodeType> {
  return nodeMarkup(element, (type) => type.isInline, nodes.unknown_atom);
}

/** A format's value is the mark's attributes, or `true` when it has none. */
export function formatsOf(set: readonly Mark[]): Fields {
  if (!set.length) return NO_FIELDS;
  return Object.fromEntries(
    set.map((mark) => {
      const { type, attrs } = storedElement(mark);
      return [type, mark.type === marks.unknown_mark ? (attrs?.['value'] ?? true) : (attrs ?? true)];
    }),
  );
}

export function marksOf(formats: Fields): readonly Mark[] {
  let set = Mark.none;
  // Sorted, because unknown marks share one rank and would otherwise keep their order of arrival.
  for (const name of Object.keys(formats).sort()) {
    const value = formats[name];
    const known = (schema.marks as Record<string, MarkType>)[name];
    const attrs = known && !isUnknown(known) ? (isFields(value) ? value : NO_FIELDS) : { value };
    const mark = markup({ type: name, attrs }, known, marks.unknown_mark);
    set = mark.type.create(mark.attrs).addToSet(set);
  }
  return set;
}
