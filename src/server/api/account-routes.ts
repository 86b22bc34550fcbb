import type { FastifyRequest } from 'fastify';
import { createHmac } from 'node:crypto';
import * as v from 'valibot';
import { signerOf } from '../../app/core/identity/device';
import { KeySchema } from '../../app/core/identity/grant';
import { accountName, boxStatement, Refusal, signUpStatement } from '../../app/core/servers/protocol';
import { alertAccount, type Context } from '../base/context';
import { hashed, type AccountRow, type Credentials } from '../storage/account-store';
import { registrationFor } from './registration';
import { route, type Route } from './route';

const text = (most: number): v.GenericSchema<string> =>
  v.pipe(
    v.string(),
    v.maxLength(most),
    v.regex(/^[ -~\u00a0-\uffff]*$/, 'Control characters are not allowed.'),
  );
const Name = v.pipe(text(100), v.minLength(1, 'A name is needed.'));
const Secret = v.pipe(text(100), v.minLength(40));
const Lock = v.object({ secret: Secret, vault: text(2000) });
const locks = { password: Lock, recovery: Lock };
const Done = v.object({});

const PERIOD_MS = 15 * 60_000;
/** Failures in a period. */
export const ATTEMPTS = { forName: 10, fromAddress: 50 };

function credentialsOf({
  password,
  recovery,
}: Record<'password' | 'recovery', v.InferOutput<typeof Lock>>): Credentials {
  return {
    password: hashed(password.secret),
    password_vault: password.vault,
    recovery: hashed(recovery.secret),
    recovery_vault: recovery.vault,
  };
}

export function accountRoutes(context: Context): Route[] {
  const { options, store } = context;
  const { accounts, notebooks } = store;
  /** Every name has one, so that it does not say who has an account. */
  const saltOf = (name: string): string => createHmac('sha256', store.secret).update(name).digest('base64');

  /** Counted before the attempt and given back after a success, so that attempts made at once are all counted. */
  const limited = async <T>({ ip }: FastifyRequest, name: string, attempt: () => Promise<T>): Promise<T> => {
    const period = Math.floor(Date.now() / PERIOD_MS);
    const count = (more: number): Promise<number[]> =>
      Promise.all([`name ${name}`, `address ${ip}`].map((who) => accounts.countAttempts(who, period, more)));
    const [forName = 0, fromAddress = 0] = await count(1);
    if (forName > ATTEMPTS.forName || fromAddress > ATTEMPTS.fromAddress)
      throw new Refusal(429, 'There have been too many attempts. Try again in 15 minutes.');
    const result = await attempt();
    await count(-1);
    return result;
  };

  /** An unknown name and a wrong secret take the same steps, and get the same answer. */
  const unlock = (
    request: FastifyRequest,
    name: string,
    secret: string,
  ): Promise<{ account: AccountRow; vault: string }> =>
    limited(request, name, async () => {
      const [account, hash] = [await accounts.find('name', name), hashed(secret)];
      const kind = (['password', 'recovery'] as const).find((each) => account?.[each] === hash);
      if (!account || !kind) throw new Refusal(401, 'The name, the password or the recovery code is wrong.');
      return { account, vault: account[`${kind}_vault`] };
    });
  const nameOf = async (account: string): Promise<string> => (await accounts.find('id', account))?.name ?? '';

  return [
    route({
      method: 'GET',
      path: '/server',
      open: true,
      summary: 'What this server is, and who may sign up',
      answer: v.object({ service: v.string(), registration: v.picklist(['open', 'invite', 'closed']) }),
      handle: async ({ request }) => ({
        service: 'twinleaf',
        registration: registrationFor(options, request),
      }),
    }),
    route({
      method: 'POST',
      path: '/salt',
      open: true,
      summary: 'The salt with which a name’s secrets are derived',
      body: v.object({ name: Name }),
      answer: v.object({ salt: v.string() }),
      handle: async ({ body }) => ({ salt: saltOf(accountName(body.name)) }),
    }),
    route({
      method: 'POST',
      path: '/accounts',
      open: true,
      summary: 'Sign up',
      body: v.object({
        name: Name,
        invitation: v.optional(text(100), ''),
        label: text(200),
        signer: KeySchema,
        box: KeySchema,
        signature: KeySchema,
        proof: KeySchema,
        ...locks,
      }),
      answer: v.object({ token: v.string() }),
      handle: async ({ request, body }) => {
        const { signer, box, signature } = body;
        const [name, registration] = [accountName(body.name), registrationFor(options, request)];
        if (registration === 'closed') throw new Refusal(403, 'This server takes no new accounts.');
        const id = await signerOf(boxStatement(box), signer, signature);
        if (!id || !name || !(await signerOf(signUpStatement(name, saltOf(name)), signer, body.proof)))
          throw new Refusal(400, 'The name is empty, or a signature is false.');
        await limited(request, `new ${request.ip}`, () =>
          accounts.create(
            { id, name, signer, box, signature, ...credentialsOf(body) },
            registration === 'open' ? null : body.invitation,
          ),
        );
        return { token: await accounts.startSession(id, body.label) };
      },
    }),
    route({
      method: 'POST',
      path: '/sessions',
      open: true,
      summary: 'Sign in, with the secret of the password or of the recovery code',
      body: v.object({ name: Name, secret: Secret, label: text(200) }),
      answer: v.object({ token: v.string(), vault: v.string() }),
      handle: async ({ request, body }) => {
        const { account, vault } = await unlock(request, accountName(body.name), body.secret);
        return { token: await accounts.startSession(account.id, body.label), vault };
      },
    }),
    route({
      method: 'GET',
      path: '/sessions',
      summary: 'The account’s sessions',
      answer: v.object({
        sessions: v.array(
          v.object({ id: v.string(), label: v.string(), seen: v.number(), current: v.boolean() }),
        ),
      }),
      handle: async ({ session }) => ({
        sessions: (await accounts.sessionsOf(session.account)).map(({ id, label, seen }) => ({
          id,
          label,
          seen,
          current: id === session.id,
        })),
      }),
    }),
    route({
      method: 'DELETE',
      path: '/sessions/:id',
      summary: 'End a session. `current` signs out',
      answer: Done,
      handle: async ({ request, session }) => {
        const { id } = request.params as { id: string };
        if (
          !/^\w+$/.test(id) ||
          !(await accounts.endSession(session.account, id === 'current' ? session.id : id))
        )
          throw new Refusal(404, 'This account has no such session.');
        alertAccount(context, session.account);
        return {};
      },
    }),
    route({
      method: 'GET',
      path: '/account',
      summary: 'How many bytes the account uses, and may use',
      answer: v.object({ used: v.number(), quota: v.number() }),
      handle: async ({ session }) => ({
        used: await notebooks.usageOf(session.account),
        quota: options.quota,
      }),
    }),
    route({
      method: 'PUT',
      path: '/account/credentials',
      summary: 'Replace the password and the recovery code, and end all other sessions',
      body: v.object({ secret: Secret, ...locks }),
      answer: Done,
      handle: async ({ request, body, session }) => {
        await unlock(request, await nameOf(session.account), body.secret);
        await accounts.setCredentials(session, credentialsOf(body));
        alertAccount(context, session.account);
        return {};
      },
    }),
    route({
      method: 'DELETE',
      path: '/account',
      summary: 'Delete the account, and the notebooks that no other account keeps',
      body: v.object({ secret: Secret }),
      answer: Done,
      handle: async ({ request, body, session: { account } }) => {
        await unlock(request, await nameOf(account), body.secret);
        for (const { notebook } of await notebooks.listOf(account)) await notebooks.drop(account, notebook);
        await accounts.remove(account);
        alertAccount(context, account);
        return {};
      },
    }),
  ];
}
