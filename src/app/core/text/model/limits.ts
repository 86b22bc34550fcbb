import { MAX_NESTING } from './mark-specs';

/** What one paste or one imported note may hold. */
export const MAX_TEXT_LENGTH = 12_000_000;

export class LimitError extends Error {}

export function checkLength(length: number, limit = MAX_TEXT_LENGTH): void {
  if (length <= limit) return;
  const millions = (count: number): string => `${Number((count / 1e6).toFixed(1))} million`;
  throw new LimitError(`It has ${millions(length)} characters, and the limit is ${millions(limit)}.`);
}

export function checkNesting(levels: number): void {
  if (levels > MAX_NESTING)
    throw new LimitError(`It is nested deeper than the limit of ${MAX_NESTING} levels.`);
}
