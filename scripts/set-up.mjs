// Everything that needs a package registry, so that the tests can then run with no network.
import { ensureBrowser } from './steps/browser.mjs';
import { aptInstall, onPath } from './steps/debian.mjs';
import { install } from './steps/install.mjs';

await install();
await ensureBrowser();
if (!onPath(['ip'])) aptInstall(['iproute2']);
