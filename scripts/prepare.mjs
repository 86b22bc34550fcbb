// npm runs this before it packs, and when it installs from a git address. In the second case the packages are there.
import { existsSync } from 'node:fs';
import { build } from './steps/build.mjs';
import { install } from './steps/install.mjs';
import { ng } from './steps/run.mjs';

if (!existsSync(ng)) await install();
await build();
