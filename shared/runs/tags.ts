import * as z from 'zod';

const lineSchema = z.string().trim().max(200);

/** What a user may say about a run before or after it. All of it is optional. */
export const runTagsSchema = z.strictObject({
  name: lineSchema.optional(),
  operator: lineSchema.optional(),
  sampleId: lineSchema.optional(),
  notes: z.string().max(10_000).optional(),
});
