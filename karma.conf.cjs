const { once } = require('node:events');
const { mkdirSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { Worker } = require('node:worker_threads');
const flags = require('./scripts/chromium-flags.json');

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
    const folder = join(__dirname, 'test-results');
    mkdirSync(folder, { recursive: true });
    writeFileSync(
      join(folder, 'unit.json'),
      JSON.stringify({ stats: { expected: success, unexpected: failed } }),
    );
  };
}

module.exports = (config) =>
  config.set({
    frameworks: ['jasmine', 'signalling'],
    plugins: [
      require('karma-jasmine'),
      require('karma-chrome-launcher'),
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
