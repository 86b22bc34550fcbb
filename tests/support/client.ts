import { once } from 'node:events';
import WebSocket from 'ws';
import { randomId } from '../../src/app/core/bytes/ids';
import { Device } from '../../src/app/core/identity/device';
import { grantStatement, newNotebookId } from '../../src/app/core/identity/grant';
import { decodePacket, encodePacket } from '../../src/app/core/links/packets';
import { boxStatement, signUpStatement } from '../../src/app/core/servers/protocol';

export async function call({ url }, method, path, { body, token, headers } = {}) {
  const response = await fetch(`${url}api/v1/${path}`, {
    method,
    body: JSON.stringify(body),
    headers: {
      ...(body && { 'content-type': 'application/json' }),
      ...(token && { authorization: `Bearer ${token}` }),
      ...headers,
    },
  });
  return { status: response.status, ...(await response.json()) };
}

export const lock = () => ({ secret: randomId().repeat(3), vault: 'sealed' });

export async function signUpForm(server, name = randomId(), headers = {}) {
  const device = await Device.from(await Device.generateKeys());
  const { salt } = await call(server, 'POST', 'salt', { body: { name }, headers });
  const [signature, proof] = await Promise.all(
    [boxStatement('box'), signUpStatement(name, salt)].map((statement) => device.sign(statement)),
  );
  return {
    device,
    body: {
      name,
      label: 'Test',
      signer: device.publicKey,
      box: 'box',
      signature,
      proof,
      password: lock(),
      recovery: lock(),
    },
  };
}

/** An account that speaks the protocol directly, and founds its own notebooks. */
export class Client {
  pushes = [];
  #waiting = new Map();
  #count = 0;

  constructor(
    public device,
    public token,
    public form,
  ) {}

  static async signUp(server) {
    const { device, body } = await signUpForm(server);
    return new Client(device, (await call(server, 'POST', 'accounts', { body })).token, body).connect(server);
  }

  async connect({ url }) {
    const socket = (this.socket = new WebSocket(`${url.replace('http', 'ws')}api/v1/sync`, [
      'twinleaf-1',
      this.token,
    ]));
    this.closed = new Promise((resolve) => socket.on('close', resolve));
    socket
      .on('error', () => undefined)
      .on('message', (data) => {
        const { fields, bytes } = decodePacket(data);
        (this.#waiting.get(fields.id) ?? this.onPush)({ status: 200, ...fields, bytes: Buffer.from(bytes) });
        this.#waiting.delete(fields.id);
      });
    await once(socket, 'open');
    return this;
  }

  onPush = (push) => this.pushes.push(push);

  ask(type, fields, bytes = Buffer.alloc(0)) {
    const id = ++this.#count;
    this.socket.send(encodePacket({ type, id, ...fields }, bytes));
    return new Promise((resolve) => this.#waiting.set(id, resolve));
  }

  append = (notebook, text) =>
    this.ask('append', { notebook, entries: [{ slot: 'a', size: text.length }] }, Buffer.from(text));

  async grant(notebook, { device }, role, serial = 1) {
    const terms = { notebook, member: device.id, role, name: '', serial };
    return {
      ...terms,
      issuerKey: this.device.publicKey,
      signature: await this.device.sign(grantStatement(terms)),
    };
  }

  /** `members` are pairs of a client and a role. All of them open it. */
  async found(...members) {
    const notebook = newNotebookId(this.device.id);
    await this.ask('open', {
      notebook,
      grants: await Promise.all(members.map((member) => this.grant(notebook, ...member))),
    });
    for (const [member] of members) await member.ask('open', { notebook, grants: [] });
    return notebook;
  }

  async readAll(notebook) {
    let text = '';
    await this.ask('open', { notebook, grants: [] });
    for (let [after, more] = [0, true]; more;) {
      const reply = await this.ask('read', { notebook, after });
      [text, after, more] = [text + reply.bytes, reply.entries.at(-1)?.seq, reply.more];
    }
    return text;
  }
}

/** Appends without a pause from several senders, kills the server after some, and gives what it had acknowledged. */
export async function writeUntilKilled(client, notebook, server) {
  const acknowledged = [];
  const sender = async (name) => {
    for (let count = 0; ; count++) {
      const text = `<${name} ${count}>`;
      const reply = await Promise.race([client.append(notebook, text), client.closed]);
      if (!reply.status) return;
      if (reply.seq && acknowledged.push(text) === 150) void server.stop('SIGKILL');
    }
  };
  await Promise.all(['a', 'b', 'c', 'd'].map(sender));
  return acknowledged;
}
