import type { Observable } from 'rxjs';
import { fold } from '../../core/search/words';
import type { IconName } from '../../widgets/icons';
import type { Editor } from '../view/editor';

export interface Completion {
  readonly label: string;
  readonly icon?: IconName;
  readonly hint?: string;
  /** Enter takes it only once it has been chosen, because what was typed may be meant as it is. */
  readonly loose?: boolean;
  /** Called after what was typed to ask for it has been deleted. */
  apply(editor: Editor): void;
}

/** Starts to look something up, once for each name. The options are asked for again when it is there. */
export type LookUp = <T>(name: string, source: () => Observable<T>) => T | undefined;

export interface CompletionSource {
  readonly label: string;
  /** Matches the end of the text before the caret. Its group is the query. */
  readonly pattern: RegExp;
  options(query: string, editor: Editor, lookUp: LookUp): readonly Completion[];
}

const SHOWN = 12;

/** Those that are the query first, then those that start with it, then those that hold it. */
export function matching<T>(all: Iterable<T>, nameOf: (each: T) => string, query: string): T[] {
  const wanted = fold(query);
  const ranks: T[][] = [[], [], []];
  for (const each of all) {
    const name = fold(nameOf(each));
    ranks[name === wanted ? 0 : name.startsWith(wanted) ? 1 : name.includes(wanted) ? 2 : 3]?.push(each);
  }
  return ranks.flat().slice(0, SHOWN);
}
