import type { InputInfo } from '../bench/io-state';
import { unitLabel } from '../motion/units';
import { keptIn } from './kept';
import { named, type Equipment } from './equipment';
import type { Step } from './step';
import { columnUses } from './uses';

/** Something that has a number to give. Its unit is undefined until its device has answered. */
export interface Source extends Pick<InputInfo, 'name' | 'kind' | 'unit'> {
  origin: 'kept' | 'setting' | 'input';
  range?: [low: number, high: number];
}

export function axisUnit({ axes }: Equipment, name: string | undefined): string | undefined {
  const unit = named(axes, name)?.description?.unit;
  return unit && unitLabel(unit);
}

/** All that a formula in these steps can name. Of two with one name, the first is meant. */
export function sourcesOf(steps: readonly Step[], equipment: Equipment): Source[] {
  const { outputs, axes } = columnUses(steps);
  const source = (origin: Source['origin'], name: string, unit?: string): Source => ({
    origin,
    name,
    unit,
    kind: 'analog',
  });
  return [
    ...keptIn(steps).flatMap(({ name, kind, unit }) => (kind === 'number' ? source('kept', name, unit) : [])),
    ...equipment.outputs.flatMap(({ name, kind, unit }) =>
      kind === 'analog' && outputs.includes(name) ? source('setting', name, unit) : [],
    ),
    ...equipment.axes.flatMap(({ name }) =>
      axes.includes(name) ? source('setting', name, axisUnit(equipment, name)) : [],
    ),
    ...equipment.inputs.map((input): Source => ({ ...input, origin: 'input' })),
  ];
}

/** What an If or a Check can choose as its channel. */
export function channelsIn(sources: readonly Source[]): Source[] {
  return sources.filter(({ origin }) => origin !== 'setting');
}
