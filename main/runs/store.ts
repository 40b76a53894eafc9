import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { BenchlineError } from '../../shared/errors';
import type {
  RunDetails,
  RunEvent,
  RunFilter,
  RunKind,
  RunPart,
  RunRow,
  RunSetup,
  RunSummary,
  RunTags,
} from '../../shared/runs/records';
import { isoTime, offsetMinAt } from '../../shared/runs/time';
import { systemClock, type Cancel, type Clock } from '../clock';
import { Emitter } from '../emitter';
import { RunDatabase, withoutNulls } from './database';
import { readEvents, readEventsOfKind, saveEvent } from './events';
import { readParts, serialsByRun } from './parts';
import { decodeRow, type StoredRow } from './row-codec';
import { RunLock } from './run-lock';
import { RunWriter } from './writer';

const DELETE_BATCH = 1000;

const SUMMARIES = `SELECT id, kind, status, name, operator, sample_id AS sampleId, notes, simulated,
  started_at AS startedAt, elapsed_ms / 1000 AS durationS, row_count AS rowCount, event_count AS eventCount,
  verdict, message FROM runs WHERE status <> 'deleted'`;

function matches(
  run: RunSummary,
  serials: string | undefined,
  { text = '', kind, from, to }: RunFilter,
): boolean {
  const day = run.startedAt.slice(0, 10);
  if ((kind && kind !== run.kind) || (from && day < from) || (to && day > to)) return false;
  const words = [run.name, run.operator, run.sampleId, run.notes, serials, day].join('\n').toLowerCase();
  return text
    .toLowerCase()
    .split(/\s+/)
    .every((word) => words.includes(word));
}

export type NewRun = RunTags & RunSetup & { kind: RunKind; simulated: boolean };

/** Every run made on this PC. Any number of processes can have it open. */
export class RunStore {
  /** A run of this process began, ended, was edited or was deleted. */
  readonly changed = new Emitter();
  readonly #db: RunDatabase;
  readonly #writers = new Set<RunWriter>();

  constructor(dataDir: string) {
    this.#db = new RunDatabase(join(dataDir, 'runs.sqlite'));
  }

  get path(): string {
    return this.#db.path;
  }

  /** Whether a run of this process is under way. */
  get isWriting(): boolean {
    return this.#writers.size > 0;
  }

  /** Newest first. */
  list(filter: RunFilter = {}): RunSummary[] {
    const serials = filter.text ? serialsByRun(this.#db) : undefined;
    return this.#db
      .all<RunSummary>(`${SUMMARIES} ORDER BY id DESC`)
      .map((stored) => this.#summary(stored))
      .filter((run) => matches(run, serials?.get(run.id), filter));
  }

  get(id: number): RunDetails {
    const [stored] = this.#db.all<RunSummary>(`${SUMMARIES} AND id = ?`, id);
    const [setup] = this.#db.all<{ setup: string }>('SELECT setup FROM setups WHERE run = ?', id);
    if (stored && setup) return { ...this.#summary(stored), ...(JSON.parse(setup.setup) as RunSetup) };
    throw new BenchlineError(
      'unknown-name',
      `There is no run ${id} in ${this.path}. Choose one from the list of runs.`,
    );
  }

  /** Rows count from 0, in the order of time. */
  rows(run: RunDetails, first = 0, count = run.rowCount): RunRow[] {
    const sql = `SELECT elapsed_ms, wall_ms, offset_min, readings, extra FROM rows
      WHERE run = ? AND number >= ? AND number < ? ORDER BY number`;
    return this.#db
      .all<StoredRow>(sql, run.id, first, first + count)
      .map((row) => decodeRow(row, run.channels));
  }

  parts(run: RunSummary): RunPart[] {
    return readParts(this.#db, run.id);
  }

  events(run: RunSummary, first = 0, count = run.eventCount): RunEvent[] {
    return readEvents(this.#db, run.id, first, count);
  }

  /** In their order, each with its `data`. */
  eventsOfKind(run: RunSummary, kind: RunEvent['kind']): RunEvent[] {
    return readEventsOfKind(this.#db, run.id, kind);
  }

  /** Engines use `beginRun`, which also records the bench. */
  begin({ kind, simulated, name, operator, sampleId, notes, ...setup }: NewRun, clock: Clock): RunWriter {
    const startedAt = isoTime({ wallMs: clock.wallMs(), offsetMin: offsetMinAt(clock.wallMs()) });
    return this.#write(clock, () => {
      const { id } = this.#db.run(
        `INSERT INTO runs (kind, status, simulated, started_at, name, operator, sample_id, notes)
         VALUES (?, 'running', ?, ?, ?, ?, ?, ?)`,
        ...[kind, Number(simulated), startedAt, name, operator || null, sampleId || null, notes || null],
      );
      this.#db.run('INSERT INTO setups VALUES (?, ?)', id, JSON.stringify(setup));
      return id;
    });
  }

  /** Goes on with a run that ended early. Its elapsed time includes the break. */
  reopen(id: number, clock: Clock): RunWriter {
    return this.#write(clock, () => {
      const run = this.#idle(id);
      if (run.status === 'completed') {
        throw new BenchlineError('invalid-input', `Run ${id} is complete, so there is nothing to resume.`);
      }
      const elapsedMs = Math.max(run.durationS * 1000, clock.wallMs() - Date.parse(run.startedAt));
      this.#db.run(
        `UPDATE runs SET status = 'running', message = NULL, elapsed_ms = ? WHERE id = ?`,
        elapsedMs,
        id,
      );
      return id;
    });
  }

  /** What is left out stays as it is, and so does a name that is made empty. */
  retag(id: number, tags: Partial<RunTags>): void {
    const run = this.get(id);
    const { name, operator = run.operator, sampleId = run.sampleId, notes = run.notes } = tags;
    const values = [name || run.name, operator || null, sampleId || null, notes || null, id];
    this.#db.run('UPDATE runs SET name = ?, operator = ?, sample_id = ?, notes = ? WHERE id = ?', ...values);
    this.changed.emit();
  }

  /** Keeps a change to a run that has ended, as an event. Its rows stay as they were taken. */
  amend(id: number, text: string, data: unknown, clock: Clock = systemClock): void {
    const db = this.#db;
    db.transaction(() => {
      const { durationS, eventCount } = this.#idle(id);
      const wallMs = Math.round(clock.wallMs());
      const moment = { elapsedMs: durationS * 1000, wallMs, offsetMin: offsetMinAt(wallMs) };
      saveEvent(db, id, eventCount, { ...moment, kind: 'edit', text, data });
      db.run('UPDATE runs SET event_count = event_count + 1 WHERE id = ?', id);
    });
    this.changed.emit();
  }

  /** The run is gone at once. Its rows go a few at a time, so that nothing that is running has to wait. */
  async delete(id: number): Promise<void> {
    const db = this.#db;
    db.transaction(() => db.run(`UPDATE runs SET status = 'deleted' WHERE id = ?`, this.#idle(id).id));
    this.changed.emit();
    // Includes any whose deletion was cut short earlier.
    for (const { id } of db.all<{ id: number }>(`SELECT id FROM runs WHERE status = 'deleted'`)) {
      for (const table of ['rows', 'events', 'event_data', 'parts']) {
        const sql = `DELETE FROM ${table} WHERE run = ? AND number < ? + (SELECT min(number) FROM ${table} WHERE run = ?)`;
        while (db.run(sql, id, DELETE_BATCH, id).changes > 0) {
          db.exec('PRAGMA store.incremental_vacuum');
          await nextTurn();
        }
      }
      db.run('DELETE FROM setups WHERE run = ?', id);
      db.run('DELETE FROM runs WHERE id = ?', id);
      new RunLock(this.path, id).remove();
    }
  }

  close(): void {
    for (const writer of this.#writers)
      writer.finish({ status: 'aborted', message: 'Benchline was closed.' });
    this.#db.close();
  }

  #summary(stored: RunSummary): RunSummary {
    const run = { ...withoutNulls(stored), simulated: Boolean(stored.simulated) };
    if (run.status !== 'running' || new RunLock(this.path, run.id).isHeld()) return run;
    // It may have ended properly between our reading it and our trying its lock.
    const [now] = this.#db.all<RunSummary>(`${SUMMARIES} AND id = ? AND status <> 'running'`, run.id);
    return now ? this.#summary(now) : { ...run, status: 'interrupted' };
  }

  #idle(id: number): RunDetails {
    const run = this.get(id);
    if (run.status !== 'running') return run;
    throw new BenchlineError('in-use', `Run ${id} ("${run.name}") is still running. Stop it first.`);
  }

  /** The lock is taken before the commit, so that no other process sees the run without it. */
  #write(clock: Clock, markRunning: () => number): RunWriter {
    const db = this.#db;
    let unlock: Cancel = () => undefined;
    try {
      const id = db.transaction(() => {
        const marked = markRunning();
        unlock = db.guard(() => new RunLock(this.path, marked).take());
        return marked;
      });
      db.holdReserve();
      const writer = new RunWriter(db, this.get(id), clock, unlock);
      this.#writers.add(writer);
      writer.finished.on(() => {
        this.#writers.delete(writer);
        this.changed.emit();
      });
      this.changed.emit();
      return writer;
    } catch (error) {
      unlock();
      throw error;
    }
  }
}
