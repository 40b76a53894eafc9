import { channelsOf, inputsBehind } from '../../../shared/bench/channels';
import { remembers } from '../../../shared/bench/computed-config';
import type { InputConfig } from '../../../shared/bench/io-config';
import type { BenchContext } from '../contracts';

/** The inputs that must not be switched off, each with its first user, as in 'the recording "Night"'. */
export function inputsInUse({ config, activities }: BenchContext): Map<InputConfig, string> {
  const users = [
    ...activities.list().map(({ inputs = [], label }) => ({ names: inputs, why: label })),
    ...channelsOf(config).flatMap(({ name, alarm }) =>
      alarm ? { names: [name], why: `the alarm on "${name}"` } : [],
    ),
    ...(config.computed ?? [])
      .filter(remembers)
      .map(({ name }) => ({ names: [name], why: `the computed channel "${name}"` })),
  ];
  const inUse = new Map<InputConfig, string>();
  for (const { names, why } of users)
    for (const input of inputsBehind(config, names)) if (!inUse.has(input)) inUse.set(input, why);
  return inUse;
}
