import { spawn, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const ng = join(root, 'node_modules/@angular/cli/bin/ng.js');
export const playwright = join(root, 'node_modules/@playwright/test/cli.js');
export const cli = join(root, 'dist/cli.mjs');

/**
 * Runs a program to its end, and tells whether it succeeded.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {boolean}
 */
export function succeeds(command, args, options) {
  const shell = process.platform === 'win32' && command === 'npm';
  return spawnSync(command, args, { cwd: root, stdio: 'inherit', shell, ...options }).status === 0;
}

/**
 * Like `succeeds`, but a failure ends this script.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {void}
 */
export function must(command, args, options) {
  if (succeeds(command, args, options)) return;
  console.error(`Failed: ${command} ${args.join(' ')}`);
  process.exit(1);
}

/**
 * Starts a Node script that lives exactly as long as this one.
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptions} [options]
 * @returns {import('node:child_process').ChildProcess}
 */
export function keepRunning(args, options) {
  const child = spawn(process.execPath, args, { stdio: 'inherit', ...options });
  process.on('exit', () => child.kill());
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => child.kill());
  return child.on('exit', (code) => process.exit(code ?? 0));
}
