import { DatabaseSync, type SQLInputValue, type StatementSync } from 'node:sqlite';

/** Long enough for another process to apply a national snapshot. */
const BUSY_TIMEOUT_MS = 120_000;
/** A cache of 8 MiB holds the indexes of a national feed. The log is folded in at 16 MiB, and then shrinks to that. */
const WRITER_SIZES =
  'PRAGMA cache_size = -8192; PRAGMA wal_autocheckpoint = 4096; PRAGMA journal_size_limit = 16777216';

/** A connection that prepares each statement once. */
export class Database {
  readonly #connection: DatabaseSync;
  readonly #statements = new Map<string, StatementSync>();

  constructor(path: string, access: 'read' | 'write') {
    this.#connection = new DatabaseSync(path, { timeout: BUSY_TIMEOUT_MS, readOnly: access === 'read' });
    // The archive is what is synced for each delivery; whatever a power cut takes from here is applied again.
    if (access === 'write') this.exec(`PRAGMA synchronous = NORMAL; ${WRITER_SIZES}`);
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

  close(): void {
    if (this.#connection.isOpen) this.#connection.close();
  }
}
