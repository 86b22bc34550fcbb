import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, constants } from 'node:zlib';
import { addServiceWorker, firstScripts } from './offline.mjs';
import { cli, must, ng, root } from './run.mjs';
import { ifStale } from './stamp.mjs';

const INPUTS = [
  'src',
  'public',
  'angular.json',
  'package-lock.json',
  'tsconfig.json',
  'tsconfig.app.json',
  'scripts/steps/build.mjs',
  'scripts/steps/offline.mjs',
];

/**
 * Builds the site and the command line, unless they are up to date.
 * @returns {Promise<void>}
 */
export function build() {
  const inputs = INPUTS.map((path) => join(root, path));
  return ifStale(join(root, 'dist/.built'), inputs, async () => {
    // Not all of `dist`, as Angular would: the specs may be running from there.
    for (const name of ['.built', 'browser'])
      rmSync(join(root, 'dist', name), { recursive: true, force: true });
    must(process.execPath, [ng, 'build', '--no-progress']);
    await addServiceWorker(join(root, 'dist/browser'), firstScripts(join(root, 'dist')));
    await buildCli();
    compress(join(root, 'dist/browser'));
  });
}

/**
 * Puts a Brotli copy beside each script, style sheet and pack, for `twinleaf serve` to send.
 * @param {string} site
 * @returns {void}
 */
function compress(site) {
  const params = { [constants.BROTLI_PARAM_QUALITY]: 6 };
  for (const name of readdirSync(site).filter((each) => /-[A-Z0-9]{8}\.(js|css|json)$/.test(each))) {
    writeFileSync(join(site, `${name}.br`), brotliCompressSync(readFileSync(join(site, name)), { params }));
  }
}

/** @returns {Promise<void>} */
export async function buildCli() {
  const esbuild = await import('esbuild');
  await esbuild.build({
    entryPoints: [join(root, 'src/cli/main.ts')],
    outfile: cli,
    bundle: true,
    // The server's packages are installed with it. Those that the app uses too are bundled.
    external: Object.keys(JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).dependencies),
    platform: 'node',
    target: 'node20.19',
    format: 'esm',
    banner: {
      js: "#!/usr/bin/env node\nimport { createRequire as requireFrom } from 'node:module';\nconst require = requireFrom(import.meta.url);",
    },
  });
  chmodSync(cli, 0o755);
}
