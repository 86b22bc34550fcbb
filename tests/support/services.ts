import { expect } from '@playwright/test';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import pg from 'pg';
import { randomId } from '../../src/app/core/bytes/ids';
import { freePort, scratchFolder } from './servers';

const stopping = (child, signal) => async () => (child.kill(signal), once(child, 'exit'));

/** A PostgreSQL of the test's own. It refuses to run as root, and then runs as the user that Debian made for it. */
export async function startPostgres() {
  const idOf = (flag) => Number(execFileSync('id', [flag, 'postgres']));
  const [folder, port, user] = [
    scratchFolder(),
    await freePort(),
    process.getuid() ? {} : { uid: idOf('-u'), gid: idOf('-g') },
  ];
  if (user.uid) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder, stdio: 'ignore' };
  const program = (name) => join(process.env.POSTGRES_BIN, name);
  execFileSync(
    program('initdb'),
    ['-D', folder, '-U', 'twinleaf', '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync'],
    options,
  );
  const urlOf = (database) => `postgres://twinleaf@127.0.0.1:${port}/${database}`;
  const run = async (sql) => {
    const client = new pg.Client(urlOf('postgres'));
    await client.connect();
    await client.query(sql).finally(() => client.end());
  };
  let child;
  const start = async () => {
    child = spawn(program('postgres'), ['-D', folder, '-p', `${port}`, '-h', '127.0.0.1', '-k', ''], options);
    await expect(() => run('select 1')).toPass();
  };
  await start();
  const newDatabase = async (name = `t${randomId()}`) => (await run(`create database ${name}`), urlOf(name));
  return { newDatabase, start, stop: (signal = 'SIGQUIT') => stopping(child, signal)() };
}

/** `again` starts it anew on the same port, with other flags. */
export async function startNats(flags = [], port = undefined) {
  port ??= await freePort();
  const child = spawn(process.env.NATS_BIN, ['-a', '127.0.0.1', '-p', `${port}`, ...flags]);
  let log = '';
  child.stderr.on('data', (text) => (log += text));
  await expect(async () => {
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'data');
    socket.destroy();
  }).toPass();
  return {
    url: `nats://127.0.0.1:${port}`,
    log: () => log,
    stop: stopping(child, 'SIGKILL'),
    again: (...flags) => startNats(flags, port),
  };
}
