import type { AttributeSpec } from 'prosemirror-model';
import { isFields } from './tokens';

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
