import { isAtSafeState } from '../../shared/bench/io-state';
import { stateWords } from '../../shared/bench/output-words';
import type { Bench } from './bench';

/** Ask before the stop. */
export function endedByStop({ activities }: Bench): string[] {
  return activities.list().flatMap(({ kind, label }) => (kind === 'recording' ? [] : label));
}

/** The outputs that are neither in their safe state nor, where they have none, off. */
export function liveOutputs({ io, config }: Bench): string[] {
  return io.outputs().flatMap(({ name, value, unit }) => {
    const safe = config.outputs.find((output) => output.name === name)?.safe;
    if (isAtSafeState(value, safe ?? 0)) return [];
    if (value === null) return safe === undefined ? `"${name}" cannot be read, and may be on.` : [];
    const state = `"${name}" is still ${stateWords(value, unit)}`;
    return safe === undefined ? `${state}: it has no safe state.` : `${state}.`;
  });
}
