import { openDB } from 'idb';
import * as Y from 'yjs';
import { Device } from '../../../src/app/core/identity/device';
import { decodePacket, withBytes } from '../../../src/app/core/links/packets';
import { Keyring } from '../../../src/app/core/servers/keyring';
import { ServerSocket } from '../../../src/app/core/servers/server-socket';

function documentsOf(rows) {
  const documents = new Map();
  for (const { path, bytes } of rows)
    Y.applyUpdate(documents.get(path) ?? documents.set(path, new Y.Doc()).get(path), bytes);
  return documents;
}

/** Read with none of the product's code. */
async function copyOn({ name }, notebook) {
  const database = await openDB(name);
  const range = IDBKeyRange.bound(`${notebook}/`, `${notebook}/\uffff`);
  const [rows, files] = await Promise.all([
    database.getAllFromIndex('changes', 'path', range),
    database.getAllKeys('blobs', range),
  ]);
  database.close();
  return { documents: documentsOf(rows), has: async (hash) => files.includes(`${notebook}/${hash}`) };
}

/** Read from the server as a new device would. Null if it has none. */
async function copyIn({ address, account }, member, notebook, look) {
  const socket = new ServerSocket(address, account.token);
  await socket.opened;
  try {
    if (!(await socket.ask('list', {})).notebooks.some((each) => each.notebook === notebook && each.kept))
      return await look(null);
    const keyring = new Keyring(
      notebook,
      member.workspace.membership,
      await Device.from(account.signing),
      account.box,
    );
    await keyring.update(await socket.ask('open', { notebook, grants: [] }));
    const rows = [];
    for (let [after, more] = [0, true]; more;) {
      const reply = await socket.ask('read', { notebook, after });
      for (const { slot, bytes } of withBytes(reply.entries, reply.bytes).filter(({ size }) => size)) {
        if (keyring.isLost(bytes)) continue;
        const { fields, bytes: updates } = decodePacket(await keyring.open(slot, bytes));
        const path = `${notebook}/${fields.branch}/${fields.document}`;
        rows.push(
          ...withBytes(fields.updates, updates).map((update) => ({ path, bytes: update.bytes.slice() })),
        );
      }
      [after, more] = [reply.entries.at(-1)?.seq, reply.more];
    }
    const has = async (hash) =>
      !(await socket.ask('lacking', { notebook, names: [await keyring.nameOf(`${hash} 0`)] })).names.length;
    return await look({ documents: documentsOf(rows), has });
  } finally {
    socket.close();
  }
}

/** The first thing of one copy that another lacks. */
async function lackIn(other, own, notebook, ledger) {
  if (!other) return 'has no copy';
  for (const [path, doc] of own.documents) {
    const [theirs, ours] = [other.documents.get(path) ?? new Y.Doc(), Y.snapshot(doc)];
    const behind = [...ours.sv].some(([client, clock]) => Y.getState(theirs.store, client) < clock);
    const deletions = Y.snapshot(theirs).ds;
    if (behind || !Y.equalDeleteSets(deletions, Y.mergeDeleteSets([Y.snapshot(theirs).ds, ours.ds])))
      return `lacks changes to ${path.split('/')[2]}`;
  }
  for (const [hash, { name }] of own.documents.get(`${notebook}/main/outline`)?.getMap('attachments') ?? [])
    if (!ledger.forfeited.has(name) && !(await other.has(hash))) return `lacks the file ${name}`;
  return null;
}

/** The claims of “also on N” that the copies which exist do not bear out. A device that is offline cannot know of a server's losses. */
export async function falseClaims({ members, households, notebooks, ledger, tally }, member) {
  const faults = [];
  const { copies, membership } = member.workspace;
  for (const notebook of notebooks) {
    const claimed = () => copies.of(notebook).filter((peer) => membership.roleOf(notebook, peer));
    const own = claimed().length && (await copyOn(member, notebook));
    for (const peer of own ? claimed() : []) {
      const device = members.find(({ id }) => id === peer);
      const household = households.find(({ account }) => account?.id === peer);
      if (!device && member.offline) continue;
      const look = (other) => lackIn(other, own, notebook, ledger);
      const lack = device
        ? await look(await copyOn(device, notebook))
        : household
          ? await copyIn(household, member, notebook, look).catch(
              (error) => `cannot be read (${error.message})`,
            )
          : 'is deleted';
      tally.claims++;
      if (lack && claimed().includes(peer))
        faults.push(`false count: ${member.label} counts ${device?.label ?? 'an account'}, which ${lack}`);
    }
  }
  return faults;
}
