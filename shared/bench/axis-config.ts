import { z } from 'zod';
import { addressSchema, nameSchema } from './fields';

const limitsSchema = z
  .tuple([z.number(), z.number()])
  .refine(([low, high]) => low < high, 'the lower limit must come first');

export const axisSchema = z.strictObject({
  name: nameSchema,
  role: z.enum(['x', 'y', 'focus']).optional(),
  line: nameSchema,
  address: addressSchema,
  axis: z.number().int().min(1).max(9).optional(),
  limitsMm: limitsSchema.optional(),
  limitsDeg: limitsSchema.optional(),
  /** For a stage that the product table lacks: the travel of one full step, as the user gave it. */
  stepSize: z.strictObject({ unit: z.enum(['mm', 'deg']), perFullStep: z.number().positive() }).optional(),
  /** Reverses the jog controls, to match what the user sees. Positions stay as they are. */
  flip: z.boolean().optional(),
});

/** Axis name to position, in that axis's unit. */
export const namedPositionSchema = z.strictObject({
  name: nameSchema,
  axes: z.record(nameSchema, z.number()),
});

export type AxisConfig = z.infer<typeof axisSchema>;
export type NamedPosition = z.infer<typeof namedPositionSchema>;
