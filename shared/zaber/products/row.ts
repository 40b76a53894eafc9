import type { CountSize, StepSize } from '../../motion/units';

/**
 * `#` in the name stands for each id's part. A variant has the same step, at a fixed distance in id.
 * One name can have two pitches, so always go by id.
 */
export type ProductRow = readonly [
  name: string,
  size: StepSize | CountSize | undefined,
  partById: Record<number, string>,
  suffixByIdOffset?: Record<number, string>,
];

export const um = (fullStepUm: number): StepSize => ({ unit: 'mm', perFullStep: fullStepUm / 1000 });
export const deg = (perFullStep: number): StepSize => ({ unit: 'deg', perFullStep });
export const countUm = (sizeUm: number): CountSize => ({ unit: 'mm', perCount: sizeUm / 1000 });
