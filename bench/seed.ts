import { addPages } from './notebooks';
import { prose } from './prose';
import { seeded } from './real-app';

/** Fills the app's database with pages of about 500 words, and gives their routes. */
export function seed(count) {
  return seeded(async (device) => {
    const first = await device.createNotebook();
    const pages = await addPages(device, first, count, (index) =>
      [0, 1, 2, 3, 4].map((line) => prose(index * 5 + line, 100)).join('\n'),
    );
    return pages.map(({ notebook, document }) => `/n/${notebook}/${document}`);
  });
}
