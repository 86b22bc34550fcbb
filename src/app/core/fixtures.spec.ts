import { openDB } from 'idb';
import * as Y from 'yjs';
import database from '../../../tests/fixtures/database-1.json';
import document2 from '../../../tests/fixtures/document-2.json';
import protocol from '../../../tests/fixtures/protocol-1.json';
import { fromBase64 } from './bytes/base64';
import { randomId } from './bytes/ids';
import { Reassembler } from './links/frames';
import { decodeMessage } from './links/messages';
import { writeMarkdown } from './markdown/write-markdown';
import { textOf } from './notebook/block-page';
import { documentKey } from './storage/document-key';
import { metaOf, readinessOf } from './storage/document-schema';
import { useDevices } from './testing/test-device';
import { readTokens } from './text/flat/stored-text';
import { project } from './text/projection/project';

/** Makes the database as its own version made it, so that opening it runs every later migration. */
async function restore({ version, stores }) {
  const name = `fixture-${randomId()}`;
  const connection = await openDB(name, version, {
    upgrade: (fresh) => {
      for (const { name, keyPath, autoIncrement, indexes, rows } of stores) {
        const store = fresh.createObjectStore(name, { keyPath, autoIncrement });
        indexes.forEach((index) => store.createIndex(index, index));
        for (const { key, value } of rows) {
          store.put(
            value.bytes ? { ...value, bytes: fromBase64(value.bytes) } : value,
            keyPath ? undefined : key,
          );
        }
      }
    },
  });
  connection.close();
  return name;
}

describe('what version 1 wrote', () => {
  const device = useDevices();

  it('opens as a database, with its notebook, pages, settings and members', async () => {
    const { workspace, outline, problems } = await device(await restore(database));
    const [{ id, name }] = workspace.library.active();
    const pages = await outline(id);
    expect([name, ...Array.from(pages.tree.walk(), ({ node }) => pages.titleOf(node.id))]).toEqual([
      'Allotment',
      'Notes',
      'Spring planting',
      'Seed order',
    ]);
    const text = await workspace.log.read(documentKey(id, pages.tree.firstPage().id), (doc) =>
      project(readTokens(textOf(doc))),
    );
    expect(text.toString()).toBe(
      'doc(paragraph("What goes where this year, and ", bold("who does what"), ". The soil test is on ", link("the council site"), " now."), ' +
        'heading("Beds"), bullet_list(item(paragraph("North bed: broad beans, then leeks"), bullet_list(item(paragraph("sow in ", italic("late February"))))), ' +
        'item(paragraph("South bed: tomatoes"))), quote(paragraph("Never plant potatoes twice in one bed.")), paragraph)',
    );
    expect(workspace.settings.values.name).toBe('Laptop');
    expect(workspace.membership.membersOf(id).map(({ role }) => role)).toEqual(['owner', 'editor']);
    expect(problems).toEqual([]);
  });

  it('is understood as messages, and its grants verify', async () => {
    const reassembler = new Reassembler(Infinity);
    const messages = protocol.frames.map((frame) => decodeMessage(reassembler.push(fromBase64(frame))));
    expect(messages.map(({ type }) => type)).toEqual(protocol.types);
    const { notebook, grants } = messages.find(({ type }) => type === 'welcome');
    const { membership } = (await device()).workspace;
    await membership.accept(notebook, grants);
    expect(membership.roleOf(notebook, grants[0].member)).toBe('editor');
  });
});

describe('a document of version 2', () => {
  it('opens with its changed marks, its moved block and its tick', () => {
    const page = new Y.Doc();
    Y.applyUpdate(page, fromBase64(document2.state));
    expect([metaOf(page).get('schema'), readinessOf(page)]).toEqual([2, 'ready']);
    expect(writeMarkdown(project(readTokens(textOf(page))))).toBe(document2.markdown);
  });
});
