import { inputsBehind } from './channels';
import type { BenchConfig } from './config';
import { isAt } from './edits';

/** The longest time between polls that the bench has chosen for a module behind these channels, or 0. */
export function slowestPollMs(config: BenchConfig, names: readonly string[]): number {
  const inputs = inputsBehind(config, names);
  const modules = config.modules.filter((module) => inputs.some((input) => isAt(module, input)));
  return Math.max(0, ...modules.map(({ pollHz = Infinity }) => 1000 / pollHz));
}
