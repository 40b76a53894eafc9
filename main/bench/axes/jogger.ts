import { HEARTBEAT_TIMEOUT_MS, type JogBeat, type JogSpeed } from '../../../shared/bench/axis-jog';
import { allowedEnd } from '../../../shared/bench/axis-state';
import { hasCode } from '../../../shared/errors';
import type { Cancel, Clock } from '../../clock';
import type { BenchAxes } from './bench-axes';
import type { BenchAxis } from './bench-axis';
import { assertHasRoom } from './checks';
import { HeldJog } from './held-jog';
import { moveAxis } from './moves';

/** Where a step ends: at the limit, if that comes first. From outside the soft limits it may lead only towards them. */
function stepTarget(axis: BenchAxis, position: number, distance: number): number {
  const direction = distance > 0 ? 1 : -1;
  assertHasRoom(axis, position, direction);
  return (
    direction *
    Math.min(
      direction * (axis.countFrom(position) + distance),
      direction * allowedEnd(axis.description, direction),
    )
  );
}

/** Moves axes by hand: in steps, or for as long as the window keeps saying that a control is held. */
export class Jogger {
  readonly #held = new Map<string, HeldJog>();
  readonly #steps = new Map<string, { waiting: number; done: Promise<void> }>();
  #gesture: { id: string; ended: boolean; failure?: unknown } | undefined;
  #cancelWatchdog: Cancel | undefined;

  constructor(
    private readonly axes: BenchAxes,
    private readonly clock: Clock,
  ) {}

  /** False once the gesture is over. If a failure ended it, the next beat throws that, once. */
  beat({ gesture: id, speeds }: JogBeat): boolean {
    if (this.#gesture?.id !== id) {
      this.release();
      this.#gesture = { id, ended: false };
    }
    const gesture = this.#gesture;
    if (!gesture.ended) this.#hold(speeds.filter(({ speedPerS }) => speedPerS !== 0));
    const { failure } = gesture;
    gesture.failure = undefined;
    if (failure) throw failure;
    return !gesture.ended;
  }

  /** Stops whatever is held, and ends the gesture. */
  release(): void {
    this.#cancelWatchdog?.();
    if (this.#gesture) this.#gesture.ended = true;
    for (const jog of this.#held.values()) jog.end();
    this.#held.clear();
  }

  /** Steps that are asked for while one is under way add up, and follow it as one move. */
  async step(name: string, distance: number): Promise<void> {
    const running = this.#steps.get(name);
    if (running) {
      running.waiting += distance;
      // The first caller hears of a failure, and once is enough.
      return running.done.catch(() => undefined);
    }
    const axis = this.axes.get(name);
    const steps = { waiting: distance, done: Promise.resolve() };
    this.#steps.set(name, steps);
    return (steps.done = this.#takeSteps(axis, steps));
  }

  async #takeSteps(axis: BenchAxis, steps: { waiting: number }): Promise<void> {
    try {
      while (Math.abs(steps.waiting) > 1e-9) {
        const distance = steps.waiting;
        steps.waiting = 0;
        await moveAxis(axis, ({ position }) => stepTarget(axis, position, distance));
      }
    } finally {
      this.#steps.delete(axis.name);
    }
  }

  #hold(speeds: readonly JogSpeed[]): void {
    if (speeds.length === 0) return this.release();
    this.#cancelWatchdog?.();
    this.#cancelWatchdog = this.clock.after(HEARTBEAT_TIMEOUT_MS, () => this.release());
    for (const [name, jog] of this.#held) {
      if (speeds.some(({ axis, speedPerS }) => axis === name && Math.sign(speedPerS) === jog.direction))
        continue;
      jog.end();
      this.#held.delete(name);
    }
    try {
      for (const speed of speeds) this.#holdAxis(speed);
    } catch (error) {
      this.#broke(error);
    }
  }

  #holdAxis({ axis, speedPerS }: JogSpeed): void {
    const jog = this.#held.get(axis);
    if (jog) jog.speedPerS = Math.abs(speedPerS);
    else {
      const broke = (error: unknown): void => this.#broke(error);
      this.#held.set(
        axis,
        new HeldJog(this.axes.get(axis), speedPerS > 0 ? 1 : -1, Math.abs(speedPerS), broke),
      );
    }
  }

  #broke(error: unknown): void {
    if (this.#gesture && !hasCode(error, 'aborted')) this.#gesture.failure ??= error;
    this.release();
  }
}
