import type { AxisRole, AxisState } from '../../../shared/bench/axis-state';
import { findNamed } from '../../../shared/bench/names';
import { roleOf } from '../../../shared/bench/protocols';
import type { DeviceRecord } from '../../../shared/bench/state';
import type { Cancel } from '../../clock';
import type { MotionLine } from '../../instruments/motion/line';
import type { BenchContext } from '../contracts';
import type { BenchAxis } from './bench-axis';
import { MotionLink } from './link';
import { homeAxes, moveAxes } from './moves';
import type { AxisUse } from './ownership';
import { pollLink } from './poller';
import { restingPositions } from './resting';

/** The bench's axes by name. Every move made through here is checked before anything moves. */
export class BenchAxes {
  /** In the bench's order. */
  readonly all: readonly BenchAxis[];
  readonly #links: MotionLink[];
  readonly #watchers = new Set<object>();
  #polling: AbortController | undefined;
  #closed = false;

  constructor(context: BenchContext) {
    this.#links = context.lines
      .filter(({ config }) => roleOf(config.protocol) === 'motion')
      .map((line) => new MotionLink(context, line, () => this.byRole('focus')));
    const axes = this.#links.flatMap((link) => link.axes);
    this.all = context.config.axes.flatMap(({ name }) => axes.find((axis) => axis.name === name) ?? []);
  }

  get(name: string): BenchAxis {
    return findNamed(this.all, name, 'axis');
  }

  byRole(role: AxisRole): BenchAxis | undefined {
    return this.all.find((axis) => axis.config.role === role);
  }

  link(name: string): MotionLink {
    return findNamed(this.#links, name, 'line of stages');
  }

  /** The driver of a line of stages, which is a new object after each reconnection. */
  line(name: string): MotionLine {
    return this.link(name).driver;
  }

  async home(names: readonly string[], use?: AxisUse): Promise<number[]> {
    return homeAxes(this.#getAll(names), use);
  }

  /** All start together, and one that fails stops the rest. Resolves with the reported positions, in order. */
  async move(targets: readonly { axis: string; position: number }[], use?: AxisUse): Promise<number[]> {
    return moveAxes(
      targets.map(({ axis, position }) => ({ axis: this.get(axis), position })),
      use,
    );
  }

  /** For positions that are about to be kept. Rejects while an axis is moving, unhomed or in use. */
  async restingPositions(names: readonly string[]): Promise<number[]> {
    return restingPositions(this.#getAll(names));
  }

  /** Asks no owner. */
  async stop(names: readonly string[]): Promise<void> {
    const stops = this.#getAll(names).map(async (axis) => axis.driver.stop());
    await Promise.allSettled(stops);
    await Promise.all(stops);
  }

  /** The lines that missed a stop, and get it when they are back. */
  missedStops(): string[] {
    return this.#links.filter(({ missedStop }) => missedStop).map(({ name }) => name);
  }

  states(): AxisState[] {
    return this.all.map((axis) => axis.state());
  }

  /** Keeps `states` up to date until every caller has cancelled. */
  startPolling(): Cancel {
    const watcher = {};
    this.#watchers.add(watcher);
    if (!this.#polling && !this.#closed) {
      const { signal } = (this.#polling = new AbortController());
      for (const link of this.#links) void pollLink(link, signal);
    }
    return () => {
      if (this.#watchers.delete(watcher) && this.#watchers.size === 0) this.#stopPolling();
    };
  }

  devices(): DeviceRecord[] {
    return this.#links.flatMap((link) => link.devices());
  }

  /** The bench closes the lines themselves. */
  close(): void {
    this.#closed = true;
    this.#stopPolling();
  }

  #stopPolling(): void {
    this.#polling?.abort();
    this.#polling = undefined;
  }

  #getAll(names: readonly string[]): BenchAxis[] {
    return names.map((name) => this.get(name));
  }
}
