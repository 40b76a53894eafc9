import * as z from 'zod';
import { nameSchema } from './fields';
import { inputSchema } from './io-config';

/** A channel that is worked out from others. Its formula names them in square brackets. */
export const computedSchema = z.strictObject({
  name: nameSchema,
  formula: z.string().max(2000),
  unit: z.string().max(20).optional(),
  ...inputSchema.pick({ color: true, alarm: true }).shape,
});

export type ComputedConfig = z.infer<typeof computedSchema>;
