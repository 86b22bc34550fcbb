import { keyLabel } from '../../widgets/keys';
import { INSERTABLE, STYLES } from '../input/formats';
import type { CompletionSource } from './completion';
import { pageCompletions, partCompletions } from './link-completions';
import { emojiCompletions, tagCompletions } from './word-completions';

const blocks: CompletionSource = {
  label: 'Insert',
  pattern: /(?<=^|\s)\/((?:\w+ ?\w*)?)$/,
  options: (query, { view }) =>
    [...STYLES, ...INSERTABLE]
      .filter(({ label, also = '' }) => ` ${label} ${also}`.toLowerCase().includes(` ${query.toLowerCase()}`))
      .sort(
        (a, b) =>
          Number(b.label.toLowerCase().startsWith(query)) - Number(a.label.toLowerCase().startsWith(query)),
      )
      .map(({ label, icon, key, run }) => ({
        label,
        icon,
        // After words, a slash alone may be punctuation.
        loose: !query && view.state.selection.$from.parentOffset > 1,
        hint: key && keyLabel(key),
        apply: (editor) => editor.run(run),
      })),
};

export const COMPLETION_SOURCES: readonly CompletionSource[] = [
  pageCompletions,
  partCompletions,
  tagCompletions,
  emojiCompletions,
  blocks,
];
