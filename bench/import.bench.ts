import { inputOf } from '../src/app/core/interchange/files/input';
import { importFiles } from '../src/app/core/interchange/import-files';
import { readMarkdown } from '../src/app/core/markdown/read-markdown';
import { compare, timed } from './measure';
import { prose } from './prose';

const note = (index) =>
  `---\ntags: [a, b]\n---\n\n# Note ${index}\n\n${prose(index, 80)} **bold** [[Note ${index >> 1}]]\n\n- ${prose(index + 1, 10)}\n- [ ] task\n\n${prose(index + 2, 100)}\n`;

async function importing(notes) {
  const files = notes.map((text, index) => inputOf(`Vault/${index % 50}/Note ${index}.md`, new Blob([text])));
  const start = performance.now();
  const { report } = await importFiles(files);
  if (report.pages !== notes.length) throw new Error('Notes are missing.');
  return performance.now() - start;
}

export async function run() {
  const notes = Array.from({ length: 10_000 }, (_, index) => note(index));
  await importing(notes.slice(0, 500));
  const [few, many] = [await importing(notes.slice(0, 1000)), await importing(notes)];
  compare('10,000 notes to 1,000', many, few, { atMost: 12 });
  compare(
    '10,000 notes to parsing their Markdown',
    many,
    timed(() => notes.forEach((text) => readMarkdown(text))),
    { atMost: 3 },
  );
}
