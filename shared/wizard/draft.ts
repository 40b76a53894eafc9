import * as z from 'zod';
import { nameSchema } from '../bench/fields';
import { focusPointSchema, protocolSchema } from '../scan/protocol';

export const STEPS = ['Sample', 'Origin', 'Wells', 'Acquisition', 'Focus', 'Review', 'Run'] as const;
export type Step = (typeof STEPS)[number];

const [wellsSchema, imagingSchema] = protocolSchema.options;

/** The wizard's set-up as the user left it, finished or not. */
export const draftSchema = z.strictObject({
  step: z.enum(STEPS),
  protocol: z.discriminatedUnion('kind', [wellsSchema.extend({ read: z.array(nameSchema) }), imagingSchema]),
  /** Names the bench and the sample for which the user recorded each. A preset's or a file's has none. */
  recordedFor: z.partialRecord(z.enum(['origin', 'focus']), z.string()).optional(),
  /** Focus points that are not in use, for when the user goes back to a plane or a curved surface. */
  spareFocus: z
    .strictObject({ points: z.array(focusPointSchema).max(1000), recordedFor: z.string().optional() })
    .optional(),
});

export type Draft = z.infer<typeof draftSchema>;
