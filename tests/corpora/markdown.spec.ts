import { expect, test } from '@playwright/test';
import { HtmlRenderer, Parser } from 'commonmark';
import { micromark } from 'micromark';
import { gfm, gfmHtml } from 'micromark-extension-gfm';
import * as Y from 'yjs';
import { readMarkdown } from '../../src/app/core/markdown/read-markdown';
import { writeMarkdown } from '../../src/app/core/markdown/write-markdown';
import { seedPage, textOf } from '../../src/app/core/notebook/block-page';
import { readTokens } from '../../src/app/core/text/flat/stored-text';
import { flatten } from '../../src/app/core/text/projection/flatten';
import { project } from '../../src/app/core/text/projection/project';
import { filesIn, readText } from './data';

/** Markdown, to a stored page, to its bytes, and all the way back. */
function roundTrip(markdown) {
  const [written, read] = [new Y.Doc(), new Y.Doc()];
  seedPage(written, flatten(readMarkdown(markdown)));
  Y.applyUpdate(read, Y.encodeStateAsUpdate(written));
  return writeMarkdown(project(readTokens(textOf(read))));
}

const commonMarkHtml = (markdown) => new HtmlRenderer().render(new Parser().parse(markdown));
const gfmHtmlOf = (markdown) =>
  micromark(markdown, { allowDangerousHtml: true, extensions: [gfm()], htmlExtensions: [gfmHtml()] }).trim();

function differing(file, render) {
  const examples = JSON.parse(readText(`commonmark/${file}.json`));
  const failed = examples.filter(({ markdown }) => render(roundTrip(markdown)) !== render(markdown));
  return { of: examples.length, failed: failed.map(({ example }) => example) };
}

test('the CommonMark examples render the same', () => {
  expect(differing('commonmark', commonMarkHtml)).toEqual({ of: 655, failed: [] });
});

test('the GFM examples render the same', () => {
  expect(differing('gfm', gfmHtmlOf)).toEqual({ of: 23, failed: [] });
});

test('every note of the vault keeps its meaning, gains no backslash, and is then stable', () => {
  const notes = filesIn('markdown-vault').filter((file) => file.endsWith('.md'));
  expect(notes).toHaveLength(86);
  const frontMatter = (text) => /^---\n[^]*?\n---\n/.exec(text)?.[0];
  const backslashes = (text) => text.split('\\').length;
  let identical = 0;
  for (const note of notes) {
    const original = readText(note);
    const once = roundTrip(original);
    expect.soft(gfmHtmlOf(once), note).toBe(gfmHtmlOf(original));
    expect.soft(frontMatter(once), note).toBe(frontMatter(original));
    expect
      .soft(once.match(/!?\[\[.*?\]\]|\[!\w+\]/g), note)
      .toEqual(original.match(/!?\[\[.*?\]\]|\[!\w+\]/g));
    expect.soft(backslashes(once), note).toBeLessThanOrEqual(backslashes(original));
    expect.soft(roundTrip(once), note).toBe(once);
    identical += Number(once === original);
  }
  console.log(`${identical} of ${notes.length} notes come back byte for byte`);
});
