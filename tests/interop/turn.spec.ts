import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { freePort } from '../support/servers';
import { expect, test } from '../support/test';

async function startTurn() {
  const port = await freePort();
  const flags =
    `-n --listening-ip=127.0.0.1 --relay-ip=127.0.0.1 --listening-port=${port} --allow-loopback-peers --lt-cred-mech --user=user:secret ` +
    `--realm=test --no-tls --no-dtls --no-cli --log-file=stdout --pidfile= --userdb=${test.info().outputPath('turn.db')}`;
  const child = spawn('turnserver', flags.split(' '), { stdio: 'ignore' });
  await expect(async () => {
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect');
    socket.destroy();
  }).toPass();
  return { address: `127.0.0.1:${port}`, stop: () => child.kill('SIGKILL') };
}

async function useServers(person, servers) {
  await person.role('link', 'Settings').click();
  await person.role('checkbox', /only through a TURN/).check();
  await person.field('ICE servers').fill(servers);
  await person.button('Use these servers').click();
}

test('two people co-edit through a TURN server alone, and the test names a server at fault', async ({
  writer,
  visit,
}) => {
  const turn = await startTurn();
  const guest = await visit();
  const findings = async () => {
    await writer.role('link', 'Field notes').click();
    await writer.button('Connection').click();
    await writer.button('Test the servers').click();
    return writer.role('status', 'Test results').getByRole('paragraph');
  };
  try {
    await useServers(writer, `stun:127.0.0.1:${await freePort()}\nturn:${turn.address} user wrong`);
    await expect(await findings()).toHaveText([
      /Signalling.*answers/,
      /STUN.*(does not answer|cannot be reached)/,
      /TURN.*refuses the user name/,
    ]);
    await writer.press('Escape');
    await useServers(writer, `stun:${turn.address}\nturn:${turn.address} user secret`);
    await expect(await findings()).toHaveText([/Signalling.*answers/, /STUN.* answers/, /TURN.* answers/]);
    await writer.press('Escape');

    // The guest has no TURN server of its own: it comes in the link.
    await useServers(guest, 'none');
    await guest.askToJoin(await writer.share('Invite link'));
    await writer.button('Allow editing').click();
    await guest.write('relayed');
    await writer.sees('<p>relayed</p>');
    await guest.button('Connection').click();
    await expect(guest.role('list', 'Members')).toContainText(/Relayed · \d+ ms/);
  } finally {
    turn.stop();
  }
});
