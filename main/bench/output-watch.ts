import type { OutputValue } from '../../shared/bench/io-config';
import type { OutputState } from '../../shared/bench/io-state';
import { outputWords, stateWords } from '../../shared/bench/output-words';
import { withSources } from '../../shared/bench/channels';
import { BenchlineError, messageOf, throwIfAborted } from '../../shared/errors';
import { sleep, type Cancel } from '../clock';
import type { Activity } from './activities';
import type { BenchContext } from './contracts';
import type { BenchIo } from './io/bench-io';

const LOOK_MS = 250;
/** A module that is offline for less, and then reports the same and no restart, has only lost some replies. */
const UNREACHABLE_GRACE_S = 3;
/** The slowest slew, 1/16 V/s, goes well past a converter's rounding in this time. */
const SLEW_STEP_MS = 500;
/** Of an analog output's range: two steps of a 12-bit converter. */
const ROUNDING_SHARE = 1 / 2000;
/** The range of a register is only what fits in it, and can be vast. */
const WIDEST_ROUNDING = 0.01;

interface Expected {
  value: OutputValue;
  /** The nearest that it has been seen to `value`. An analog output may still be slewing there. */
  nearest: number;
  nearerAtMs: number;
  unseenSinceMs?: number;
}

function roundingOf({ kind, range }: OutputState, expected: OutputValue): number {
  if (kind === 'relay') return 0;
  const span = range ? range[1] - range[0] : Infinity;
  const size = Math.abs(Number(expected)) || Infinity;
  return Math.min(span * ROUNDING_SHARE, WIDEST_ROUNDING, size / 2);
}

/**
 * Lets a run vouch for its conditions. From the run's first write to an output until `close`, that output must be as
 * the run left it, and no counter that the run reads may start over.
 */
export class OutputWatch {
  readonly #lost = new AbortController();
  readonly #expected = new Map<string, Expected>();
  readonly #subscriptions: Cancel[];
  #cancelLook: Cancel | undefined;
  #closed = false;

  constructor(
    private readonly bench: BenchContext & { io: BenchIo },
    private readonly activity: Activity,
  ) {
    const { io } = bench;
    this.#subscriptions = [
      io.witness({
        activity,
        before: (name) => this.#beforeWrite(name),
        writing: (name) => void this.#expected.delete(name),
        written: (name, value) => this.#expect(name, value),
      }),
      io.changed.on(() => this.#judge()),
      io.outputsReset.on(({ what, outputs }) => {
        const name = outputs.find((output) => this.#expected.has(output));
        if (name !== undefined) this.#lose(name, what);
      }),
      io.countStartedOver.on((name) => {
        if (withSources(bench.config, activity.inputs ?? []).has(name))
          this.#fail(`The count of "${name}" started over during ${activity.label}.`, { channel: name });
      }),
    ];
  }

  /** Aborts with a `device-fault` that names the output. */
  get signal(): AbortSignal {
    return this.#lost.signal;
  }

  /** Takes in outputs that are live before the run has written to them, as a pump that was started by hand. */
  async adopt(names: readonly string[]): Promise<void> {
    const { io, clock } = this.bench;
    const { signal } = this.activity;
    await io.askAboutResets(names);
    for (const name of names) {
      const value = await io.readOutput(name, { signal });
      if (typeof value === 'number') await sleep(clock, SLEW_STEP_MS, signal);
      // One that is still slewing does not tell where to.
      if (value === (await io.readOutput(name, { signal }))) this.#expect(name, value);
    }
  }

  /** Asks the modules now. Call it after a reading, and before a verdict rests on that. */
  async confirm(): Promise<void> {
    for (const name of [...this.#expected.keys()]) await this.#confirm(name);
    await this.#askAboutResets([...this.#expected.keys()]);
  }

  close(): void {
    this.#closed = true;
    this.#expected.clear();
    this.#cancelLook?.();
    for (const cancel of this.#subscriptions) cancel();
  }

  /** The write would hide what has become of the output since it was last looked at. */
  async #beforeWrite(name: string): Promise<void> {
    if (this.#expected.has(name)) return this.#confirm(name, { awaitSlew: false });
    // An earlier restart is no concern of this run, so it is heard of before the output counts.
    await this.bench.io.askAboutResets([name]);
    throwIfAborted(this.signal);
  }

  #expect(name: string, value: OutputValue): void {
    if (this.#closed) return;
    const nearest = typeof value === 'number' ? Infinity : 0;
    this.#expected.set(name, { value, nearest, nearerAtMs: this.bench.clock.nowMs() });
    if (!this.#cancelLook) this.#lookLater();
  }

  #lookLater(): void {
    this.#cancelLook = this.bench.clock.after(LOOK_MS, () => {
      this.#lookLater();
      this.bench.io.lookAtOutputs([...this.#expected.keys()]);
      this.#judge();
    });
  }

  async #confirm(name: string, { awaitSlew = true } = {}): Promise<void> {
    const { io, clock } = this.bench;
    const { signal } = this.activity;
    const expected = this.#expected.get(name)?.value ?? NaN;
    const read = async (): Promise<number> => {
      throwIfAborted(this.signal);
      const value = await io.readOutput(name, { signal }).catch((error: unknown) => {
        throwIfAborted(signal);
        this.#lose(name, `"${name}" could not be read back`, messageOf(error));
      });
      this.#judge();
      throwIfAborted(this.signal);
      return Math.abs(Number(value) - Number(expected));
    };
    const distance = await read();
    const state = io.outputs().find((output) => output.name === name);
    if (!awaitSlew || !state || !(distance > roundingOf(state, expected))) return;
    await sleep(clock, SLEW_STEP_MS, signal);
    if ((await read()) >= distance) this.#changed(state);
    throwIfAborted(this.signal);
  }

  async #askAboutResets(names: string[]): Promise<void> {
    const [first] = names;
    await this.bench.io.askAboutResets(names).catch((error: unknown) => {
      if (first !== undefined) this.#lose(first, 'A module could not be asked', messageOf(error));
    });
    throwIfAborted(this.signal);
  }

  #judge(): void {
    if (this.#expected.size === 0) return;
    const { io, clock } = this.bench;
    const nowMs = clock.nowMs();
    for (const state of io.outputs()) {
      const expected = this.#expected.get(state.name);
      if (!expected) continue;
      const seen = io.seenOutput(state.name);
      if (seen === null) {
        expected.unseenSinceMs ??= nowMs;
        if (nowMs - expected.unseenSinceMs >= UNREACHABLE_GRACE_S * 1000)
          this.#lose(
            state.name,
            `"${state.name}" could not be read for ${UNREACHABLE_GRACE_S} s`,
            state.problem,
          );
        continue;
      }
      expected.unseenSinceMs = undefined;
      if (seen === undefined) continue;
      const distance = Math.abs(Number(seen.value) - Number(expected.value));
      const rounding = roundingOf(state, expected.value);
      if (distance < expected.nearest) Object.assign(expected, { nearest: distance, nearerAtMs: seen.atMs });
      const hasStalled = distance > rounding && seen.atMs - expected.nearerAtMs >= SLEW_STEP_MS;
      const hasMovedAway = distance > expected.nearest + rounding;
      if (hasMovedAway || hasStalled) this.#changed(state);
    }
  }

  #changed({ name, value, unit, heldBy }: OutputState): void {
    const now = typeof value === 'number' ? `to ${outputWords(value, unit)}` : outputWords(value ?? false);
    const cause = heldBy ?? 'Its module may have lost power, or its watchdog may have tripped.';
    this.#lose(name, `"${name}" went ${now}${heldBy ? '' : ' by itself'}`, cause);
  }

  #lose(name: string, what: string, cause = ''): void {
    const expected = this.#expected.get(name);
    if (!expected) return;
    const unit = this.bench.io.outputs().find((output) => output.name === name)?.unit;
    const subject = what.includes(`"${name}"`) ? 'it' : `"${name}"`;
    const held = `${this.activity.label} had ${subject} ${stateWords(expected.value, unit)}`;
    this.#fail(`${what} while ${held}. ${cause}`.trim(), { output: name });
  }

  /** After Stop all the run is over, and the safe states are no surprise. */
  #fail(message: string, details: Record<string, string>): void {
    if (!this.activity.signal.aborted) this.#lost.abort(new BenchlineError('device-fault', message, details));
  }
}
