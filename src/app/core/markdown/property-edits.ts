import type { Transaction } from 'prosemirror-state';
import { withIntent } from '../text/binding/text-binding';
import type { Intent } from '../text/flat/write-claims';
import { nodes, schema } from '../text/model/schema';
import {
  linesOfProperty,
  readProperties,
  withProperty,
  withPropertyRenamed,
  type PropertyValue,
} from './properties';

// A property that is set through a form is written as a whole line, so that two values for it never mix. `position` is
// that of a block of YAML. A transaction takes one such change, and all throw if the YAML is not valid.

type PropertyIntent = Extract<Intent, { kind: 'property' }>;

const namesIn = (value: unknown): string[] => (Array.isArray(value) ? value : []);

/** Undefined removes it. */
export function setProperty(
  transaction: Transaction,
  position: number,
  name: string,
  value: PropertyValue | undefined,
): Transaction {
  const old = readProperties(yamlAt(transaction, position)).find((each) => each.name === name)?.value;
  if (old === undefined && value === undefined) return transaction;
  const list = Array.isArray(value) ? { before: namesIn(old), after: value } : undefined;
  return rewrite(transaction, position, { kind: 'property', name, list }, (yaml) =>
    withProperty(yaml, name, value),
  );
}

export function renameProperty(
  transaction: Transaction,
  position: number,
  name: string,
  renamed: string,
): Transaction {
  // This refuses a name that is taken.
  withPropertyRenamed(yamlAt(transaction, position), name, renamed);
  return rewrite(transaction, position, { kind: 'property', name, renamed }, (yaml) =>
    withPropertyRenamed(yaml, name, renamed),
  );
}

/** In the page's front matter, which is added if there is none. */
export function setPageProperty(transaction: Transaction, name: string, value: PropertyValue): Transaction {
  if (transaction.doc.firstChild?.type !== nodes.front_matter)
    transaction.insert(0, nodes.front_matter.create());
  return setProperty(transaction, 0, name, value);
}

const yamlAt = ({ doc }: Transaction, position: number): string => doc.nodeAt(position)?.textContent ?? '';

function rewrite(
  transaction: Transaction,
  position: number,
  intent: PropertyIntent,
  change: (yaml: string) => string,
): Transaction {
  const yaml = yamlAt(transaction, position);
  const lines = linesOfProperty(yaml, intent.name);
  // An alias can be read only beside its anchor.
  const whole =
    lines === null ||
    (!!lines && /(^|[\s[,])\*\S/.test(yaml.slice(lines.from, lines.to).replace(/(["']).*\1/, '')));
  let { from, to } = whole ? { from: 0, to: yaml.length } : (lines ?? { from: yaml.length, to: yaml.length });
  let text = change(yaml.slice(from, to));
  if (text === yaml.slice(from, to)) return transaction;
  if (!text && from) from--;
  else if (!text && to < yaml.length) to++;
  else if (from === to && /[^\n]$/.test(yaml)) text = `\n${text}`;
  transaction.replaceWith(position + 1 + from, position + 1 + to, text ? schema.text(text) : []);
  return withIntent(transaction, whole ? { kind: 'property', name: '' } : intent);
}
