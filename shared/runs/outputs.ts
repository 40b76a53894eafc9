import type { RunChannel, RunDetails } from './records';

/** The outputs that are not channels of the run already, as a sequence's set point is. */
export function outputsOf({ outputs = [], channels }: RunDetails): (RunChannel & { index: number })[] {
  return outputs
    .map((output, index) => ({ ...output, index }))
    .filter(({ name, unit }) => !channels.some((channel) => channel.name === name && channel.unit === unit));
}
