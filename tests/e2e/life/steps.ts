import * as prng from 'lib0/prng';
import { randomId } from '../../../src/app/core/bytes/ids';
import { dayOf } from '../../../src/app/core/notebook/fixed-nodes';
import { falseClaims } from './copies';
import { presentOn, wordsOn } from './reach';
import { eventually, sleep, TIGHT_BYTES } from './world';

const INK = { nib: 'pen', colour: 'red', fill: '', width: 2, points: [{ x: 0, y: 0, pressure: 1 }] };
/** A word and the space after it. */
const WORD_LENGTH = 11;

/** What one user can do next, each with how often. A step gives false if there is nothing to do it to. */
export async function stepsFor(life, member, notebook) {
  const { random, ledger, page: browser, network, members, households, notebooks } = life;
  const { workspace } = member;
  const { tree } = await member.outline(notebook);
  const scope = { notebook, branch: 'main' };
  const pick = (items) => (items.length ? prng.oneOf(random, items) : undefined);
  const shown = tree.all().filter(({ id }) => !tree.isInTrash(id));
  const under = (root) => tree.all().filter(({ id }) => tree.pathTo(id).some((each) => each.id === root));
  const heldIn = (ids) => ids.flatMap((id) => [...(member.held.get(`${notebook}/${id}`) ?? [])]);
  const section = () => pick(shown.filter(({ kind }) => kind === 'section'))?.id;
  const household = households.find((each) => each.members.includes(member));

  /** A page in the trash can be written in too. */
  const onPage = async (kind, work, nodes = prng.int32(random, 0, 5) ? shown : tree.all()) => {
    const node = pick(nodes.filter((each) => each.kind === kind));
    let done = false;
    if (!node) return false;
    life.note(node.id);
    await workspace.documents.use({ ...scope, document: node.id }, async ({ doc, key }) => {
      if (doc.getMap('meta').has('schema')) done = (await work(doc, key)) ?? true;
    });
    return done;
  };
  const edit = (document, operations) =>
    member.dispatch({
      type: 'text.edit',
      document,
      text: 'text',
      edit: { operations, markers: [] },
      typing: true,
    });
  const write = (act) => {
    const word = ledger.newWord();
    life.note(word);
    act(word);
    member.unsaved.push(word);
  };
  const typeIn = (doc, key) =>
    write((word) =>
      edit(key, [
        { retain: doc.getText('text').length },
        { insert: { kind: 'text', text: `${word} `, formats: {} }, formats: {} },
      ]),
    );
  const remove = (doc, key, most) => {
    const [text, before] = [doc.getText('text'), wordsOn(doc)];
    const count = Math.min(text.length - 1, most);
    if (count < WORD_LENGTH) return false;
    edit(key, [{ retain: text.length - count }, { delete: count }]);
    ledger.delete(before.filter((word) => !wordsOn(doc).includes(word)));
  };
  const create = (kind, parent) => {
    const node = randomId();
    life.note(`${node} in ${parent}`);
    member.dispatch({
      type: 'node.create',
      notebook,
      node,
      kind,
      title: kind,
      to: { parent, index: Infinity },
    });
  };
  const trash = ({ id }) => {
    life.note(id);
    for (const each of under(id)) ledger.trashed.add(each.id);
    member.dispatch({ type: 'node.trash', notebook, node: id });
  };
  const erase = async ({ id }) => {
    life.note(id);
    // Pages may have come into it since the tree was read.
    const emptied = under(id).map((each) => each.id);
    const watching = workspace.bus
      .on('change')
      .subscribe(({ document, origin }) => origin.kind === 'local' && emptied.push(document.document));
    member.dispatch({ type: 'history.erase', ...scope, node: id });
    await member.rest();
    watching.unsubscribe();
    ledger.forfeit(heldIn(emptied.filter((each) => each !== 'outline')));
  };
  const withNode = (nodes, act) => (nodes.length ? act(pick(nodes)) : false);

  return {
    type: [22, () => onPage('page', typeIn)],
    draw: [
      6,
      () =>
        onPage('canvas', (_doc, document) =>
          write((id) =>
            member.dispatch({ type: 'sheet.edit', document, edits: [{ do: 'draw', id, ink: INK }] }),
          ),
        ),
    ],
    'type at length': [
      0.4,
      () =>
        onPage('page', (doc, key) => {
          typeIn(doc, key);
          // Enough keys for the log to be compacted.
          for (let count = 0; count < 300; count++)
            member.dispatch({
              type: 'sheet.edit',
              document: key,
              edits: [{ do: 'paper', paper: 'plain' }],
              undo: 'never',
            });
        }),
    ],
    'select all and delete': [3, () => onPage('page', (doc, key) => remove(doc, key, Infinity))],
    'cut two words': [
      2,
      () =>
        onPage(
          'page',
          (doc, key) =>
            !doc
              .getText('text')
              .toDelta()
              .slice(1)
              .some(({ insert }) => typeof insert !== 'string') && remove(doc, key, 2 * WORD_LENGTH),
        ),
    ],
    'rub out': [
      1,
      () =>
        onPage('canvas', (doc, document) => {
          ledger.delete(wordsOn(doc));
          member.dispatch({ type: 'sheet.edit', document, edits: [{ do: 'remove', ids: wordsOn(doc) }] });
        }),
    ],
    attach: [
      3,
      async () => {
        const word = ledger.newWord();
        const bytes = word.padEnd(prng.bool(random) ? 100 : 2 * TIGHT_BYTES);
        life.note(`${word}, ${bytes.length} bytes`);
        // A file that is refused was never called saved.
        const url = await workspace.attachments.add(notebook, new Blob([bytes]), word).catch(() => null);
        if (!url) return;
        ledger.files.set(word, { notebook, hash: url.slice(11, 75) });
        member.unsaved.push(word);
      },
    ],
    'delete a file': [
      1,
      async () =>
        withNode([...(await workspace.attachments.listed(notebook))], async ([hash, { name }]) => {
          life.note(name);
          member.dispatch({ type: 'attachment.delete', notebook, hash });
          // Even unseen, since a server may hold its only copy.
          ledger.forfeit([name]);
        }),
    ],
    'add a page': [
      5,
      () =>
        withNode(
          shown.filter(({ kind }) => kind !== 'canvas'),
          ({ id }) => create(prng.int32(random, 0, 3) ? 'page' : 'canvas', id),
        ),
    ],
    'add a section': [2, () => create('section', prng.bool(random) ? null : (section() ?? null))],
    today: [
      2,
      async () => {
        const { id: node, title } = dayOf(new Date(Date.now()));
        member.dispatch({ type: 'node.day', notebook, node, title });
        await member.rest();
        const { tree: after } = await member.outline(notebook);
        await onPage(
          'page',
          typeIn,
          after.all().filter(({ id }) => id === node),
        );
      },
    ],
    trash: [2, () => withNode(shown, trash)],
    'take out of the trash': [
      1,
      () =>
        withNode(
          tree.trash(),
          ({ id: node }) => (life.note(node), member.dispatch({ type: 'node.restore', notebook, node })),
        ),
    ],
    'delete forever': [1, () => withNode(tree.trash(), erase)],
    'trash and delete forever': [
      4,
      () => withNode(shown, async (node) => (trash(node), await member.rest(), erase(node))),
    ],
    move: [
      2,
      () =>
        withNode(
          shown.filter(({ kind }) => kind !== 'section'),
          ({ id: node }) => {
            const parent = section() ?? null;
            life.note(`${node} to ${parent}`);
            member.dispatch({ type: 'node.move', notebook, node, to: { parent, index: 0 } });
          },
        ),
    ],
    'move to the other notebook': [
      3,
      async () => {
        const target = notebooks.find((id) => id !== notebook);
        const parent = (await member.outline(target)).tree.childrenOf(null)[0]?.id;
        return (
          !!parent &&
          withNode(shown, ({ id: node }) => {
            const copy = randomId();
            life.note(`${node} as ${copy}`);
            member.dispatch({
              type: 'node.transfer',
              notebook,
              node,
              target,
              copy,
              to: { parent, index: 0 },
            });
          })
        );
      },
    ],
    commit: [1, () => member.dispatch({ type: 'history.commit', ...scope, message: 'Simulated' })],
    'restore a version': [
      2,
      () =>
        withNode(
          shown.filter(({ kind }) => kind !== 'section'),
          async ({ id: page }) =>
            withNode(await (await workspace.history.load()).timelineOf(scope, page), async (version) => {
              life.note(page);
              member.dispatch({ type: 'history.restore', ...scope, tree: version.tree, page });
              await member.rest();
              ledger.delete(heldIn([page]));
            }),
        ),
    ],
    prune: [
      0.7,
      async () => {
        const before = await presentOn(member, [notebook]);
        member.dispatch({ type: 'history.prune', ...scope, before: Infinity, commits: prng.bool(random) });
        await member.rest();
        const after = await presentOn(member, [notebook]);
        const held = [...member.held].flatMap(([path, words]) =>
          path.startsWith(notebook) && !path.endsWith('outline') ? [...words] : [],
        );
        ledger.forfeit(
          held.filter((word) => ledger.deleted.has(word) && !(before.has(word) && after.has(word))),
        );
      },
    ],
    'go offline or online': [
      9,
      () => (
        life.note(member.offline ? 'online' : 'offline'),
        member.dispatch({ type: 'settings.change', values: { offline: !member.offline } })
      ),
    ],
    'close and reopen': [5, () => life.reopen(member)],
    'run out of room, or make some': [
      4,
      () => {
        const room = browser.room.has(member.name) ? undefined : prng.int32(random, 0, 2) ? TIGHT_BYTES : 0;
        life.note(room ?? 'room');
        if (room === undefined) browser.room.delete(member.name);
        else browser.room.set(member.name, room);
      },
    ],
    'lose or find a route': [
      2,
      () => life.direct && (prng.bool(random) ? network.heal() : network.cut(member.id, pick(members).id)),
    ],
    'delete the account, and sign up again': [
      0.7,
      async () => {
        if (!household) return false;
        await household.deleteAccount();
        for (const each of household.members)
          life.faults.push(...(await eventually(() => falseClaims(life, each), life.patience)));
        await household.signUp(notebooks);
      },
    ],
    'let days pass': [
      3,
      () => ((browser.daysAhead += prng.int32(random, 1, 60)), sleep(prng.int32(random, 0, 3) ? 60 : 600)),
    ],
    'read the status': [
      4,
      async () =>
        void life.faults.push(...(await eventually(() => falseClaims(life, member), life.patience))),
    ],
  };
}
