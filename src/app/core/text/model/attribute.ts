import type { AttributeSpec } from 'prosemirror-model';
import { isFields } from '../flat/tokens';

/** An attribute that can tell, without throwing, whether a stored value fits it. */
export interface CheckedAttribute extends AttributeSpec {
  accepts(value: unknown): boolean;
}

function attribute(fallback: unknown, accepts: (value: unknown) => boolean): CheckedAttribute {
  return { default: fallback, accepts };
}

export function stringAttribute(fallback = ''): CheckedAttribute {
  return attribute(fallback, (value) => typeof value === 'string');
}

export function integerAttribute(fallback: number, min: number, max: number): CheckedAttribute {
  return attribute(
    fallback,
    (value) => typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max,
  );
}

/** Every node and mark has `extra`: the stored fields that this version does not know, to be written back. */
export function attributes(own: Record<string, CheckedAttribute> = {}): Record<string, CheckedAttribute> {
  return { ...own, extra: attribute(null, isFields) };
}

export function flagAttribute(): CheckedAttribute {
  return attribute(false, (value) => typeof value === 'boolean');
}

/** The first choice is the default. */
export function choiceAttribute(...choices: readonly unknown[]): CheckedAttribute {
  return attribute(choices[0], (value) => choices.includes(value));
}

export function integersAttribute(longest: number): CheckedAttribute {
  return attribute(
    null,
    (value) => Array.isArray(value) && value.length <= longest && value.every(Number.isInteger),
  );
}

/** For what stands in for a stored type that this version does not know; `kind` is its stored name. */
export function unknownAttributes(): Record<string, CheckedAttribute> {
  return attributes({ kind: stringAttribute('unknown') });
}

/** For a link or an image. With a `label`, Markdown gives the address in a definition elsewhere. */
export function targetAttributes(): Record<string, CheckedAttribute> {
  return {
    title: stringAttribute(),
    label: stringAttribute(),
    form: choiceAttribute('inline', 'bare', 'angle', 'full', 'collapsed', 'shortcut'),
  };
}
