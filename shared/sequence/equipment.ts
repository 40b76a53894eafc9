import type { AxisState } from '../bench/axis-state';
import type { OutputValue } from '../bench/io-config';
import type { InputInfo, OutputState } from '../bench/io-state';

/** What a bench offers to a sequence. */
export interface Equipment {
  inputs: InputInfo[];
  outputs: (Omit<OutputState, 'value'> & { safe?: OutputValue })[];
  axes: Pick<AxisState, 'name' | 'description' | 'position' | 'problem'>[];
}

export function named<Item extends { name: string }>(
  items: readonly Item[],
  name: string | undefined,
): Item | undefined {
  return items.find((item) => item.name === name);
}
