import { filter, firstValueFrom } from 'rxjs';
import { randomId } from '../src/app/core/bytes/ids';
import { PeerJsTransport } from '../src/app/core/links/peerjs/peerjs-transport';
import { MemoryNetwork } from '../src/app/core/links/testing/memory-network';
import { TestDevice } from '../src/app/core/testing/test-device';
import { until } from '../src/app/core/testing/until';
import { parseAttachmentUrl } from '../src/app/core/text/model/attachment-url';
import { compare, limit, median } from './measure';
import { addPages } from './notebooks';
import { rawChannels } from './raw-channels';

const FILE_BYTES = 200e6;
const pair = (network) => Promise.all([0, 1].map(() => new TestDevice(network, randomId()).start()));
const confirmed = ({ workspace }, { notebook }) =>
  firstValueFrom(workspace.copies.watch(notebook).pipe(filter(({ length }) => length)));

async function reconciling() {
  const network = new MemoryNetwork();
  const [owner, guest] = await pair(network);
  const page = await owner.createNotebook();
  await addPages(owner, page, 10_000, (index) => `Page ${index}`);
  await guest.join(owner, page);
  await confirmed(owner, page);
  network.cut(owner.id, guest.id);
  await owner.append(page, 'changed');
  network.pipes.length = 0;
  network.heal();
  await confirmed(owner, page);
  if ((await guest.text(page)) !== 'changed') throw new Error('The change did not arrive.');
  const bytes = network.pipes.flatMap(({ ends }) => ends).reduce((sum, end) => sum + end.sentBytes, 0);
  limit('one changed page of 10,000, both ways with the handshake', bytes / 1000, 50, 'KB');
  [owner, guest].forEach(({ workspace }) => workspace.close());
}

async function rawRate() {
  const [near, far, close] = await rawChannels();
  const frame = new Uint8Array(16_000);
  let [sent, received] = [0, 0];
  const start = performance.now();
  await new Promise((resolve) => {
    far.onmessage = ({ data }) => (received += data.byteLength) >= FILE_BYTES && resolve();
    near.bufferedAmountLowThreshold = 1e6;
    near.onbufferedamountlow = () => {
      for (; sent < FILE_BYTES && near.bufferedAmount < 2e6; sent += frame.length) near.send(frame);
    };
    near.onbufferedamountlow();
  });
  close();
  return FILE_BYTES / 1000 / (performance.now() - start);
}

async function transferring() {
  const signalling = new URL('/signal/', window.twinleafServer);
  const [owner, guest] = await pair({
    transportFor: (id) => new PeerJsTransport(id, async () => ({ signalling, iceServers: [] })),
  });
  const page = await owner.createNotebook();
  await guest.join(owner, page);
  const raw = await rawRate();
  const file = new Uint8Array(FILE_BYTES).map((_, index) => index * 31 + (index >> 16));
  const { hash } = parseAttachmentUrl(
    await owner.workspace.attachments.add(page.notebook, new Blob([file]), 'file.bin'),
  );
  const start = performance.now();
  const arrival = firstValueFrom(guest.workspace.bus.on('blob')).then(() => performance.now());
  const delays = [];
  while (!(await guest.workspace.attachments.get(page.notebook, hash))) {
    const typed = performance.now();
    await Promise.all([
      firstValueFrom(
        guest.workspace.bus.on('change').pipe(filter(({ document }) => document.document === page.document)),
      ),
      owner.append(page, 'x'),
    ]);
    delays.push(performance.now() - typed);
    await until(() => performance.now() > typed + 500);
  }
  compare(
    'a 200 MB attachment until it is verified, to a raw data channel',
    FILE_BYTES / 1000 / ((await arrival) - start),
    raw,
    { atLeast: 0.7, unit: 'MB/s' },
  );
  console.info(
    `  a keystroke meanwhile takes ${median(delays).toFixed(0)} ms to arrive (median of ${delays.length})`,
  );
  [owner, guest].forEach(({ workspace }) => workspace.close());
}

export async function run() {
  await transferring();
  await reconciling();
}
