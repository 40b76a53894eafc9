import { DatabaseSync, type DatabaseSyncInstance, type StatementSyncInstance } from '@photostructure/sqlite';
import { closeSync, existsSync, fdatasync, mkdirSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { BenchlineError } from '../../shared/errors';
import { isBusy, storeError } from './store-error';

const STORE_VERSION = 1;
const BUSY_TIMEOUT_MS = 5000;
const RESERVE_BYTES = 2 ** 20;

const SCHEMA = `
  CREATE TABLE store.runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL, status TEXT NOT NULL, simulated INTEGER NOT NULL, started_at TEXT NOT NULL,
    name TEXT NOT NULL, operator TEXT, sample_id TEXT, notes TEXT, message TEXT, verdict TEXT,
    elapsed_ms REAL NOT NULL DEFAULT 0,
    row_count INTEGER NOT NULL DEFAULT 0, event_count INTEGER NOT NULL DEFAULT 0
  );
  CREATE TABLE store.setups (run INTEGER PRIMARY KEY, setup TEXT NOT NULL);
  CREATE TABLE store.rows (
    run INTEGER NOT NULL, number INTEGER NOT NULL,
    elapsed_ms REAL NOT NULL, wall_ms INTEGER NOT NULL, offset_min INTEGER NOT NULL,
    readings TEXT NOT NULL, extra TEXT,
    PRIMARY KEY (run, number)
  ) WITHOUT ROWID;
  CREATE TABLE store.events (
    run INTEGER NOT NULL, number INTEGER NOT NULL,
    elapsed_ms REAL NOT NULL, wall_ms INTEGER NOT NULL, offset_min INTEGER NOT NULL,
    kind TEXT NOT NULL, text TEXT NOT NULL, subject TEXT,
    PRIMARY KEY (run, number)
  ) WITHOUT ROWID;
  PRAGMA store.user_version = ${STORE_VERSION};`;

/** These came after the first release, which uses a store that has them as before. */
const LATER_TABLES = `
  CREATE TABLE IF NOT EXISTS store.event_data (
    run INTEGER NOT NULL, number INTEGER NOT NULL, data TEXT NOT NULL,
    PRIMARY KEY (run, number)
  ) WITHOUT ROWID;
  CREATE TABLE IF NOT EXISTS store.parts (
    run INTEGER NOT NULL, number INTEGER NOT NULL, serial TEXT NOT NULL, verdict TEXT, checks TEXT NOT NULL,
    PRIMARY KEY (run, number)
  ) WITHOUT ROWID`;

export type SqlValue = string | number | null;

export function withoutNulls<Row extends object>(row: Row): Row {
  return Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null)) as Row;
}

/**
 * The store's SQLite file: its format and its transactions. The package cannot finalize a statement, and a connection
 * keeps its own file open until the last one is collected. So the file is attached, and closing detaches it.
 */
export class RunDatabase {
  readonly #db: DatabaseSyncInstance;
  readonly #statements = new Map<string, StatementSyncInstance>();
  /** Our own handle on the write-ahead log. SQLite keeps no locks on that file, so closing this releases none. */
  #log: number | undefined;
  #syncing = false;

  constructor(readonly path: string) {
    this.#db = this.guard(() => {
      mkdirSync(dirname(path), { recursive: true });
      return new DatabaseSync(':memory:', { timeout: BUSY_TIMEOUT_MS });
    });
    try {
      this.guard(() => this.#prepareFormat());
    } catch (error) {
      this.#release();
      throw error;
    }
  }

  all<Row>(sql: string, ...values: SqlValue[]): Row[] {
    return this.guard(() => this.#statement(sql).all(...values) as Row[]);
  }

  run(sql: string, ...values: SqlValue[]): { changes: number; id: number } {
    const { changes, lastInsertRowid } = this.guard(() => this.#statement(sql).run(...values));
    return { changes, id: Number(lastInsertRowid) };
  }

  exec(sql: string): void {
    this.guard(() => this.#db.exec(sql));
  }

  /** `busyTimeoutMs` is how long this process may stand still while another one writes. */
  transaction<Result>(work: () => Result, busyTimeoutMs = BUSY_TIMEOUT_MS): Result {
    this.exec(`PRAGMA busy_timeout = ${busyTimeoutMs}`);
    try {
      this.exec('BEGIN IMMEDIATE');
      const result = work();
      this.exec('COMMIT');
      return result;
    } finally {
      if (this.#db.isTransaction) this.exec('ROLLBACK');
      this.exec(`PRAGMA busy_timeout = ${BUSY_TIMEOUT_MS}`);
    }
  }

  /** Makes commits survive a power cut. SQLite would do it on this thread, and hold up polling and Stop all. */
  syncToDisk(): void {
    if (this.#syncing) return;
    try {
      this.#log ??= openSync(`${this.path}-wal`, 'r+');
    } catch {
      return;
    }
    this.#syncing = true;
    // A disk that fails here fails the next commit too, which reports it.
    fdatasync(this.#log, () => (this.#syncing = false));
  }

  /** Sets room aside, so that a run that fills the disk can still save its last rows and why it ended. */
  holdReserve(): void {
    if (existsSync(this.#reservePath)) return;
    try {
      writeFileSync(this.#reservePath, Buffer.alloc(RESERVE_BYTES, 1));
    } catch {
      this.makeRoom();
    }
  }

  makeRoom(): void {
    rmSync(this.#reservePath, { force: true });
    this.#mergeLog();
  }

  guard<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (cause) {
      throw storeError(this.path, cause);
    }
  }

  close(): void {
    if (!this.#db.isOpen) return;
    this.#mergeLog();
    this.#release();
  }

  #release(): void {
    if (this.#log !== undefined) closeSync(this.#log);
    try {
      this.#db.exec('DETACH store');
    } catch {
      // It was never attached.
    }
    this.#db.close();
  }

  get #reservePath(): string {
    return `${this.path}-reserve`;
  }

  #mergeLog(): void {
    try {
      this.#db.exec('PRAGMA busy_timeout = 0; PRAGMA store.wal_checkpoint(TRUNCATE)');
    } catch {
      // Without room for that the log stays, and is read with the store.
    }
    this.#db.exec(`PRAGMA busy_timeout = ${BUSY_TIMEOUT_MS}`);
  }

  #statement(sql: string): StatementSyncInstance {
    const statement = this.#statements.get(sql) ?? this.#db.prepare(sql);
    this.#statements.set(sql, statement);
    return statement;
  }

  #version(): number {
    const version = this.all<{ user_version: number }>('PRAGMA store.user_version')[0]?.user_version ?? 0;
    if (version <= STORE_VERSION) return version;
    throw new BenchlineError(
      'newer-format',
      `The run store ${this.path} has format version ${version}, and this Benchline reads up to version ${STORE_VERSION}. Update Benchline to open it.`,
      { path: this.path },
    );
  }

  #prepareFormat(): void {
    // Unlike a prepared statement, this says by its code when the file is damaged.
    this.exec(`ATTACH '${resolve(this.path).replaceAll("'", "''")}' AS store`);
    const isNew = this.#version() === 0;
    if (isNew) this.exec('PRAGMA store.auto_vacuum = INCREMENTAL');
    this.#useWriteAheadLog();
    this.exec('PRAGMA store.synchronous = NORMAL; PRAGMA store.journal_size_limit = 8388608');
    // Asked again under the lock: another process may be creating the same store.
    if (isNew) this.transaction(() => this.#version() === 0 && this.exec(SCHEMA));
    this.exec(LATER_TABLES);
  }

  /** Two processes that switch at once can deadlock, and SQLite then refuses one of them without waiting. */
  #useWriteAheadLog(triesLeft = 20): void {
    try {
      this.#db.exec('PRAGMA store.journal_mode = WAL');
    } catch (error) {
      if (!isBusy(error) || triesLeft === 0) throw error;
      this.transaction(() => undefined);
      this.#useWriteAheadLog(triesLeft - 1);
    }
  }
}
