import { BenchlineError, messageOf, throwIfAborted } from '../../shared/errors';
import { Formula, type FormulaInput, type FormulaResult } from '../../shared/formula/evaluate';
import type { RowContent, RunReading } from '../../shared/runs/records';
import { isFormula, namesOf } from '../../shared/sequence/amounts';
import type { Amount } from '../../shared/sequence/step';
import type { Bench } from '../bench/bench';
import type { Change } from '../bench/io/channel-reader';
import { sleep } from '../clock';
import { firstAtMs } from '../runs/input-channels';
import type { RunWriter } from '../runs/writer';
import type { SequenceColumns, Setting } from './columns';

const PAUSED_INTERVAL_MS = 500;
const PAUSED_NOTE = 'Paused';

type Amounts = readonly (Amount | undefined)[];

interface Purpose {
  /** A verdict may rest on it. Otherwise it is logged or steers an output, for which a filter rightly spans the steps. */
  judged?: boolean;
}

/** One look at the bench, with the values that were kept until then. */
export class Snapshot {
  constructor(
    readonly readings: readonly RunReading[],
    /** Undefined when no input was read. */
    readonly atMs: number | undefined,
    private readonly kept: ReadonlyMap<string, number | string>,
  ) {}

  named(name: string): FormulaInput {
    const value = this.kept.get(name);
    if (typeof value === 'number') return { value };
    return (
      this.readings.find(({ channel }) => channel === name) ?? { value: null, reason: 'it has no value yet' }
    );
  }

  result(amount: Amount): FormulaResult {
    return isFormula(amount)
      ? new Formula(amount.formula).evaluate((name) => this.named(name))
      : { value: amount };
  }

  /** Throws when there is none: nothing is set, moved or waited for on a guess. */
  number(amount: Amount): number {
    const result = this.result(amount);
    if (result.value !== null) return result.value;
    const text = isFormula(amount) ? amount.formula.trim() : '';
    throw new BenchlineError('device-fault', `The formula ${text} has no value: ${result.reason}`);
  }
}

/** Takes a sequence's readings, and makes its rows. Each is of a conversion that began after it was asked for. */
export class SequenceReader {
  /** What Remember and Ask have kept. */
  kept = new Map<string, number | string>();
  /** Goes into every row. */
  part: Pick<RowContent, 'part' | 'serial'> = {};
  /** Nothing is judged or kept from a moving average or a rate that goes back to before this. */
  #lastChange: Change;
  /** The start of the part or the point of a sweep. No reading at all goes back further. */
  #itemStart: Change = { atMs: -Infinity, what: 'the run' };

  constructor(
    private readonly bench: Bench,
    private readonly run: RunWriter,
    private readonly columns: SequenceColumns,
    private readonly signal: AbortSignal,
  ) {
    this.#lastChange = { atMs: bench.clock.nowMs(), what: 'the run' };
  }

  /** Call it when a step has changed the conditions. With `isNewItem`, another part or point is measured from now on. */
  noteChange(what: string, { isNewItem = false } = {}): void {
    this.#lastChange = { atMs: this.bench.clock.nowMs(), what };
    if (isNewItem) this.#itemStart = this.#lastChange;
  }

  unitOf(channel: string | undefined): string | undefined {
    return this.run.run.channels.find(({ name }) => name === channel)?.unit;
  }

  /** Reads these channels and whatever these formulas name, all at once. It makes no row. */
  async take(
    channels: readonly string[],
    amounts: Amounts = [],
    { judged }: Purpose = {},
  ): Promise<Snapshot> {
    const { bench, columns, signal } = this;
    const windowAfter = judged ? this.#lastChange : this.#itemStart;
    const names = [...new Set([...channels, ...namesOf(...amounts)])].filter((name) => !this.kept.has(name));
    const inputs = names.filter((name) => columns.inputs.includes(name));
    const readings =
      inputs.length > 0 ? await bench.io.read(inputs, { fresh: true, windowAfter, signal }) : [];
    const settings = names.length > 0 ? await this.#readSettings() : [];
    // Stop all may have switched an output while this was being read.
    throwIfAborted(signal);
    return new Snapshot(
      [...settings, ...readings],
      readings.length > 0 ? firstAtMs(readings) : undefined,
      this.kept,
    );
  }

  /** Like `take`, and it makes a row if an input was read. */
  async read(channels: readonly string[], amounts?: Amounts, purpose?: Purpose): Promise<Snapshot> {
    const snapshot = await this.take(channels, amounts, purpose);
    if (snapshot.atMs !== undefined) this.addRow({ readings: snapshot.readings }, snapshot.atMs);
    return snapshot;
  }

  /** Keeps a number, and makes a row of it and of what it was worked out from. */
  async keep(name: string, value: number, from?: Snapshot): Promise<void> {
    const readings = from?.readings.length ? from.readings : await this.#readSettings();
    this.kept.set(name, value);
    this.addRow({ readings: [...readings, { channel: name, value }] }, from?.atMs);
  }

  addRow(content: RowContent, atMs?: number): void {
    const labels = this.run.run.labels?.map((name) => String(this.kept.get(name) ?? ''));
    this.run.addRow({ ...content, ...this.part, ...(labels && { labels }) }, atMs);
  }

  /** Keeps the chart going until `signal` aborts. These rows have no settings, so they are no points of a sweep. */
  async watchWhilePaused(signal: AbortSignal): Promise<void> {
    const { bench, columns } = this;
    while (columns.inputs.length > 0) {
      await sleep(bench.clock, PAUSED_INTERVAL_MS, signal);
      const readings = await bench.io.read(columns.inputs, { signal });
      throwIfAborted(signal);
      this.addRow({ readings, note: PAUSED_NOTE }, firstAtMs(readings));
    }
  }

  #readSettings(): Promise<RunReading[]> {
    return Promise.all(this.columns.settings.map((setting) => this.#readSetting(setting)));
  }

  async #readSetting(setting: Setting): Promise<RunReading> {
    try {
      return { channel: setting.name, value: await setting.read(this.signal) };
    } catch (error) {
      return { channel: setting.name, value: null, reason: messageOf(error) };
    }
  }
}
