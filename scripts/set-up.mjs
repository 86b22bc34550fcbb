// Everything that needs a package registry, so that the tests can then run with no network.
import { ensureTestBrowsers } from './steps/browser.mjs';
import { aptInstall, onPath } from './steps/debian.mjs';
import { install } from './steps/install.mjs';
import { installReleases } from './steps/releases.mjs';

await install();
await installReleases();
await ensureTestBrowsers();
const packages = {
  ip: 'iproute2',
  turnserver: 'coturn',
  'firefox-esr': 'firefox-esr',
  WebKitWebDriver: 'webkit2gtk-driver',
  Xvfb: 'xvfb',
  pg_ctlcluster: 'postgresql',
  'nats-server': 'nats-server',
  openssl: 'openssl',
};
const missing = Object.entries(packages).flatMap(([program, name]) => (onPath([program]) ? [] : name));
if (missing.length) aptInstall(missing);
