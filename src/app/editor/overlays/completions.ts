import type { IconName } from '../../widgets/icons';
import { keyLabel } from '../../widgets/keys';
import type { Editor } from '../editor';
import { INSERTABLE, STYLES } from '../formats';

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
  options(query: string, editor: Editor): readonly Completion[];
}

const blocks: CompletionSource = {
  label: 'Insert',
  pattern: /(?<=^|\s)\/((?:\w+ ?\w*)?)$/,
  options: (query) =>
    [...STYLES, ...INSERTABLE]
      .filter(({ label, also = '' }) => ` ${label} ${also}`.toLowerCase().includes(` ${query.toLowerCase()}`))
      .sort(
        (a, b) =>
          Number(b.label.toLowerCase().startsWith(query)) - Number(a.label.toLowerCase().startsWith(query)),
      )
      .map(({ label, icon, key, run }) => ({
        label,
        icon,
        hint: key && keyLabel(key),
        apply: (editor) => editor.run(run),
      })),
};

export const COMPLETION_SOURCES: readonly CompletionSource[] = [blocks];
