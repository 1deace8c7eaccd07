import { DatabaseSync, type SQLInputValue, type StatementSync } from 'node:sqlite';

/** Long enough for another process to apply a national snapshot. */
const BUSY_TIMEOUT_MS = 120_000;
/** A cache of 8 MiB holds the indexes of a national feed. The log is checkpointed at 16 MiB, and truncated to that. */
const WRITER_SIZES =
  'PRAGMA cache_size = -8192; PRAGMA wal_autocheckpoint = 4096; PRAGMA journal_size_limit = 16777216';

/** In memory, a reader and the writer block each other, and the main thread must not wait for itself for long. */
const IN_MEMORY_READ_TIMEOUT_MS = 2000;

type Access = 'read' | 'write';

function connect(path: string, access: Access): DatabaseSync {
  const readOnly = access === 'read';
  const timeout = readOnly && path.endsWith('vfs=memdb') ? IN_MEMORY_READ_TIMEOUT_MS : BUSY_TIMEOUT_MS;
  const connection = new DatabaseSync(path, { timeout, readOnly });
  try {
    // The archive is synced for each delivery, so transactions lost in a power cut are applied again from it.
    if (!readOnly) connection.exec(`PRAGMA synchronous = NORMAL; ${WRITER_SIZES}`);
    return connection;
  } catch (error) {
    connection.close();
    throw error;
  }
}

/** A connection that prepares each statement once. */
export class Database {
  #connection: DatabaseSync;
  readonly #access: Access;
  readonly #statements = new Map<string, StatementSync>();

  constructor(path: string, access: Access) {
    this.#access = access;
    this.#connection = connect(path, access);
  }

  reopen(path: string): void {
    this.close();
    this.#statements.clear();
    this.#connection = connect(path, this.#access);
  }

  #statement(sql: string): StatementSync {
    const statement = this.#statements.get(sql) ?? this.#connection.prepare(sql);
    this.#statements.set(sql, statement);
    return statement;
  }

  exec(sql: string): void {
    this.#connection.exec(sql);
  }

  run(sql: string, ...values: SQLInputValue[]): { changes: number; id: number } {
    const { changes, lastInsertRowid } = this.#statement(sql).run(...values);
    return { changes: Number(changes), id: Number(lastInsertRowid) };
  }

  get<Row>(sql: string, ...values: SQLInputValue[]): Row | undefined {
    return this.#statement(sql).get(...values) as Row | undefined;
  }

  all<Row>(sql: string, ...values: SQLInputValue[]): Row[] {
    return this.#statement(sql).all(...values) as Row[];
  }

  /** The first column of the first row. */
  value<Value>(sql: string, ...values: SQLInputValue[]): Value | undefined {
    return Object.values(this.get<object>(sql, ...values) ?? {})[0] ?? undefined;
  }

  /** The same, parsed as JSON. */
  json<Value>(sql: string, ...values: SQLInputValue[]): Value | undefined {
    const json = this.value<string>(sql, ...values);
    return json === undefined ? undefined : JSON.parse(json);
  }

  transaction<Result>(work: () => Result): Result {
    this.run('BEGIN IMMEDIATE');
    try {
      const result = work();
      this.run('COMMIT');
      return result;
    } finally {
      if (this.#connection.isTransaction) this.run('ROLLBACK');
    }
  }

  /** Several queries that must see one state, whatever the writer commits meanwhile. */
  reading<Result>(work: () => Result): Result {
    this.run('SAVEPOINT reading');
    try {
      return work();
    } finally {
      if (this.#connection.isTransaction) this.run('RELEASE reading');
    }
  }

  /** Runs work under other settings for the write-ahead log and for waiting. */
  async withPragmas<Result>(pragmas: string, work: () => Result | Promise<Result>): Promise<Result> {
    this.exec(pragmas);
    try {
      return await work();
    } finally {
      this.exec(`PRAGMA busy_timeout = ${BUSY_TIMEOUT_MS}; ${WRITER_SIZES}`);
    }
  }

  close(): void {
    if (this.#connection.isOpen) this.#connection.close();
  }
}
