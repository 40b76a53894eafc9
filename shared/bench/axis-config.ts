import * as z from 'zod';
import { addressSchema, nameSchema } from './fields';

export const limitsSchema = z
  .tuple([z.number(), z.number()])
  .refine(([low, high]) => low < high, 'the lower limit must come first');

const unitSchema = z.enum(['mm', 'deg']);

export const stepSizeSchema = z.strictObject({ unit: unitSchema, perFullStep: z.number().positive() });

/** A row that the user added to the product table. */
export const productSchema = z.strictObject({
  id: z.number().int().min(0),
  model: nameSchema,
  size: z
    .union([stepSizeSchema, z.strictObject({ unit: unitSchema, perCount: z.number().positive() })])
    .optional(),
});

export const axisSchema = z.strictObject({
  name: nameSchema,
  role: z.enum(['x', 'y', 'focus']).optional(),
  line: nameSchema,
  address: addressSchema,
  axis: z.number().int().min(1).max(9).optional(),
  limitsMm: limitsSchema.optional(),
  limitsDeg: limitsSchema.optional(),
  /** For a stage that the product table lacks: the travel of one full step, as the user gave it. */
  stepSize: stepSizeSchema.optional(),
  /** The product id that `stepSize` was given for. It does not hold for another product at this address. */
  stepSizeFor: z.number().int().min(0).optional(),
  /** The name on that product's label, shown in place of its id. */
  model: nameSchema.optional(),
  /** Reverses the jog controls, to match what the user sees. Positions stay as they are. */
  flip: z.boolean().optional(),
  /** For the focus: it goes down to `positionMm` before X and Y are homed, or travel further than `beyondMm`. */
  travelHeight: z
    .strictObject({ positionMm: z.number(), beyondMm: z.number().min(0).max(1000).optional() })
    .optional(),
  /** Against backlash: every move ends with at least this much travel towards growing positions. */
  approachMm: z.number().min(0.001).max(10).optional(),
});

/** Each position is in its axis's unit. */
export const namedPositionSchema = z.strictObject({
  name: nameSchema,
  axes: z.array(z.strictObject({ axis: nameSchema, position: z.number() })).max(100),
});

export type AxisConfig = z.infer<typeof axisSchema>;
export type NamedPosition = z.infer<typeof namedPositionSchema>;
