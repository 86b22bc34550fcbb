import type { Node } from 'prosemirror-model';
import { tableOf } from '../../core/html/read-table';
import { nodes, schema } from '../../core/text/model/schema';
import type { Notices, Progress } from '../../widgets/notices';
import { markdown } from './engines';
import { languageOf } from './pasted-code';

const MARKDOWN =
  /^ {0,3}(?:#{1,6} |[-*+] |\d+[.)] |> ?\S|```|~~~|\$\$|%%|\|.*\||---$|\*?\[.+\]: |<!--)|\*\*\S|\]\(|\[\[|`[^`\n]+`|==\S|~~\S|\{[+>-]{2}|\s\*\w[^*\n]*\*|\$[^\s\d$][^$\n]*\$/m;
const WITHOUT_PAUSE_MS = 200;

export function plainLines(text: string): Node[] {
  return text.split(/\n+/).map((line) => nodes.paragraph.create(null, line ? schema.text(line) : null));
}

/** Items that were copied from deep in a list, or that have a word processor's bullets, as Markdown. */
function asList(text: string): string {
  const indentation = /^\n*([ \t]*)(?:[-*+•]|\d+[.)])[ \t]/.exec(text)?.[1];
  if (indentation === undefined) return text;
  return text
    .replace(new RegExp(`^[ \\t]{0,${indentation.length}}`, 'gm'), '')
    .replace(/^([ \t]*)•[ \t]/gm, '$1- ');
}

/** Code, cells from a spreadsheet, Markdown, or else a paragraph for each line. Null if the user cancelled. */
export async function blocksOfText(
  text: string,
  notices: Notices,
  named?: string,
): Promise<readonly Node[] | null> {
  const language = text.trim() ? languageOf(text, named) : null;
  if (language !== null)
    return text.includes('\n')
      ? [nodes.code_block.create({ language }, schema.text(text.replace(/\n$/, '')))]
      : plainLines(text);
  text = asList(text);
  const rows = text.includes('\t')
    ? text
        .replace(/\n$/, '')
        .split('\n')
        .map((line) => line.split('\t'))
    : [];
  if (
    rows.length > 1 &&
    rows[0]?.some(Boolean) &&
    rows.some(([first]) => first) &&
    rows.every((row) => row.length === rows[0]?.length && row.length > 1)
  ) {
    return [tableOf(rows.map((row) => row.map((cell) => (cell ? [schema.text(cell)] : []))))];
  }
  if (!MARKDOWN.test(text)) return plainLines(text);

  const { readInSteps, documentOf } = await markdown();
  const steps = readInSteps(text);
  let progress: Progress | undefined;
  try {
    for (let since = performance.now(); !progress?.cancelled;) {
      const step = steps.next();
      if (step.done) return documentOf(step.value).children;
      if (performance.now() - since < WITHOUT_PAUSE_MS) continue;
      (progress ??= notices.progress('Pasting')).show(step.value);
      await new Promise((resolve) => setTimeout(resolve));
      since = performance.now();
    }
    return null;
  } finally {
    progress?.end();
  }
}
