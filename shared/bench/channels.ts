import { namesIn } from '../formula/names';
import type { ComputedConfig } from './computed-config';
import type { InputConfig } from './io-config';

/** What inputs and computed channels have in common. */
export type ChannelConfig = Pick<InputConfig, 'name' | 'color' | 'alarm'>;

interface WithChannels {
  inputs: readonly InputConfig[];
  computed?: readonly ComputedConfig[];
}

/** Everything that gives readings: the inputs, and then the computed channels. */
export function channelsOf({ inputs, computed = [] }: WithChannels): ChannelConfig[] {
  return [...inputs, ...computed];
}

/** These names, and those of every channel that they are worked out from. */
export function withSources({ computed = [] }: WithChannels, names: readonly string[]): Set<string> {
  const found = new Set(names);
  for (const name of found) {
    const formula = computed.find((channel) => channel.name === name)?.formula ?? '';
    for (const source of namesIn(formula)) found.add(source);
  }
  return found;
}

/** The computed channels that are worked out from this one, directly or not. */
export function usersOf(config: WithChannels, name: string): string[] {
  const others = (config.computed ?? []).map((channel) => channel.name).filter((other) => other !== name);
  return others.filter((other) => withSources(config, [other]).has(name));
}

/** The inputs that must be read for these channels. */
export function inputsBehind(config: WithChannels, names: readonly string[]): InputConfig[] {
  const needed = withSources(config, names);
  return config.inputs.filter(({ name }) => needed.has(name));
}
