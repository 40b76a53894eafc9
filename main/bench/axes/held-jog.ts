import { allowedEnd, isAtEnd, type Direction } from '../../../shared/bench/axis-state';
import { throwIfAborted } from '../../../shared/errors';
import { onAbort, sleep, type Cancel } from '../../clock';
import type { Activity } from '../activities';
import type { BenchAxis } from './bench-axis';
import { assertReady } from './checks';

const TICK_MS = 80;
/** No target lies further ahead than this, which is all that a killed app or a pulled cable can cost. */
const AHEAD_MS = 400;

/**
 * One axis moving one way while a control is held. It sends only absolute moves to places within the limits,
 * never "move at speed", so whatever happens to the PC the stage comes to rest by itself, and soon.
 */
export class HeldJog {
  readonly #activity: Activity;
  readonly #controller = new AbortController();
  readonly #listeners: Cancel[];
  #hasMoved = false;

  /** `broke` hears of every end other than `end`. */
  constructor(
    private readonly axis: BenchAxis,
    readonly direction: Direction,
    /** Above 0. It may change at any time. */
    public speedPerS: number,
    broke: (error: unknown) => void,
  ) {
    const { name, context } = axis;
    const { signal } = this.#controller;
    this.#activity = context.activities.begin({ kind: 'manual', label: `jogging ${name}`, axes: [name] });
    this.#listeners = [onAbort(this.#activity.signal, broke), axis.moveFailed.on(broke)];
    this.#run(signal).catch((error) => signal.aborted || broke(error));
  }

  /** Sends the stop in this very turn. */
  end(): void {
    if (this.#controller.signal.aborted) return;
    for (const stopListening of this.#listeners) stopListening();
    this.#controller.abort();
    const stopped = this.#hasMoved ? this.#stop() : Promise.resolve();
    // A bench that is closing waits for the activity, and so for the stop. The next press must not have to.
    if (this.#activity.signal.aborted) void stopped.then(() => this.#activity.end());
    else this.#activity.end();
  }

  async #stop(): Promise<void> {
    this.axis.isDriven = false;
    try {
      await this.axis.driver.stop();
    } catch (error) {
      this.axis.failed(error);
    }
  }

  async #run(signal: AbortSignal): Promise<void> {
    const { axis, direction } = this;
    const { clock } = axis.context;
    let paced: { target: number; atMs: number } | undefined;
    for (;;) {
      const { position } = await axis.status({ signal });
      throwIfAborted(signal);
      const description = assertReady(axis);
      const { driver } = axis;
      const speedPerS = Math.min(this.speedPerS, description.speedPerS);
      const nowMs = clock.nowMs();
      // Distances are measured along the direction of travel, so that larger is always further.
      const here = direction * position;
      let target = here + Math.max((speedPerS * AHEAD_MS) / 1000, description.microstep);
      if (!driver.takesSpeedPerMove) {
        // It travels at its own speed setting, so the speed comes from how fast the target advances.
        const advance = (speedPerS * (paced ? nowMs - paced.atMs : TICK_MS)) / 1000;
        target = Math.min(target, Math.max(here, paced?.target ?? here) + advance);
        paced = { target, atMs: nowMs };
      }
      target = direction * Math.min(target, direction * allowedEnd(description, direction));
      if (isAtEnd(description, position, direction)) axis.isDriven = false;
      else {
        axis.isDriven = this.#hasMoved = true;
        await driver.moveAbsolute(target, {
          wait: false,
          speedPerS: driver.takesSpeedPerMove ? speedPerS : undefined,
        });
      }
      await sleep(clock, nowMs + TICK_MS - clock.nowMs(), signal);
    }
  }
}
