import { join } from 'node:path';
import { RELEASES as BUILT } from '../../scripts/steps/releases.mjs';
import { CLI, commandOf, serverOf } from '../support/servers';

const buildOf = (name, cli) => ({ name, run: commandOf(cli), serve: serverOf(cli) });

export const CURRENT = buildOf('this build', CLI);
export const RELEASES = BUILT.map(({ name, folder }) => ({
  ...buildOf(name, join(folder, 'dist/cli.mjs')),
  folder,
}));
