import { channelsOf, inputsBehind } from '../../shared/bench/channels';
import type { BenchConfig } from '../../shared/bench/config';
import type { Uses } from '../../shared/sequence/uses';

/** The lines of what a command uses, and of whatever the bench's alarms watch or act on. */
export function linesToUse(config: BenchConfig, uses: Partial<Uses>): string[] {
  const { lines, outputs, axes } = config;
  const watched = channelsOf(config).filter(({ alarm }) => alarm);
  if (watched.some(({ alarm }) => alarm?.stopAll)) return lines.map(({ name }) => name);
  const guarded = watched.flatMap(({ alarm }) => alarm?.set?.output ?? []);
  return [
    ...inputsBehind(config, [...watched.map(({ name }) => name), ...(uses.inputs ?? [])]),
    ...outputs.filter(({ name }) => guarded.includes(name) || uses.outputs?.includes(name)),
    ...axes.filter(({ name }) => uses.axes?.includes(name)),
  ].map(({ line }) => line);
}
