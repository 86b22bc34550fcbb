// Runs the project that is named first. The other arguments go to Playwright, except the corpora's folder.
import { resolve } from 'node:path';
import { ensureTestBrowsers } from './steps/browser.mjs';
import { install } from './steps/install.mjs';
import { PREPARATIONS, useData } from './steps/projects.mjs';
import { finish, runProjects } from './steps/suites.mjs';

const [project = '', ...more] = process.argv.slice(2);
if (project === 'corpora' && !useData(resolve(process.env['INIT_CWD'] ?? '.', more.shift() ?? ''))) {
  console.error(
    'Usage: npm run test:corpora -- DIR, where DIR holds commonmark/, markdown-vault/ and the other data sets.',
  );
  process.exit(2);
}
await install();
await ensureTestBrowsers();
await PREPARATIONS[project]?.();
finish(await runProjects(project, project === 'e2e' ? ['journeys', project] : [project], more));
