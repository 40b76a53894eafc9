import * as z from 'zod';
import { nameSchema } from '../bench/fields';
import { analysisSchema } from './settings';

const labelChangeSchema = z.strictObject({
  well: nameSchema,
  column: nameSchema,
  value: z.string().max(10_000),
});

/** What a user changes about a finished plate. Its readings are never among them. */
export const plateEditSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('labels'), changes: z.array(labelChangeSchema).min(1).max(400_000) }),
  z.strictObject({
    kind: z.literal('leave-out'),
    well: nameSchema,
    reason: z.string().trim().min(1).max(500),
  }),
  z.strictObject({ kind: z.literal('put-back'), well: nameSchema }),
  /** Without `analysis`, the run has none from here on. */
  z.strictObject({ kind: z.literal('analysis'), analysis: analysisSchema.optional() }),
]);

export type PlateEdit = z.infer<typeof plateEditSchema>;
export type LabelChange = z.infer<typeof labelChangeSchema>;
