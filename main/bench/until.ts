import { abortError } from '../../shared/errors';
import { onAbort, type Clock } from '../clock';
import type { Emitter } from '../emitter';

interface Wait {
  clock: Clock;
  timeoutMs: number;
  signal?: AbortSignal;
}

/** Resolves when `holds`, which is asked now and at each event, or when the time is up. Rejects only when aborted. */
export function until<T>(
  holds: () => boolean,
  event: Emitter<T>,
  { clock, timeoutMs, signal }: Wait,
): Promise<void> {
  return new Promise((resolve, reject) => {
    if (signal?.aborted) return reject(abortError(signal));
    if (holds()) return resolve();
    const end = (error?: Error): void => {
      for (const cancel of cancels) cancel();
      if (error) reject(error);
      else resolve();
    };
    const cancels = [
      event.on(() => holds() && end()),
      clock.after(timeoutMs, () => end()),
      onAbort(signal, end),
    ];
  });
}
