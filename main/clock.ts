import { abortError } from '../shared/errors';

export type Cancel = () => void;

/** All time comes from here, so that a test can run an hour in a second. */
export interface Clock {
  /** Never goes back; its zero means nothing. */
  nowMs(): number;
  /** Milliseconds since 1970, which can step either way. */
  wallMs(): number;
  /** Calls back once, never early. A `punctual` call is not a millisecond late either, and costs that in CPU time. */
  after(delayMs: number, callback: () => void, punctual?: boolean): Cancel;
}

const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

/** The last stretch of a punctual wait, which is spent turning the event loop. Windows' timers tick every 15.6 ms. */
const SPIN_MS = process.platform === 'win32' ? 17 : 2;
/** Longer than an exchange at 115200 baud, so that a precise clock never sleeps during one. */
export const PRECISE_SPIN_MS = 10;

function realClock(leastSpinMs: number): Clock {
  return {
    nowMs: () => performance.now(),
    wallMs: () => Date.now(),
    after(delayMs, callback, punctual = false) {
      const spinMs = Math.max(leastSpinMs, punctual ? SPIN_MS : 0);
      const dueMs = performance.now() + delayMs;
      let cancel: Cancel;
      const arm = (leftMs: number): void => {
        if (leftMs <= spinMs) {
          const immediate = setImmediate(check);
          cancel = () => clearImmediate(immediate);
        } else {
          const timeout = setTimeout(check, Math.min(Math.ceil(leftMs - spinMs), LONGEST_TIMEOUT_MS));
          cancel = () => clearTimeout(timeout);
        }
      };
      // Node's timers can fire up to a millisecond early.
      const check = (): void => {
        const leftMs = dueMs - performance.now();
        if (leftMs > 0) arm(leftMs);
        else callback();
      };
      arm(delayMs);
      return () => cancel();
    },
  };
}

export const systemClock: Clock = realClock(0);

/** Costs a busy core. For a simulator whose bytes must be on time at 115200 baud. */
export const preciseClock: Clock = realClock(PRECISE_SPIN_MS);

export function sleep(
  clock: Clock,
  delayMs: number,
  signal?: AbortSignal,
  punctual?: boolean,
): Promise<void> {
  return new Promise((resolve, reject) => {
    if (signal?.aborted) return reject(abortError(signal));
    const cancel = clock.after(
      delayMs,
      () => {
        stopListening();
        resolve();
      },
      punctual,
    );
    const stopListening = onAbort(signal, (error) => {
      cancel();
      reject(error);
    });
  });
}

/** Calls back when `signal` aborts from now on. Cancel it when done, or a long-lived signal collects listeners. */
export function onAbort(signal: AbortSignal | undefined, callback: (error: Error) => void): Cancel {
  if (!signal) return () => undefined;
  const listener = (): void => callback(abortError(signal));
  signal.addEventListener('abort', listener, { once: true });
  return () => signal.removeEventListener('abort', listener);
}

/** A timer for giving up. After this process stalls, the reply may be waiting unread, so I/O runs once more first. */
export function afterIo(clock: Clock, delayMs: number, callback: () => void): Cancel {
  let cancel = clock.after(delayMs, () => (cancel = clock.after(1, callback)));
  return () => cancel();
}

export interface Deadline {
  clock: Clock;
  timeoutMs: number;
  timeoutError: () => Error;
  signal?: AbortSignal;
}

/** Settles as `promise` does, unless the deadline passes or the signal aborts first. */
export function withDeadline<T>(
  promise: Promise<T>,
  { clock, timeoutMs, timeoutError, signal }: Deadline,
): Promise<T> {
  return new Promise((resolve, reject) => {
    const fail = (error: unknown): void => {
      tidy();
      reject(error);
    };
    const cancel = afterIo(clock, timeoutMs, () => fail(timeoutError()));
    const stopListening = onAbort(signal, fail);
    const tidy = (): void => {
      cancel();
      stopListening();
    };
    promise.then((value) => {
      tidy();
      resolve(value);
    }, fail);
    if (signal?.aborted) fail(abortError(signal));
  });
}
