import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import chrome from 'karma-chrome-launcher';
import jasmine from 'karma-jasmine';
import flags from './scripts/chromium-flags.json' with { type: 'json' };

/** A stock PeerServer for the transport's contract suite, which finds its address in `__karma__.config`. */
async function signalling(config) {
  // In a thread that does not keep Karma alive, because a PeerServer's timers cannot be stopped.
  const thread = new Worker(
    `const options = { host: '127.0.0.1', port: 0, expire_timeout: 500, cleanup_out_msgs: 100 };
     require('peer').PeerServer(options, (server) => require('node:worker_threads').parentPort.postMessage(server.address()));`,
    { eval: true },
  );
  const [{ port }] = await once(thread, 'message');
  thread.unref();
  config.client.signalling = `http://127.0.0.1:${port}/`;
}
signalling.$inject = ['config'];

/** The counts that `npm test` adds up, in the shape of Playwright's. */
function Counts() {
  this.onRunComplete = (_browsers, { success, failed }) => {
    const folder = new URL('test-results/', import.meta.url);
    mkdirSync(folder, { recursive: true });
    writeFileSync(
      new URL('unit.json', folder),
      JSON.stringify({ stats: { expected: success, unexpected: failed } }),
    );
  };
}

export default (config) =>
  config.set({
    frameworks: ['jasmine', 'signalling'],
    plugins: [
      jasmine,
      chrome,
      { 'framework:signalling': ['factory', signalling], 'reporter:counts': ['type', Counts] },
    ],
    reporters: ['dots', 'counts'],
    listenAddress: '127.0.0.1',
    hostname: '127.0.0.1',
    client: { jasmine: { seed: '1', timeoutInterval: 60_000, failSpecWithNoExpectations: true } },
    browserConsoleLogOptions: { level: 'error', terminal: true },
    browserNoActivityTimeout: 180_000,
    browserDisconnectTimeout: 60_000,
    pingTimeout: 120_000,
    browsers: ['Chromium'],
    customLaunchers: {
      Chromium: {
        base: 'ChromeHeadless',
        flags: [
          ...flags,
          '--use-fake-ui-for-media-stream',
          ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
        ],
      },
    },
  });
