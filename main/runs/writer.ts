import { abortError, BenchlineError, hasCode, toFault } from '../../shared/errors';
import type {
  OutputStates,
  RowContent,
  RunChannel,
  RunDetails,
  RunEvent,
  RunMoment,
  RunOutcome,
  RunRow,
} from '../../shared/runs/records';
import { offsetMinAt } from '../../shared/runs/time';
import type { Cancel, Clock } from '../clock';
import { Emitter } from '../emitter';
import { explainFailure } from '../own-faults';
import { ClockWatch } from './clock-watch';
import type { RunDatabase } from './database';
import { saveEvent } from './events';
import { savePartRow } from './parts';
import { encodeRow, type StoredRow } from './row-codec';

const SAVE_EVERY_MS = 200;
/** Short, since polling and alarms stand still meanwhile. What is not saved waits for the next turn. */
const SAVE_BUSY_TIMEOUT_MS = 50;
const LONGEST_LOCKOUT_MS = 10_000;

export function outcomeOf(error: unknown): RunOutcome {
  return { status: hasCode(error, 'aborted') ? 'aborted' : 'failed', message: explainFailure(error) };
}

/**
 * Takes one run's records as they happen, and has each on disk within a second.
 * `RunStore` makes it with the run's lock, and the recorder, a scan or a sequence feeds and finishes it.
 */
export class RunWriter {
  readonly id: number;
  readonly rowAdded = new Emitter<RunRow>();
  readonly eventAdded = new Emitter<RunEvent>();
  readonly finished = new Emitter<RunOutcome>();
  /** Gives the outputs' states at a row's time, when they have changed since the row before. */
  outputsAt: (atMs: number) => OutputStates | undefined = () => undefined;
  readonly #failure = new AbortController();
  readonly #indexes: Map<string, number>;
  readonly #watch: ClockWatch;
  readonly #zeroMs: number;
  readonly #saved: { rows: number; events: number };
  #rows: StoredRow[] = [];
  #events: RunEvent[] = [];
  #partRows: RowContent[] = [];
  #setupChanged = false;
  #lastRowMs: number;
  #lastEventMs: number;
  #lockedOutSinceMs: number | undefined;
  #cancelTick: Cancel;
  #outcome: RunOutcome | undefined;

  constructor(
    private readonly db: RunDatabase,
    /** As it was when this writer began. */
    readonly run: RunDetails,
    private readonly clock: Clock,
    private readonly unlock: Cancel,
  ) {
    this.id = run.id;
    this.#indexes = new Map(run.channels.map(({ name }, index) => [name, index]));
    this.#watch = new ClockWatch(clock);
    this.#saved = { rows: run.rowCount, events: run.eventCount };
    this.#lastRowMs = this.#lastEventMs = run.durationS * 1000;
    this.#zeroMs = clock.nowMs() - this.#lastRowMs;
    this.#cancelTick = clock.after(SAVE_EVERY_MS, () => this.#tick());
  }

  /** Aborts when the run can no longer be saved, as on a full disk. Whatever feeds it must then stop. */
  get signal(): AbortSignal {
    return this.#failure.signal;
  }

  get rowCount(): number {
    return this.#saved.rows + this.#rows.length;
  }

  get elapsedMs(): number {
    return this.clock.nowMs() - this.#zeroMs;
  }

  /** `atMs` is when it was read, on the bench's clock. Throws once the run can no longer be saved. */
  addRow(content: RowContent, atMs = this.clock.nowMs()): RunRow {
    if (this.signal.aborted) throw abortError(this.signal);
    if (this.#outcome) throw new BenchlineError('internal', `Run ${this.id} has ended.`);
    this.#lookAtClock();
    const outputs = this.outputsAt(atMs);
    const row = { ...content, ...(outputs && { outputs }), ...this.#moment(atMs, this.#lastRowMs) };
    this.#rows.push(encodeRow(row, (channel) => this.#indexOf(channel)));
    if (row.part !== undefined) this.#partRows.push(row);
    this.#lastRowMs = row.elapsedMs;
    this.rowAdded.emit(row);
    return row;
  }

  addEvent(kind: RunEvent['kind'], text: string, subject?: string, data?: unknown): void {
    if (this.#outcome) return;
    const event = { kind, text, subject, data, ...this.#moment(this.clock.nowMs(), this.#lastEventMs) };
    this.#events.push(event);
    this.#lastEventMs = event.elapsedMs;
    this.eventAdded.emit(event);
  }

  /** Fills in the units that were not known at the start. */
  learnUnits(
    known: readonly { name: string; unit?: string }[],
    of: 'channels' | 'outputs' = 'channels',
  ): void {
    for (const { name, unit } of known) {
      const channel = this.run[of]?.find((candidate) => candidate.name === name);
      if (!unit || channel?.unit !== '') continue;
      channel.unit = unit;
      this.#setupChanged = true;
    }
  }

  /** For a channel that the bench has gained since the start. The rows so far have no reading of it. */
  addChannel(channel: RunChannel, bench: RunDetails['bench']): void {
    this.#indexes.set(channel.name, this.run.channels.push(channel) - 1);
    this.run.bench = bench;
    this.#setupChanged = true;
  }

  /** For a reader that joins late, and must find in the store all that it has missed. */
  saveNow(): void {
    if (!this.#outcome) this.#save(undefined);
  }

  /** Never throws, and only the first call counts. A run that could not be saved has failed, whatever is passed. */
  finish(outcome: RunOutcome = { status: 'completed' }): RunOutcome {
    if (this.#outcome) return this.#outcome;
    this.#cancelTick();
    const final = (): RunOutcome => (this.signal.aborted ? outcomeOf(this.signal.reason) : outcome);
    // The second try has the room that the first one's failure set free.
    for (let tries = 0; tries < 2; tries++) {
      try {
        this.#save(final());
        break;
      } catch (error) {
        this.#fail(error);
      }
    }
    this.#outcome = final();
    this.unlock();
    this.finished.emit(this.#outcome);
    return this.#outcome;
  }

  #indexOf(channel: string): number {
    const index = this.#indexes.get(channel);
    if (index !== undefined) return index;
    throw new BenchlineError('internal', `"${channel}" is not a channel of run ${this.id}.`);
  }

  #moment(atMs: number, notBeforeMs: number): RunMoment {
    const wallMs = Math.round(this.clock.wallMs() - (this.clock.nowMs() - atMs));
    const elapsedMs = Math.max(notBeforeMs, Math.round((atMs - this.#zeroMs) * 1000) / 1000);
    return { elapsedMs, wallMs, offsetMin: offsetMinAt(wallMs) };
  }

  #lookAtClock(): void {
    for (const { kind, text } of this.#watch.look()) this.addEvent(kind, text);
  }

  #tick(): void {
    this.#cancelTick = this.clock.after(SAVE_EVERY_MS, () => this.#tick());
    this.#lookAtClock();
    if (this.signal.aborted || this.#rows.length + this.#events.length === 0) return;
    try {
      this.#save(undefined, SAVE_BUSY_TIMEOUT_MS);
      this.#lockedOutSinceMs = undefined;
    } catch (error) {
      this.#lockedOutSinceMs ??= this.clock.nowMs();
      const waitedMs = this.clock.nowMs() - this.#lockedOutSinceMs;
      if (!hasCode(error, 'in-use') || waitedMs > LONGEST_LOCKOUT_MS) this.#fail(error);
    }
  }

  #fail(error: unknown): void {
    const { code, message, details } = toFault(error);
    if (code === 'disk-full') this.db.makeRoom();
    this.#failure.abort(new BenchlineError(code, `The run was stopped. ${message}`, details));
  }

  #save(outcome: RunOutcome | undefined, busyTimeoutMs?: number): void {
    const { db, id } = this;
    const saved = { ...this.#saved };
    db.transaction(() => {
      for (const { elapsed_ms, wall_ms, offset_min, readings, extra } of this.#rows) {
        const values = [id, saved.rows++, elapsed_ms, wall_ms, offset_min, readings, extra];
        db.run('INSERT INTO rows VALUES (?, ?, ?, ?, ?, ?, ?)', ...values);
      }
      for (const event of this.#events) saveEvent(db, id, saved.events++, event);
      for (const row of this.#partRows) savePartRow(db, id, row);
      if (this.#setupChanged) {
        const { channels, outputs = [], bench } = this.run;
        const sql = `UPDATE setups SET setup =
          json_replace(setup, '$.channels', json(?), '$.outputs', json(?), '$.bench', json(?)) WHERE run = ?`;
        db.run(sql, ...[channels, outputs, bench].map((value) => JSON.stringify(value)), id);
      }
      db.run(
        'UPDATE runs SET status = ?, message = ?, verdict = ?, elapsed_ms = ?, row_count = ?, event_count = ? WHERE id = ?',
        ...[outcome?.status ?? 'running', outcome?.message ?? null, outcome?.verdict ?? null],
        ...[this.elapsedMs, saved.rows, saved.events, id],
      );
    }, busyTimeoutMs);
    Object.assign(this.#saved, saved);
    this.#rows = [];
    this.#events = [];
    this.#partRows = [];
    this.#setupChanged = false;
    db.syncToDisk();
  }
}
