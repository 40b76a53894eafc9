import { setMaxListeners } from 'node:events';
import type { Reading } from '../../../shared/bench/io-state';
import { hasCode } from '../../../shared/errors';
import { sleep, type Cancel, type Clock } from '../../clock';
import type { IoModule } from './io-module';

const USUAL_POLL_HZ = 10;
/** A poll that gives no value may not have touched the wire, so nothing else would pace it. */
const EMPTY_POLL_MS = 100;

/** Polls every module while anyone wants it. Each has one poll in the line's queue at most, so they take turns. */
export class Poller {
  readonly #users = new Set<{ fast: boolean }>();
  #running: { fast: boolean; controller: AbortController } | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly modules: readonly IoModule[],
    private readonly deliver: (readings: Reading[]) => void,
  ) {}

  get isRunning(): boolean {
    return this.#running !== undefined;
  }

  start(fast: boolean): Cancel {
    const user = { fast };
    this.#users.add(user);
    this.#adjust();
    return () => {
      this.#users.delete(user);
      this.#adjust();
    };
  }

  /** Starts over, so that a new rate applies at once. */
  restart(): void {
    this.#running?.controller.abort();
    this.#running = undefined;
    this.#adjust();
  }

  stop(): void {
    this.#users.clear();
    this.#adjust();
  }

  #adjust(): void {
    const fast = this.#users.size > 0 ? [...this.#users].some((user) => user.fast) : undefined;
    if (fast === this.#running?.fast) return;
    this.#running?.controller.abort();
    this.#running = undefined;
    if (fast === undefined) return;
    const controller = new AbortController();
    // Every module listens to this one signal.
    setMaxListeners(0, controller.signal);
    this.#running = { fast, controller };
    for (const module of this.modules) {
      this.#loop(module, fast, controller.signal).catch((error: unknown) => {
        if (!hasCode(error, 'aborted')) throw error;
      });
    }
  }

  async #loop(module: IoModule, fast: boolean, signal: AbortSignal): Promise<void> {
    const { clock } = this;
    const intervalMs = fast ? 0 : 1000 / (module.link.config.pollHz ?? USUAL_POLL_HZ);
    for (let dueMs = clock.nowMs(); !signal.aborted;) {
      const readings = await module.poll(signal);
      if (signal.aborted) return;
      if (readings.length > 0) this.deliver(readings);
      const isEmpty = readings.every(({ value }) => value === null);
      const nowMs = clock.nowMs();
      dueMs = Math.max(nowMs, dueMs + Math.max(intervalMs, isEmpty ? EMPTY_POLL_MS : 0));
      if (dueMs > nowMs) await sleep(clock, dueMs - nowMs, signal);
    }
  }
}
