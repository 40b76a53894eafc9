import type { BenchConfig } from '../../shared/bench/config';
import { isAt } from '../../shared/bench/edits';
import { isAtSafeState } from '../../shared/bench/io-state';
import { stateWords } from '../../shared/bench/output-words';
import type { Bench } from './bench';

/** What a bench would still have done once its devices were back. The next one cannot: opening switches nothing. */
export function missedStops({ io, axes }: Bench): string[] {
  const say = (names: string[], what: string): string[] =>
    names.length > 0 ? [`${what} ${names.map((name) => `"${name}"`).join(', ')}.`] : [];
  return [
    ...say(io.missedSafeStates(), 'The safe state was never set on'),
    ...say(axes.missedStops(), 'The stop never reached the stages on'),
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

/** Asks the modules, once the lines are open or down, which outputs are not in their safe state. */
export async function unsafeOutputs({ io, config, lines }: Bench): Promise<string[]> {
  await Promise.all(lines.flatMap(({ opening }) => opening ?? []));
  const unread: string[] = [];
  const live: string[] = [];
  for (const { name, safe } of config.outputs) {
    if (safe === undefined) continue;
    const value = await io.readOutput(name).catch(() => null);
    const unit = io.outputs().find((output) => output.name === name)?.unit;
    if (value === null) unread.push(`"${name}"`);
    else if (!isAtSafeState(value, safe)) live.push(`"${name}" is still ${stateWords(value, unit)}.`);
  }
  return unread.length > 0 ? [...live, `${unread.join(', ')} cannot be read, and may be on.`] : live;
}
