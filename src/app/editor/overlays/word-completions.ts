import { catchError, from, of } from 'rxjs';
import { fold } from '../../core/search/words';
import { matching, type CompletionSource } from './completion';

export const tagCompletions: CompletionSource = {
  label: 'Tags',
  pattern: /(?<=^|[\s(])#([\p{L}\p{M}\p{N}_/-]+)$/u,
  options: (query, { context: { workspace, key } }, lookUp) => {
    const tags = lookUp('tags', () => workspace.index.watch((index) => index.tags(key.notebook))) ?? [];
    // What is being typed gets into the index too, as a tag of this one page.
    const known = tags.filter(
      ({ name, pages }, at, all) => name !== query || pages > 1 || all[at + 1]?.name.startsWith(`${name}/`),
    );
    const found = matching(
      known.map(({ name }) => name),
      (tag) => tag,
      query,
    );
    // What has been typed whole needs no completing, and Enter then stays Enter.
    return (fold(found[0] ?? '') === fold(query) ? [] : found).map((label) => ({
      label,
      icon: 'tag',
      loose: !fold(label).startsWith(fold(query)),
      apply: ({ view }) => view.dispatch(view.state.tr.insertText(`#${label} `)),
    }));
  },
};

export const emojiCompletions: CompletionSource = {
  label: 'Emoji',
  pattern: /(?<=^|[\s(]):([a-z+][a-z\d_-]+):?$/,
  options: (query, _editor, lookUp) => {
    // Without the list, what was typed merely stays.
    const all =
      lookUp('emoji', () =>
        from(import('gemoji').then(({ gemoji }) => gemoji)).pipe(catchError(() => of([]))),
      ) ?? [];
    const named = all.flatMap(({ emoji, names }) => names.map((name) => ({ emoji, name })));
    const tagged = all
      .filter(({ tags }) => tags.includes(query))
      .map(({ emoji, names: [name = ''] }) => ({ emoji, name }));
    const found = [...matching(named, ({ name }) => name, query), ...tagged];
    return found
      .filter(({ emoji }, at) => found.findIndex((each) => each.emoji === emoji) === at)
      .map(({ emoji, name }) => ({
        label: `${emoji} ${name}`,
        loose: query.length < 3 || !name.startsWith(query),
        apply: ({ view }) => view.dispatch(view.state.tr.insertText(emoji)),
      }));
  },
};
