import { sql } from 'kysely';
import { createHash } from 'node:crypto';
import { randomId } from '../../app/core/bytes/ids';
import { Refusal } from '../../app/core/servers/protocol';
import type { Db, Tables } from './schema';

export type AccountRow = Tables['accounts'];
export type Credentials = Pick<AccountRow, 'password' | 'password_vault' | 'recovery' | 'recovery_vault'>;
export type SessionRow = Tables['sessions'];

const DAY_MS = 86_400_000;
export const [INVITATION_DAYS, IDLE_DAYS, MAX_SESSIONS] = [14, 180, 50];

/** What is hashed has at least 160 random bits, or has been stretched in the browser. */
export function hashed(secret: string): string {
  return createHash('sha256').update(secret).digest('hex');
}

export class AccountStore {
  constructor(private readonly db: Db) {}

  /** An invitation is used up only if the account is made. */
  create(account: AccountRow, invitation: string | null): Promise<void> {
    return this.db.transaction().execute(async (db) => {
      const code = hashed(invitation?.toLowerCase().replace(/[^0-9a-z]/g, '') ?? '');
      if (
        invitation !== null &&
        !(await db
          .deleteFrom('invitations')
          .where('code', '=', code)
          .where('expires', '>', Date.now())
          .returning('code')
          .executeTakeFirst())
      ) {
        throw new Refusal(
          403,
          'This server needs an invitation code, and that one is wrong, used or expired.',
        );
      }
      const made = await db
        .insertInto('accounts')
        .values(account)
        .onConflict((clash) => clash.doNothing())
        .returning('id')
        .executeTakeFirst();
      if (!made) throw new Refusal(409, 'That name is taken.');
    });
  }

  async invite(): Promise<string> {
    const code = randomId() + randomId();
    await this.db
      .insertInto('invitations')
      .values({ code: hashed(code), expires: Date.now() + INVITATION_DAYS * DAY_MS })
      .execute();
    return code;
  }

  find(by: 'id' | 'name', value: string): Promise<AccountRow | undefined> {
    return this.db.selectFrom('accounts').selectAll().where(by, '=', value).executeTakeFirst();
  }

  /** Ends every session but one. */
  setCredentials(session: SessionRow, credentials: Credentials): Promise<void> {
    return this.db.transaction().execute(async (db) => {
      await db.updateTable('accounts').set(credentials).where('id', '=', session.account).execute();
      await db
        .deleteFrom('sessions')
        .where('account', '=', session.account)
        .where('id', '!=', session.id)
        .execute();
    });
  }

  remove(id: string): Promise<void> {
    return this.db.transaction().execute(async (db) => {
      for (const table of ['sessions', 'keeps', 'envelopes'] as const)
        await db.deleteFrom(table).where('account', '=', id).execute();
      await db.deleteFrom('accounts').where('id', '=', id).execute();
    });
  }

  /** Gives its token. Past the limit, the one that has been idle longest ends. */
  async startSession(account: string, label: string): Promise<string> {
    const token = randomId() + randomId();
    await this.db
      .insertInto('sessions')
      .values({ id: randomId(), token: hashed(token), account, label, seen: Date.now() })
      .execute();
    for (const { id } of (await this.sessionsOf(account)).slice(MAX_SESSIONS))
      await this.endSession(account, id);
    return token;
  }

  async session(token: string): Promise<SessionRow | undefined> {
    const now = Date.now();
    const session = await this.db
      .selectFrom('sessions')
      .selectAll()
      .where('token', '=', hashed(token))
      .where('seen', '>', now - IDLE_DAYS * DAY_MS)
      .executeTakeFirst();
    if (session && now - session.seen > DAY_MS / 24)
      await this.db.updateTable('sessions').set({ seen: now }).where('id', '=', session.id).execute();
    return session;
  }

  sessionsOf(account: string): Promise<SessionRow[]> {
    return this.db
      .selectFrom('sessions')
      .selectAll()
      .where('account', '=', account)
      .orderBy('seen', 'desc')
      .execute();
  }

  async endSession(account: string, id: string): Promise<boolean> {
    return !!(await this.db
      .deleteFrom('sessions')
      .where('account', '=', account)
      .where('id', '=', id)
      .returning('id')
      .executeTakeFirst());
  }

  /** Adds to a count that all instances share, and gives it. */
  async countAttempts(who: string, period: number, more: number): Promise<number> {
    await this.db.deleteFrom('attempts').where('period', '<', period).execute();
    const { count } = await this.db
      .insertInto('attempts')
      .values({ who: hashed(who), period, count: more })
      .onConflict((clash) =>
        clash.columns(['who', 'period']).doUpdateSet({ count: sql`attempts.count + ${more}` }),
      )
      .returning('count')
      .executeTakeFirstOrThrow();
    return count;
  }
}
