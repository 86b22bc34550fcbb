import type { SheetEdit } from '../../core/canvas/sheet-edits';
import type { Bundle } from '../../core/interchange/bundle/bundle';
import { Draft, type Content, type DraftNode } from '../../core/interchange/bundle/draft';
import { boxEdit, pathEdit } from '../../core/interchange/read/sheet-parts';
import { readMarkdown } from '../../core/markdown/read-markdown';

const START = `This is a **block page**. Type Markdown and it takes shape, or type / for tables, formulas and more.

- [x] Open a notebook
- [ ] Draw on the [[Garden plan]], which is a **canvas**
- [ ] Press Ctrl or ⌘ and K, and search for “beans”
- [ ] Press **Share**, and write with someone

> [!tip] It is all yours
> These notes are in this browser and work offline. Change anything, or put the notebook in the trash.

## Pages as a table

Each row is a page with the tag #job. Change a value here, and its page changes.

\`\`\`pages
from: "#job"
columns: [status:choice]
sort: hours
\`\`\`
`;

const job = (status: string, hours: number, text: string): string =>
  `---\ntags: [job]\nstatus: ${status}\nhours: ${hours}\n---\n\n${text}`;
const blocksOf = (markdown: string): ReturnType<typeof readMarkdown>['children'] =>
  readMarkdown(markdown).children;

function gardenPlan(): SheetEdit[] {
  const bed = (x: number): SheetEdit =>
    pathEdit(
      [
        [0, 0],
        [220, 0],
        [220, 170],
        [0, 170],
        [0, 0],
      ].map(([dx = 0, dy = 0]) => ({ x: x + dx, y: 150 + dy })),
      { colour: 'orange' },
    );
  const row = (y: number): SheetEdit =>
    pathEdit(
      Array.from({ length: 60 }, (_, step) => ({
        x: 65 + 2.8 * step + 9 * Math.cos(step),
        y: y + 10 * Math.sin(step),
      })),
      { nib: 'pen', colour: 'green', width: 3 },
    );
  return [
    boxEdit(
      { x: 30, y: 24, width: 330 },
      blocksOf('Click anywhere to write. Pick the **pen** to draw, or drop a PDF here.'),
    ),
    bed(40),
    bed(290),
    row(245),
    row(285),
    boxEdit({ x: 48, y: 158, width: 200 }, blocksOf('[[Sow the beans]]')),
    boxEdit({ x: 298, y: 158, width: 200 }, blocksOf('**Sunny bed**\n\n- tomatoes\n- basil')),
  ];
}

export async function sampleNotebook(): Promise<Bundle> {
  const draft = new Draft('Sample notebook');
  const add = (section: DraftNode, title: string, content: Content): unknown =>
    draft.addPage(section, title, {
      where: title,
      read: async () => content,
      original: async () => ({ name: title, bytes: new Uint8Array() }),
    });
  const [tour, jobs] = [draft.addSection(null, 'Tour'), draft.addSection(null, 'Jobs')];
  add(tour, 'Start here', { blocks: blocksOf(START) });
  add(tour, 'Garden plan', { edits: gardenPlan() });
  add(jobs, 'Sow the beans', {
    blocks: blocksOf(
      job('open', 1, 'Two rows, as the [[Garden plan]] shows. That takes $2 \\times 12$ seeds.'),
    ),
  });
  add(jobs, 'Mend the fence', { blocks: blocksOf(job('done', 3, 'The gate still sticks after rain.')) });
  return (
    await draft.finish(
      () => undefined,
      async () => undefined,
    )
  ).bundles[0] as Bundle;
}
