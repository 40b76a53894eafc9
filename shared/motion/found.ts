import * as z from 'zod';
import { axisSchema, stepSizeSchema } from '../bench/axis-config';
import type { Product } from './product';

/** One motor of a device that a search has found. */
export interface FoundMotor {
  /** Its number in the device, from 1. */
  axis: number;
  model: string;
  productId: number;
  /** From the built-in product table. */
  size?: Product['size'];
  /** Microsteps in a full step. A linear motor has none. */
  resolution?: number;
  /** Absent when the device does not tell. */
  travelMicrosteps?: number;
  /** For an axis that turns without end. */
  turnMicrosteps?: number;
  /** It was built to order, so no table's scale is known to hold. */
  modified?: boolean;
  /** Which half of an XY stage it is. */
  deck?: 'upper' | 'lower';
  /** A controller's socket that reports no stage, but may drive a motor of another make. Added only on request. */
  vacant?: boolean;
}

/** What the user has said about a found motor. */
export const motorAnswerSchema = z.strictObject({
  address: z.number().int(),
  axis: z.number().int(),
  stepSize: stepSizeSchema.optional(),
  model: axisSchema.shape.model,
  deck: z.enum(['upper', 'lower']).optional(),
});

export type MotorAnswer = z.infer<typeof motorAnswerSchema>;

/** The bench's own rows win over the built-in table. */
export function tableSizeOf(
  { productId, size, modified }: Pick<FoundMotor, 'productId' | 'size' | 'modified'>,
  products: readonly Product[] = [],
): Product['size'] {
  if (modified) return undefined;
  const own = products.find(({ id }) => id === productId);
  return own ? own.size : size;
}
