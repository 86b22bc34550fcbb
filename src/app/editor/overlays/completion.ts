import type { TagCount } from '../../core/search/lookups';
import type { IconName } from '../../widgets/icons';
import type { Editor } from '../view/editor';

export interface Completion {
  readonly label: string;
  readonly icon: IconName;
  readonly hint?: string;
  /** Called after what was typed to ask for it has been deleted. */
  apply(editor: Editor): void;
}

export interface CompletionSource {
  readonly label: string;
  /** Matches the end of the text before the caret. Its group is the query. */
  readonly pattern: RegExp;
  /** Asking for `tags` starts to look them up, and the options are asked for again once they are there. */
  options(query: string, editor: Editor, tags: () => readonly TagCount[]): readonly Completion[];
}
