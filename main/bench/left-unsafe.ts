import type { BenchConfig } from '../../shared/bench/config';
import { isAt } from '../../shared/bench/edits';
import { isAtSafeState } from '../../shared/bench/io-state';
import type { Bench } from './bench';

/** What a bench would still have done once its devices were back. The next one cannot: opening switches nothing. */
export function missedStops({ io, axes }: Bench): string[] {
  const say = (names: string[], what: string): string[] =>
    names.length > 0 ? [`${what} ${names.map((name) => `"${name}"`).join(', ')}.`] : [];
  return [
    ...say(io.owedSafeStates(), 'The safe state was never set on'),
    ...say(axes.owedStops(), 'The stop never reached the stages on'),
  ];
}

/** The outputs that an edit would put out of Stop all's reach while they are not in their safe state. */
export function droppedOutputs({ io, config }: Bench, next: BenchConfig): string[] {
  const values = new Map(io.outputs().map(({ name, value }) => [name, value]));
  return config.outputs.flatMap((output) => {
    const { name, channel, safe } = output;
    const value = values.get(name) ?? null;
    // It keeps its channel when it is renamed, and also when its line is renamed or its module gets a new address.
    const kept = next.outputs.some(
      (other) => other.channel === channel && (other.name === name || isAt(other, output)),
    );
    if (kept || value === null || safe === undefined || isAtSafeState(value, safe)) return [];
    return `"${name}" is not in its safe state, and Stop all can no longer reach it.`;
  });
}
