import type { OutputValue } from '../../shared/bench/io-config';
import type { Activity } from '../bench/activities';
import type { Bench } from '../bench/bench';

/** Switches off a lamp or a camera trigger, whatever ended the work. After Stop all, its safe state has the last word. */
export function switchOff(
  bench: Bench,
  activity: Activity,
  output: string,
  off: OutputValue = false,
): Promise<void> {
  const safe = activity.signal.aborted
    ? bench.config.outputs.find(({ name }) => name === output)?.safe
    : undefined;
  return bench.io.setOutput(output, safe ?? off, { activity, urgent: true });
}
