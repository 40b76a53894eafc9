import * as z from 'zod';
import { nameSchema } from '../bench/fields';
import { parseDocument } from '../file-format';

export const FIT_MODELS = ['linear', '4pl', '5pl'] as const;
const WEIGHTINGS = ['1/y', '1/y^2'] as const;
export const MEASURES = ['end', 'slope', 'steepest'] as const;

/** The wells whose label in this column of the plate map is this text, whatever its case. */
const wellsSchema = z.strictObject({ label: nameSchema, is: nameSchema });

/** How readings become results. A protocol holds this under `analysis`. */
export const analysisSchema = z.strictObject({
  /** These two let an analysis file be pasted into a protocol as it is. */
  format: z.literal('benchline-analysis').optional(),
  version: z.literal(1).optional(),
  name: nameSchema.optional(),
  channel: nameSchema,
  absorbance: z
    .strictObject({
      /** The reading with the lamp off. Left out: the one that the scan took. */
      dark: z.number().optional(),
      /** The reading that counts as all of the light, or the wells that give it. Left out: the blanks. */
      reference: z.union([z.number(), wellsSchema]).optional(),
    })
    .optional(),
  blank: wellsSchema.optional(),
  standards: wellsSchema.extend({ concentration: nameSchema, unit: nameSchema.optional() }).optional(),
  /** Left out: linear. */
  fit: z.enum(FIT_MODELS).optional(),
  weights: z.enum(WEIGHTINGS).optional(),
  /** The label that replicates share. */
  groupBy: nameSchema.optional(),
  /** The label that holds a well's dilution factor. */
  dilution: nameSchema.optional(),
  controls: z.strictObject({ positive: wellsSchema, negative: wellsSchema }).optional(),
  kinetics: z
    .strictObject({
      /** What stands for a well that was read several times. Left out: its last reading. */
      use: z.enum(MEASURES).optional(),
      /** How many readings in a row the steepest slope is taken over. */
      points: z.number().int().min(2).max(1000).optional(),
    })
    .optional(),
  leaveOut: z
    .array(z.strictObject({ well: nameSchema, reason: z.string().trim().min(1).max(500) }))
    .max(40_000)
    .optional(),
});

export type Analysis = z.infer<typeof analysisSchema>;
export type WellChoice = z.infer<typeof wellsSchema>;
export type FitModel = (typeof FIT_MODELS)[number];
export type Weighting = (typeof WEIGHTINGS)[number];
export type Measure = (typeof MEASURES)[number];

export function parseAnalysis(value: unknown, source = 'The analysis'): Analysis {
  return parseDocument(analysisSchema, value, { format: 'benchline-analysis', source });
}
