import { allowedEnd, type AxisRole } from '../../shared/bench/axis-state';
import { BenchlineError, throwIfAborted } from '../../shared/errors';
import { isNotFound, type Curve, type Probe } from '../../shared/find/curve';
import type { WellProtocol } from '../../shared/scan/protocol';
import type { Activity } from '../bench/activities';
import { restingPosition } from '../bench/axes/resting';
import type { Bench } from '../bench/bench';
import { sleep } from '../clock';
import { abortWith } from '../scan/linked-abort';
import { switchOff } from '../scan/switch-off';
import { assertInMm, requireAxis } from './stage-place';

/** Above the jitter of an encoder at rest. */
const STILL_WITHIN_MM = 0.005;
const CURVES_SHOWN = 2;

export interface SearchOptions extends Pick<WellProtocol, 'lamp' | 'settleMs'> {
  /** A channel of the bench, or a way to ask for the sharpness of the picture. */
  source: string | ((signal: AbortSignal) => Promise<number>);
  signal?: AbortSignal;
  onCurves?(curves: Curve[]): void;
}

export type Places = Partial<Record<AxisRole, number>>;

interface Standing {
  role: AxisRole;
  positionMm: number;
  settledMs: number;
}

/**
 * Moves the stage and reads the signal for `findCentre`, `findFocus` and `refineOrigin`.
 * It owns its axes and the lamp meanwhile, and Stop all ends it.
 */
export class Search {
  #curves: Curve[] = [];
  #standing: Standing | undefined;
  /** Where each of its axes was last left. */
  readonly #atMm = new Map<AxisRole, number>();

  private constructor(
    private readonly bench: Bench,
    private readonly activity: Activity,
    private readonly options: SearchOptions,
    private readonly signal: AbortSignal,
  ) {}

  /** When `work` finds nothing, the axes go back to where they were. When it is stopped, they stay. */
  static async run<T>(
    bench: Bench,
    { label, roles, ...options }: SearchOptions & { label: string; roles: AxisRole[] },
    work: (search: Search, start: Places) => Promise<T>,
  ): Promise<T> {
    const { source, lamp } = options;
    const inputs = typeof source === 'string' ? [source] : [];
    const axes = roles.map((role) => requireAxis(bench, role).name);
    throwIfAborted(options.signal);
    const activity = bench.activities.begin({
      kind: 'manual',
      locksControls: true,
      label,
      axes,
      inputs,
      outputs: lamp ? [lamp.output] : [],
    });
    const stop = new AbortController();
    const unlink = abortWith(stop, [activity.signal, options.signal]);
    const search = new Search(bench, activity, options, stop.signal);
    let restoreChannels: (() => Promise<void>) | undefined;
    try {
      const start = await search.#startPlaces(roles);
      restoreChannels = await bench.io.disableUnused(inputs, { signal: stop.signal });
      return await search.#whileLit(() =>
        work(search, start).catch(async (error: unknown) => {
          if (isNotFound(error)) await search.goTo(start);
          throw error;
        }),
      );
    } finally {
      await restoreChannels?.();
      unlink();
      activity.end();
    }
  }

  allowedMm(role: AxisRole): [low: number, high: number] {
    const { description } = requireAxis(this.bench, role);
    return [allowedEnd(description, -1), allowedEnd(description, 1)];
  }

  /** Resolves with the positions that the stage reported, in the order given. */
  async goTo(places: Places): Promise<number[]> {
    this.#standing = undefined;
    const goals = Object.entries(places) as [AxisRole, number][];
    const targets = goals.map(([role, position]) => ({
      axis: requireAxis(this.bench, role).name,
      position,
    }));
    const reachedMm = await this.bench.axes.move(targets, { activity: this.activity, signal: this.signal });
    goals.forEach(([role], index) => this.#atMm.set(role, reachedMm[index] ?? NaN));
    return reachedMm;
  }

  /** Begins a curve along one axis. `found` marks the result on it. */
  curve(role: AxisRole, title: string): { probe: Probe; found(positionsMm: number[]): void } {
    const { source, onCurves } = this.options;
    const unit = this.bench.io.inputs().find(({ name }) => name === source)?.unit ?? '';
    const curve: Curve = { title, unit, points: [], foundMm: [] };
    this.#curves = [...this.#curves, curve].slice(-CURVES_SHOWN);
    return {
      probe: async (positionMm) => {
        const { settledMs } = await this.#standAt(role, positionMm);
        const value = await this.#read(settledMs);
        for (const [each, atMm] of this.#atMm) await this.#assertStill(each, atMm);
        curve.points.push([this.#atMm.get(role) ?? NaN, value]);
        onCurves?.(this.#curves);
        return value;
      },
      found: (positionsMm) => {
        curve.foundMm = positionsMm;
        onCurves?.(this.#curves);
      },
    };
  }

  async #startPlaces(roles: readonly AxisRole[]): Promise<Places> {
    for (const role of roles) {
      const axis = requireAxis(this.bench, role);
      await axis.describe({ signal: this.signal });
      assertInMm(axis);
      this.#atMm.set(role, await restingPosition(axis));
    }
    return Object.fromEntries(this.#atMm);
  }

  async #whileLit<T>(work: () => Promise<T>): Promise<T> {
    const { bench, activity, signal } = this;
    if (!this.options.lamp) return work();
    const { output, on = true, off = false, warmUpMs = 0 } = this.options.lamp;
    try {
      await bench.io.setOutput(output, on, { activity, signal });
      await sleep(bench.clock, warmUpMs, signal);
      return await work();
    } finally {
      await switchOff(bench, activity, output, off);
    }
  }

  /** A second reading at one place needs no move, and can be the very next conversion. */
  async #standAt(role: AxisRole, positionMm: number): Promise<Standing> {
    if (this.#standing?.role === role && this.#standing.positionMm === positionMm) return this.#standing;
    const { clock } = this.bench;
    await this.goTo({ [role]: positionMm });
    await sleep(clock, this.options.settleMs ?? 0, this.signal);
    return (this.#standing = { role, positionMm, settledMs: clock.nowMs() });
  }

  async #read(settledMs: number): Promise<number> {
    const { bench, signal } = this;
    const { source } = this.options;
    if (typeof source !== 'string') return source(signal);
    const [reading] = await bench.io.read([source], { fresh: settledMs, signal });
    if (typeof reading?.value === 'number') return reading.value;
    const message = `"${source}" gave no reading, so the search ended: ${reading?.reason ?? 'it is not on the bench'}`;
    throw new BenchlineError('device-fault', message, { channel: source });
  }

  async #assertStill(role: AxisRole, atMm: number): Promise<void> {
    const axis = requireAxis(this.bench, role);
    if (Math.abs((await axis.position({ signal: this.signal })) - atMm) <= STILL_WITHIN_MM) return;
    const message = `The axis "${axis.name}" was moved during the search. Keep clear of the joystick and the knobs, and try again.`;
    throw new BenchlineError('move-interrupted', message, { axis: axis.name });
  }
}
