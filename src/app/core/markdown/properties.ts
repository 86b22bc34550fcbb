import { isMap, isScalar, isSeq, parseDocument, type Document } from 'yaml';

export type PropertyValue = string | number | boolean | readonly string[];

export interface Property {
  readonly name: string;
  /** Null for a value with more structure than a list of words. */
  readonly value: PropertyValue | null;
}

/** Throws, with the line, unless the text is a YAML map or empty. */
export function readProperties(yaml: string): Property[] {
  const { contents } = parsed(yaml);
  const text = (node: unknown): string =>
    isScalar(node) && node.value !== null ? (node.source ?? String(node.value)) : '';
  // To YAML, a link without quotes is a list in a list.
  const link = (node: unknown): string | undefined =>
    isSeq(node) && node.range
      ? /^\[\[[^[\]\n]+\]\]$/.exec(yaml.slice(node.range[0], node.range[1]))?.[0]
      : undefined;
  return (isMap(contents) ? contents.items : []).map(({ key, value }) => {
    if (isSeq(value)) {
      const items = value.items.map((item) => (isScalar(item) ? text(item) : link(item)));
      return {
        name: text(key),
        value: link(value) ?? (items.every((item) => item !== undefined) ? items : null),
      };
    }
    if (!isScalar(value)) return { name: text(key), value: value ? null : '' };
    const { value: plain, source } = value;
    const exact = typeof plain === 'boolean' || (typeof plain === 'number' && String(plain) === source);
    return { name: text(key), value: exact ? plain : text(value) };
  });
}

/** Undefined removes the property. Comments and the other properties stay. */
export function withProperty(yaml: string, name: string, value: PropertyValue | undefined): string {
  return changed(yaml, name, (document, key) => {
    const old = document.get(key, true);
    if (value === undefined) document.delete(key);
    else
      document.set(
        key,
        document.createNode(value === '' ? null : value, { flow: !isSeq(old) || !!old.flow }),
      );
  });
}

export function withPropertyRenamed(yaml: string, name: string, newName: string): string {
  if (readProperties(yaml).some((property) => property.name === newName))
    throw new Error(`There is already a property “${newName}”.`);
  return changed(yaml, name, (_document, key) => {
    if (isScalar(key)) key.value = newName;
  });
}

/** From the start of a property's first line to the end of its last. Null where properties share a line or are indented. */
export function linesOfProperty(yaml: string, name: string): { from: number; to: number } | null | undefined {
  const { contents } = parsed(yaml);
  if (!isMap(contents)) return undefined;
  const starts = contents.items.map(({ key }) => (isScalar(key) ? key.range?.[0] : undefined));
  if (contents.flow || starts.some((start) => start === undefined || (start && yaml[start - 1] !== '\n')))
    return null;
  const index = contents.items.findIndex(({ key }) => isScalar(key) && (key.source ?? key.value) === name);
  const from = starts[index];
  if (from === undefined) return undefined;
  const lines = yaml.slice(from, starts[index + 1]);
  return { from, to: from + lines.replace(/(\n(#.*|\s*))*$/, '').length };
}

/** What was typed into a field, as the kind of value that the property has. */
export function typedValue(typed: string, like: PropertyValue | null): PropertyValue {
  if (Array.isArray(like))
    return typed
      .split(/,(?![^[\]]*\])/)
      .map((part) => part.trim())
      .filter(Boolean);
  if (typed === 'true' || typed === 'false') return typed === 'true';
  return typed && String(Number(typed)) === typed && Number.isFinite(Number(typed)) ? Number(typed) : typed;
}

function parsed(yaml: string): Document {
  // Two people may add the same property at once, and both are then shown.
  const document = parseDocument(yaml, { uniqueKeys: false });
  const [error] = document.errors;
  if (error) throw new Error(`Line ${error.linePos?.[0].line ?? 1} is not valid YAML.`);
  if (document.contents && !isMap(document.contents))
    throw new Error('Properties are lines of “name: value”.');
  return document;
}

function changed(yaml: string, name: string, change: (document: Document, key: unknown) => void): string {
  const document = parsed(yaml);
  const pairs = isMap(document.contents) ? document.contents.items : [];
  change(document, pairs.find(({ key }) => isScalar(key) && (key.source ?? key.value) === name)?.key ?? name);
  return document
    .toString({ lineWidth: 0, flowCollectionPadding: false, nullStr: '' })
    .replace(/^\{\}\n$|\n$/, '');
}
