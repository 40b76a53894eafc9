import { DatabaseSync, type DatabaseSyncInstance, type StatementSyncInstance } from '@photostructure/sqlite';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { BenchlineError } from '../../shared/errors';
import { isBusy, storeError } from './store-error';

const STORE_VERSION = 1;
const PATIENCE_MS = 5000;
const RESERVE_BYTES = 2 ** 20;

const SCHEMA = `
  CREATE TABLE runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL, status TEXT NOT NULL, simulated INTEGER NOT NULL, started_at TEXT NOT NULL,
    name TEXT NOT NULL, operator TEXT, sample_id TEXT, notes TEXT, message TEXT, verdict TEXT,
    elapsed_ms REAL NOT NULL DEFAULT 0,
    row_count INTEGER NOT NULL DEFAULT 0, event_count INTEGER NOT NULL DEFAULT 0
  );
  CREATE TABLE setups (run INTEGER PRIMARY KEY, setup TEXT NOT NULL);
  CREATE TABLE rows (
    run INTEGER NOT NULL, number INTEGER NOT NULL,
    elapsed_ms REAL NOT NULL, wall_ms INTEGER NOT NULL, offset_min INTEGER NOT NULL,
    readings TEXT NOT NULL, extra TEXT,
    PRIMARY KEY (run, number)
  ) WITHOUT ROWID;
  CREATE TABLE events (
    run INTEGER NOT NULL, number INTEGER NOT NULL,
    elapsed_ms REAL NOT NULL, wall_ms INTEGER NOT NULL, offset_min INTEGER NOT NULL,
    kind TEXT NOT NULL, text TEXT NOT NULL, subject TEXT,
    PRIMARY KEY (run, number)
  ) WITHOUT ROWID;
  PRAGMA user_version = ${STORE_VERSION};`;

export type SqlValue = string | number | null;

/** The store's SQLite file: its format and its transactions. */
export class RunDatabase {
  readonly #db: DatabaseSyncInstance;
  readonly #statements = new Map<string, StatementSyncInstance>();
  #syncing = false;

  constructor(readonly path: string) {
    this.#db = this.guard(() => {
      mkdirSync(dirname(path), { recursive: true });
      return new DatabaseSync(path, { timeout: PATIENCE_MS });
    });
    try {
      this.guard(() => this.#prepareFormat());
    } catch (error) {
      this.#db.close();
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

  /** `patienceMs` is how long this process may stand still while another one writes. */
  transaction<Result>(work: () => Result, patienceMs = PATIENCE_MS): Result {
    this.exec(`PRAGMA busy_timeout = ${patienceMs}`);
    try {
      this.exec('BEGIN IMMEDIATE');
      const result = work();
      this.exec('COMMIT');
      return result;
    } finally {
      if (this.#db.isTransaction) this.exec('ROLLBACK');
      this.exec(`PRAGMA busy_timeout = ${PATIENCE_MS}`);
    }
  }

  /** Makes commits survive a power cut. SQLite would do it on this thread, and hold up polling and Stop all. */
  async syncToDisk(): Promise<void> {
    if (this.#syncing) return;
    this.#syncing = true;
    // SQLite keeps no locks on the log file, so closing our own handle on it releases none.
    const log = await open(`${this.path}-wal`, 'r+').catch(() => undefined);
    // A disk that fails here fails the next commit too, which reports it.
    await log?.datasync().catch(() => undefined);
    await log?.close().catch(() => undefined);
    this.#syncing = false;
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
    // The package keeps the file open until its statements are collected, so closing alone leaves the log unmerged.
    this.#mergeLog();
    this.#db.close();
  }

  get #reservePath(): string {
    return `${this.path}-reserve`;
  }

  #mergeLog(): void {
    try {
      this.#db.exec('PRAGMA busy_timeout = 0; PRAGMA wal_checkpoint(TRUNCATE)');
    } catch {
      // Without room for that the log stays, and is read with the store.
    }
    this.#db.exec(`PRAGMA busy_timeout = ${PATIENCE_MS}`);
  }

  #statement(sql: string): StatementSyncInstance {
    const statement = this.#statements.get(sql) ?? this.#db.prepare(sql);
    this.#statements.set(sql, statement);
    return statement;
  }

  #version(): number {
    const version = this.all<{ user_version: number }>('PRAGMA user_version')[0]?.user_version ?? 0;
    if (version <= STORE_VERSION) return version;
    throw new BenchlineError(
      'newer-format',
      `The run store ${this.path} has format version ${version}, and this Benchline reads up to version ${STORE_VERSION}. Update Benchline to open it.`,
      { path: this.path },
    );
  }

  #prepareFormat(): void {
    // Reads the file's header. Unlike a prepared statement, this says by its code when the file is damaged.
    this.exec('PRAGMA schema_version');
    const isNew = this.#version() === 0;
    if (isNew) this.exec('PRAGMA auto_vacuum = INCREMENTAL');
    this.#useWriteAheadLog();
    this.exec('PRAGMA synchronous = NORMAL; PRAGMA journal_size_limit = 8388608');
    // Asked again under the lock: another process may be creating the same store.
    if (isNew) this.transaction(() => this.#version() === 0 && this.exec(SCHEMA));
  }

  /** Two processes that switch at once can deadlock, and SQLite then refuses one of them without waiting. */
  #useWriteAheadLog(triesLeft = 20): void {
    try {
      this.#db.exec('PRAGMA journal_mode = WAL');
    } catch (error) {
      if (!isBusy(error) || triesLeft === 0) throw error;
      this.transaction(() => undefined);
      this.#useWriteAheadLog(triesLeft - 1);
    }
  }
}
