import { ENDING_SIGNALS } from '../signals';
import { BenchlineError } from '../../shared/errors';

/** Runs `work` with a signal that Ctrl-C aborts. Further presses are ignored, so that clean-up is never cut short. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const interrupt = (): void => controller.abort(new BenchlineError('aborted', 'Interrupted.'));
  for (const name of ENDING_SIGNALS) process.on(name, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    for (const name of ENDING_SIGNALS) process.off(name, interrupt);
  }
}
