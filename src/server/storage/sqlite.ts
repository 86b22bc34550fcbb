import {
  CompiledQuery,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
  type DatabaseConnection,
  type Dialect,
  type Driver,
  type QueryResult,
} from 'kysely';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';

/** In a thread of its own, so that waiting for the disk holds up no socket. `synchronous = full` makes a commit durable. */
const THREAD = `
const { parentPort, workerData } = require('node:worker_threads');
const db = new (require(workerData.library))(workerData.file);
db.exec('pragma busy_timeout = 10000; pragma journal_mode = wal; pragma synchronous = full; pragma secure_delete = on');
const statements = new Map();
parentPort.on('message', (query) => {
  if (!query) return db.exec('pragma wal_checkpoint(truncate)'), db.close(), parentPort.close();
  try {
    if (statements.size > 500) statements.clear();
    const statement = statements.get(query.sql) ?? statements.set(query.sql, db.prepare(query.sql)).get(query.sql);
    const values = query.parameters.map((value) => (value instanceof Uint8Array ? Buffer.from(value) : value));
    const plain = (row) => Object.fromEntries(Object.entries(row).map(([name, value]) => [name, value instanceof ArrayBuffer ? new Uint8Array(value) : value]));
    parentPort.postMessage({ rows: /^(select|with) | returning /.test(query.sql) ? statement.all(values).map(plain) : (statement.run(values), []) });
  } catch (error) {
    parentPort.postMessage({ error: error.message });
  }
});`;

/** One connection, which its users take in turn. */
export function sqliteDialect(file: string): Dialect {
  const thread = new Worker(THREAD, {
    eval: true,
    workerData: { file, library: createRequire(import.meta.url).resolve('libsql') },
  });
  const waiting: ((answer: { rows?: unknown[]; error?: string }) => void)[] = [];
  let fault: string | undefined;
  thread.on('message', (answer) => waiting.shift()?.(answer));
  thread.on('error', ({ message }) =>
    waiting
      .splice(0)
      .concat(() => undefined)
      .forEach((answer) => answer({ error: (fault = message) })),
  );
  const exited = new Promise((resolve) => thread.once('exit', resolve));

  const connection: DatabaseConnection = {
    executeQuery: <Row>({ sql, parameters }: CompiledQuery): Promise<QueryResult<Row>> =>
      new Promise((resolve, reject) => {
        if (fault) return reject(new Error(fault));
        waiting.push(({ rows, error }) =>
          error ? reject(new Error(error)) : resolve({ rows: rows as Row[] }),
        );
        thread.postMessage({ sql, parameters });
      }),
    streamQuery: () => {
      throw new Error('Streams are not used.');
    },
  };
  const run = async (sql: string): Promise<void> =>
    void (await connection.executeQuery(CompiledQuery.raw(sql)));
  let turn = Promise.resolve();
  let release = (): void => undefined;
  const driver: Driver = {
    init: async () => undefined,
    acquireConnection: () =>
      new Promise(
        (acquired) =>
          (turn = turn.then(() => new Promise((released) => ((release = released), acquired(connection))))),
      ),
    releaseConnection: async () => release(),
    beginTransaction: (_connection, { accessMode }) =>
      run(accessMode === 'read only' ? 'begin' : 'begin immediate'),
    commitTransaction: () => run('commit'),
    rollbackTransaction: () => run('rollback'),
    destroy: () => turn.then(() => (thread.postMessage(null), exited)).then(() => undefined),
  };
  // SQLite can undo a migration that is cut short, though Kysely's adapter does not ask it to.
  const adapter = Object.defineProperty(new SqliteAdapter(), 'supportsTransactionalDdl', { value: true });
  return {
    createDriver: () => driver,
    createAdapter: () => adapter,
    createQueryCompiler: () => new SqliteQueryCompiler(),
    createIntrospector: (db) => new SqliteIntrospector(db),
  };
}
