import type { AxisState } from '../bench/axis-state';
import type { OutputValue } from '../bench/io-config';
import type { InputInfo, OutputState } from '../bench/io-state';

/** What a bench offers to a sequence. */
export interface BenchParts {
  inputs: InputInfo[];
  outputs: (Omit<OutputState, 'value'> & { safe?: OutputValue })[];
  axes: Pick<AxisState, 'name' | 'description' | 'position' | 'problem'>[];
}

export function named<Part extends { name: string }>(
  parts: readonly Part[],
  name: string | undefined,
): Part | undefined {
  return parts.find((part) => part.name === name);
}
