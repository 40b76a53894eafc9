import type { BenchConfig } from '../../shared/bench/config';
import type { Uses } from '../../shared/sequence/uses';

/** The lines of what a command uses, and of whatever the bench's alarms watch or act on. */
export function linesToUse({ lines, inputs, outputs, axes }: BenchConfig, uses: Partial<Uses>): string[] {
  if (inputs.some(({ alarm }) => alarm?.stopAll)) return lines.map(({ name }) => name);
  const guarded = inputs.flatMap(({ alarm }) => alarm?.set?.output ?? []);
  return [
    ...inputs.filter(({ name, alarm }) => alarm || uses.inputs?.includes(name)),
    ...outputs.filter(({ name }) => guarded.includes(name) || uses.outputs?.includes(name)),
    ...axes.filter(({ name }) => uses.axes?.includes(name)),
  ].map(({ line }) => line);
}
