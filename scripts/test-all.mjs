// `--rest` leaves out what `npm test` runs. `--data DIR` names the public data sets, which must then be there.
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { ensureTestBrowsers } from './steps/browser.mjs';
import { install } from './steps/install.mjs';
import { PREPARATIONS, useData } from './steps/projects.mjs';
import { root } from './steps/run.mjs';
import { finish, runProjects, runQuickTests } from './steps/suites.mjs';

const { rest, data } = parseArgs({ options: { rest: { type: 'boolean' }, data: { type: 'string' } } }).values;
const folder = data ? resolve(process.env['INIT_CWD'] ?? '.', data) : resolve(root, '../shared/data');
const hasData = useData(folder);
if (data && !hasData) {
  console.error(`“${folder}” does not hold the data sets, such as commonmark/ and markdown-vault/.`);
  process.exit(2);
}

await install();
await ensureTestBrowsers();
for (const prepare of Object.values(PREPARATIONS)) await prepare();
const quick = rest ? [] : await runQuickTests();
const others = await runProjects('rest', [
  'e2e',
  ...(hasData ? ['corpora'] : []),
  ...Object.keys(PREPARATIONS),
]);
if (!hasData) console.log('The corpora were not run: name their data sets with --data DIR.');
finish(...quick, others);
