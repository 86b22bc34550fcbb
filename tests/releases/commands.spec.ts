import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/steps/run.mjs';
import { call, signUpForm } from '../support/client';
import { scratchFolder } from '../support/servers';
import { expect, test } from '../support/test';
import { CURRENT, RELEASES } from './builds';

// The release is the oracle: each test does the same with both builds.

const NOTE =
  '---\ntags: [a]\n---\n\n# Plan\n\n- [x] **done** [[Other]]\n\n| a | b |\n| - | - |\n| 1 | 2 |\n\n[file](data.bin)\n';
const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));

/** Commands, flags with what they take, choices, defaults and environment variables. */
function namesInHelp(build, command) {
  const { status, stdout } = build.run(...command, '--help');
  expect(status).toBe(0);
  const defaults = [...stdout.matchAll(/^ {2}(--[\w-]+).*\((\S+)\)$/gm)].map(
    ([, flag, value]) => `${flag}=${value}`,
  );
  return [
    ...stdout.match(/(?<=^ {2})[a-z]+|--[\w-]+( [A-Z]+\b)?|\w+(?=\|)|(?<=\|)\w+|\b[A-Z]+_[A-Z_]+/gm),
    ...defaults,
  ];
}

function vault() {
  const folder = join(scratchFolder(), 'Vault');
  mkdirSync(join(folder, 'deep'), { recursive: true });
  for (const [name, content] of Object.entries({
    'Plan.md': NOTE,
    'deep/Other.md': 'Größe\n',
    'data.bin': 'bytes',
  }))
    writeFileSync(join(folder, name), content);
  return folder;
}

function filesIn(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((name) => name.includes('.'));
  return Object.fromEntries(files.map((name) => [name, readFileSync(join(folder, name), 'utf8')]));
}

function converted(build, input, ...flags) {
  const output = join(scratchFolder(), 'out');
  const { status, stderr } = build.run('convert', input, output, ...flags);
  expect(status, stderr).toBe(0);
  return output;
}

for (const release of RELEASES) {
  test.describe(`the commands of ${release.name}`, () => {
    const both = (act) => [release, CURRENT].map(act);

    test('are all there, with their flags, defaults and variables', () => {
      const commands = namesInHelp(release, []).filter((name) => !name.startsWith('-'));
      expect(commands).toContain('serve');
      for (const command of [[], ...commands.map((name) => [name])]) {
        const [then, now] = both((build) => namesInHelp(build, command));
        expect(now).toEqual(expect.arrayContaining(then));
      }
      const [then, now] = [release.folder, root].map(manifestIn);
      expect(now.bin).toMatchObject(then.bin);
      expect(Object.keys(now.scripts)).toEqual(expect.arrayContaining(Object.keys(then.scripts)));
    });

    test('refuse what they refused, with the same status', () => {
      const nowhere = join(scratchFolder(), 'nowhere');
      for (const args of [
        ['unheard-of'],
        ['serve', '--port', 'many'],
        ['serve', '--registration', 'perhaps'],
        ['invite', '--data', nowhere],
        ['backup'],
        ['convert', nowhere],
        ['convert', nowhere, `${nowhere}-out`],
        ['convert', vault(), nowhere, '--to', 'papyrus'],
      ]) {
        const [then, now] = both((build) => build.run(...args));
        expect([now.status, now.stdout, !!now.stderr], args.join(' ')).toEqual([
          then.status,
          then.stdout,
          true,
        ]);
      }
    });

    test('convert to the same files, and read the release’s JSON', () => {
      const input = vault();
      const [then, now] = both((build) => filesIn(converted(build, input)));
      expect(then['Plan.md']).toContain('**done**');
      expect(now).toEqual(then);

      const bodies = (files) =>
        Object.entries(files).map(([name, text]) => [name, text.split('</style>').at(-1)]);
      const [thenHtml, nowHtml] = both((build) => bodies(filesIn(converted(build, input, '--to', 'html'))));
      expect(String(thenHtml)).toContain('<strong>done</strong>');
      expect(nowHtml).toEqual(thenHtml);

      const json = join(scratchFolder(), 'notebook.json');
      writeFileSync(json, readFileSync(converted(release, input, '--to', 'json')));
      expect(filesIn(converted(CURRENT, json))).toEqual(filesIn(converted(release, json)));
    });

    test('serve with its flags, and let an invited person in', async () => {
      const flags =
        '--registration invite --quota 7 --trust-proxy --ice stun:127.0.0.1:1 --log-level warn'.split(' ');
      const [then, now] = await Promise.all(
        both(async (build) => {
          const server = await build.serve(...flags);
          const { body } = await signUpForm(server);
          const uninvited = await call(server, 'POST', 'accounts', { body });
          const invitation = build.run('invite', '--data', server.data).stdout.trim();
          const { token } = await call(server, 'POST', 'accounts', { body: { ...body, invitation } });
          return {
            uninvited: uninvited.status,
            account: await call(server, 'GET', 'account', { token }).then(({ status, quota }) => ({
              status,
              quota,
            })),
            config: await (await fetch(`${server.url}config.json`)).json(),
            backup: build.run('backup', scratchFolder(), '--data', server.data).status,
            exit: await server.stop('SIGTERM'),
          };
        }),
      );
      expect(then).toMatchObject({ uninvited: 403, account: { status: 200 }, backup: 0 });
      expect(now).toMatchObject(then);
    });
  });
}
