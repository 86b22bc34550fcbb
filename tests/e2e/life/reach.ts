import { wordsIn } from './ledger';

/** The words of a page's text, and the IDs of its strokes. */
export const wordsOn = (page) => [...wordsIn(page.getText('text').toString()), ...page.getMap('ink').keys()];

/** By word: the ways down to the pages that hold it now, in the tree or in the trash. */
export async function presentOn(member, notebooks) {
  const places = new Map();
  for (const notebook of notebooks) {
    const { tree } = await member.outline(notebook);
    for (const { id } of tree.all().filter(({ kind }) => kind !== 'section')) {
      for (const word of await member.workspace.log.read({ notebook, branch: 'main', document: id }, wordsOn))
        places.set(word, [...(places.get(word) ?? []), tree.pathTo(id)]);
    }
  }
  return places;
}

/** The words in the versions that History lists. */
async function inVersionsOn(member, notebooks) {
  const history = await member.workspace.history.load();
  const [words, read] = [new Set(), new Set()];
  for (const notebook of notebooks) {
    const scope = { notebook, branch: 'main' };
    for (const { tree: name } of [...history.positionOf(scope).checkpoints, ...(await history.log(scope))]) {
      const tree = history.tree(notebook, name);
      if (!(await tree.objects.has(name))) continue;
      const nodes = (await tree.read('outline')).getMap('nodes');
      for (const [page, { digest }] of await tree.entries()) {
        if (!nodes.has(page) || read.has(page + digest)) continue;
        read.add(page + digest);
        for (const word of wordsOn(await tree.read(page))) words.add(word);
      }
    }
  }
  return words;
}

/** What is owed and cannot be reached, once all devices have met. */
export async function losses({ members, notebooks, ledger }) {
  const faults = [];
  const words = ledger.owed.filter((word) => !ledger.files.has(word));
  const inTrashUnasked = (path) =>
    path.some(({ trashed }) => trashed) && !path.some(({ id }) => ledger.trashed.has(id));
  let places;
  for (const member of members) {
    places = await presentOn(member, notebooks);
    for (const word of words.filter((each) => !ledger.deleted.has(each))) {
      if (!places.has(word))
        faults.push(`in no page: ${word}, saved on ${ledger.saved.get(word)}, sought on ${member.label}`);
      else if (places.get(word).every(inTrashUnasked))
        faults.push(`only in the trash, unasked: ${word}, on ${member.label}`);
    }
    for (const word of ledger.owed.filter((each) => ledger.files.has(each))) {
      const { notebook, hash } = ledger.files.get(word);
      const file = await member.workspace.attachments.get(notebook, hash);
      if (!(await file?.text())?.startsWith(word)) faults.push(`file missing: ${word}, on ${member.label}`);
    }
  }
  let sought = words.filter((word) => ledger.deleted.has(word) && !places.has(word));
  for (const member of members) {
    const kept = sought.length ? await inVersionsOn(member, notebooks) : new Set();
    sought = sought.filter((word) => !kept.has(word));
  }
  return [...faults, ...sought.map((word) => `in no version: ${word}, saved on ${ledger.saved.get(word)}`)];
}
