import { expect, test } from '@playwright/test';
import { unzipSync } from 'fflate';
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { parse } from 'parse5';
import * as Y from 'yjs';
import { CLI } from '../support/servers';
import { dataPath, filesIn, readBytes, readText } from './data';

// What a file holds is found here with regular expressions and parse5, and none of the importer's code.

const hashOf = (bytes) => createHash('sha256').update(bytes).digest('hex');
const wordsIn = (text) => text.normalize('NFC').match(/[\p{L}\p{N}]{2,}/gu) ?? [];

/** A rendered formula counts as its TeX source alone, and Evernote's notice in place of tasks not at all. */
function textOfHtml(root) {
  const texts = [];
  for (const stack = [root]; stack.length;) {
    const node = stack.pop();
    if (
      /^(style|script|svg|head|mrow)$/.test(node.nodeName) ||
      node.attrs?.some(({ value }) => /^katex-html$|--en-task-group/.test(value))
    )
      continue;
    if (node.nodeName === '#text') texts.push(node.value);
    for (const child of node.childNodes ?? []) stack.push(child);
  }
  return texts.join(' ');
}

/** Imports with the built command, and reads what it stored. */
function imported(path) {
  const output = test.info().outputPath(`${hashOf(path)}.json`);
  const { status, stderr } = spawnSync(
    process.execPath,
    [CLI, 'convert', dataPath(path), output, '--to', 'json'],
    { encoding: 'utf8' },
  );
  if (status) return { status, stderr };
  const file = JSON.parse(readFileSync(output, 'utf8'));
  const stored = file.pages.map(({ title, state }) => {
    const doc = new Y.Doc();
    Y.applyUpdate(doc, Buffer.from(state, 'base64'));
    const texts = [...doc.share.keys()].filter((name) => /^(text|box:)/.test(name));
    const parts = texts.flatMap((name) => doc.getText(name).toDelta());
    const characters = parts.map(({ insert }) => (typeof insert === 'string' ? insert : ' ')).join('');
    return `${title} ${characters} ${JSON.stringify(parts)}`.normalize('NFC');
  });
  return {
    status,
    stderr,
    file,
    stored,
    hashes: file.attachments.map(({ data }) => hashOf(Buffer.from(data, 'base64'))),
  };
}

function expectWords(stored, text, where) {
  expect
    .soft(
      [...new Set(wordsIn(text))].filter((word) => !stored.includes(word)),
      where,
    )
    .toEqual([]);
}

test('every Evernote note keeps its words and its attachments', () => {
  test.slow();
  const files = filesIn('enex').filter((path) => path.endsWith('.enex') && path !== 'enex/test.enex');
  expect(files.length).toBeGreaterThan(90);
  for (const path of files) {
    const { status, stderr, stored, hashes } = imported(path);
    expect(status, stderr).toBe(0);
    const notes = readText(path).match(/<note>[^]*?<\/note>/g);
    expect(stored, path).toHaveLength(notes.length);
    notes.forEach((note, index) => {
      const content = /<content>\s*<!\[CDATA\[([^]*)\]\]>\s*<\/content>/.exec(note)?.[1] ?? '';
      const labels = note.match(/<(title|tag)>[^<]*<\/\1>/g) ?? [];
      expectWords(
        stored[index],
        textOfHtml(parse(`<body>${labels.join(' ').replaceAll('title>', 'p>')} ${content}`)),
        path,
      );
      for (const [, data] of note.matchAll(/<data[^>]*>([^<]+)</g))
        expect.soft(hashes, path).toContain(hashOf(Buffer.from(data, 'base64')));
    });
  }
});

test('the malformed Evernote file gets an error that names the place', () => {
  expect(imported('enex/test.enex')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/test\.enex.*not a well-formed.*line 14/),
  });
});

function entriesOf(zip) {
  return Object.entries(unzipSync(zip)).flatMap(([path, bytes]) =>
    path.endsWith('.zip')
      ? entriesOf(bytes)
      : /\/$|__MACOSX|\.DS_Store|index\.html$/.test(path)
        ? []
        : [[path, Buffer.from(bytes)]],
  );
}

for (const name of ['notion-testspace.zip', 'Notion.Test.Export.zip']) {
  test(`${name} keeps its words and its attachments`, () => {
    const { stored, hashes, file } = imported(`notion/${name}`);
    const entries = entriesOf(readBytes(`notion/${name}`));
    expect(entries.length).toBeGreaterThan(3);
    for (const [path, bytes] of entries) {
      const text = bytes.toString('utf8');
      if (path.endsWith('.html')) expectWords(stored.join(), textOfHtml(parse(text)), path);
      else if (/ [0-9a-f]{32}(_all)?\.(md|csv)$/.test(path))
        expectWords(stored.join(), text.replace(/\]\(\S*\)|<\/?aside>/g, ' '), path);
      else expect.soft(hashes, path).toContain(hashOf(bytes));
    }
    expect([...file.pages, ...file.trees].filter(({ title }) => /[0-9a-f]{32}/.test(title))).toEqual([]);
  });
}

test('the vault keeps every note, its words and every other file', () => {
  const { file, stored, hashes } = imported('markdown-vault');
  const [notes, others] = [true, false].map((wanted) =>
    filesIn('markdown-vault').filter((path) => /\.(md|txt)$/.test(path) === wanted),
  );
  expect(file.pages).toHaveLength(notes.length);
  for (const path of notes) {
    const twins = file.pages.flatMap(({ title }, index) =>
      path.replace(/\.\w+$/, '').endsWith(`/${title}`) ? stored[index] : [],
    );
    expectWords(twins.join(), readText(path).replace(/^[ >]*\d+[.)] |\]\([^)]*\)/gm, ' '), path);
  }
  for (const path of others) expect.soft(hashes, path).toContain(hashOf(readBytes(path)));
});

test('canvases keep their text, their strokes and their pictures', () => {
  const files = filesIn('canvas').filter((path) => /\.(canvas|excalidraw(lib)?)$/.test(path));
  expect(files).toHaveLength(4);
  for (const path of files) {
    const { file, stored, hashes } = imported(path);
    const json = JSON.parse(readText(path));
    const items = (
      json.nodes ??
      json.elements ??
      (json.libraryItems ?? json.library).flatMap((item) => item.elements ?? item)
    ).filter(({ isDeleted }) => !isDeleted);
    expect(file.pages.map(({ kind }) => kind)).toEqual(['canvas']);
    expectWords(
      stored[0],
      items.map(({ text, label, file, url }) => [text, label, file, url].join(' ')).join(' '),
      path,
    );
    const drawn = items.filter(({ type }) => type === 'freedraw');
    expect(
      file.pages[0].ink.filter(({ nib }) => nib === 'pen').map(({ points }) => points.length),
      path,
    ).toEqual(drawn.map(({ points }) => points.length));
    for (const { dataURL } of Object.values(json.files ?? {}))
      expect(hashes).toContain(hashOf(Buffer.from(dataURL.split(',')[1], 'base64')));
  }
});
