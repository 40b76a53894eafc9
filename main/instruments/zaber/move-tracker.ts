import { abortError, BenchlineError, hasCode, throwIfAborted } from '../../../shared/errors';
import { onAbort } from '../../clock';
import type { MoveOptions } from '../motion/axis';

/** Follows an accepted move to its end, and resolves with the position. It gives up when its signal aborts. */
export type FollowMove = () => Promise<number>;

/** Resolves once the device has accepted the move. Nothing may be sent after `signal` aborts. */
export type StartMove = (signal: AbortSignal) => Promise<FollowMove>;

export interface MoveTrackerHost {
  label: string;
  sendStop(): Promise<void>;
  /** A move failed while nobody was waiting for it. */
  reportFailure(error: Error): void;
}

interface Move {
  controller: AbortController;
  ended: Promise<number>;
  waiters: number;
}

/** Rejects as soon as `signal` aborts, whatever becomes of `promise`. */
function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const stopListening = onAbort(signal, reject);
    promise.then(resolve, reject).finally(stopListening).catch(reject);
    if (signal?.aborted) reject(abortError(signal));
  });
}

/**
 * Knows which move of an axis is the present one, who waits for it, and how it ended.
 * Each `BaseAxis` has one. Its line also calls it, when a stop, reset or renumbering ends the axis's moves.
 */
export class MoveTracker {
  /** Moves that the device has not accepted yet. */
  readonly #starting = new Set<AbortController>();
  /** The running move, or a failed one that `wait` has yet to report. */
  #latest: Move | undefined;
  #stopping: Promise<void> | undefined;
  #latestStart: Promise<unknown> | undefined;

  constructor(private readonly host: MoveTrackerHost) {}

  async run(start: StartMove, { signal, wait = true }: MoveOptions): Promise<number | undefined> {
    throwIfAborted(signal);
    const controller = new AbortController();
    const stopListening = onAbort(signal, (error) => {
      controller.abort(error);
      this.stop().catch((cause: Error) => this.#reportUnlessClosed(cause));
    });
    let follow: FollowMove;
    // This move may overtake the answer to a stop, and then needs a stop of its own.
    this.#stopping = undefined;
    this.#starting.add(controller);
    try {
      follow = await (this.#latestStart = start(controller.signal));
      throwIfAborted(controller.signal);
    } catch (error) {
      stopListening();
      throw error;
    } finally {
      this.#starting.delete(controller);
    }
    // Only now, since a move that the device refuses leaves the running one alone.
    this.#latest?.controller.abort(this.#interruption('was given another move'));
    const move: Move = { controller, ended: unlessAborted(follow(), controller.signal), waiters: 0 };
    this.#latest = move;
    void move.ended
      .then(
        () => this.#forget(move),
        (error: Error) => this.#failed(move, error),
      )
      .finally(stopListening);
    return wait ? this.#waitFor(move) : undefined;
  }

  /** Resolves with undefined when there is no move of ours to wait for. Aborting `signal` ends only the wait. */
  async wait(signal?: AbortSignal): Promise<number | undefined> {
    await this.#stopping;
    // A move that was asked for a moment ago counts too.
    if (this.#starting.size > 0) await unlessAborted(Promise.resolve(this.#latestStart), signal);
    return this.#latest && this.#waitFor(this.#latest, signal);
  }

  /** Calls at the same moment share one command, since a second stop halts a stage without its ramp. */
  stop(send = (): Promise<void> => this.host.sendStop()): Promise<void> {
    this.interrupt('was stopped');
    const stopping: Promise<void> = (this.#stopping ??= send().finally(() => {
      if (this.#stopping === stopping) this.#stopping = undefined;
    }));
    return stopping;
  }

  /** Ends the running and queued moves without sending anything. `what` completes "The stage ...". */
  interrupt(what: string): void {
    const error = this.#interruption(what);
    for (const controller of this.#starting) controller.abort(error);
    this.#latest?.controller.abort(error);
    this.#latest = undefined;
    this.#starting.clear();
  }

  async #waitFor(move: Move, signal?: AbortSignal): Promise<number> {
    move.waiters++;
    try {
      return await unlessAborted(move.ended, signal);
    } finally {
      move.waiters--;
      if (!signal?.aborted) this.#forget(move);
    }
  }

  #forget(move: Move): void {
    if (this.#latest === move) this.#latest = undefined;
  }

  #failed(move: Move, error: Error): void {
    const onPurpose =
      move.controller.signal.aborted || (this.#starting.size > 0 && hasCode(error, 'move-interrupted'));
    if (!onPurpose && move.waiters === 0) this.#reportUnlessClosed(error);
  }

  #reportUnlessClosed(error: Error): void {
    if (!hasCode(error, 'line-closed') || error.details.lost) this.host.reportFailure(error);
  }

  #interruption(what: string): BenchlineError {
    const device = this.host.label;
    return new BenchlineError('move-interrupted', `${device} ${what} before it arrived.`, { device });
  }
}
