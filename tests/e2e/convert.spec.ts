import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { EVERYTHING } from '../../src/app/core/markdown/testing/everything';
import { CLI } from '../support/servers';
import { expect, test } from '../support/test';

const convert = (...args) => spawnSync(process.execPath, [CLI, 'convert', ...args], { encoding: 'utf8' });

test('convert writes a folder of notes as Markdown and as HTML @journey', () => {
  const path = (name) => test.info().outputPath(name);
  mkdirSync(path('in/deep'), { recursive: true });
  writeFileSync(path('in/Everything.md'), EVERYTHING);
  writeFileSync(path('in/deep/Page.md'), '## Part\n');
  expect(convert(path('in'), path('md')).status).toBe(0);
  expect(readFileSync(path('md/Everything.md'), 'utf8')).toBe(EVERYTHING);
  expect(convert(path('in'), path('html'), '--to', 'html').status).toBe(0);
  const html = readFileSync(path('html/Everything.html'), 'utf8');
  expect(html).toMatch(/<math[^]*href="deep\/Page.html[^]*hljs-keyword/);
  expect(html).not.toContain('<script');
  expect(convert(path('nothing'), path('out'))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('nothing'),
  });
});
