import * as z from 'zod';

export const exportOptionsSchema = z.strictObject({
  /** Left out: all of them. */
  channels: z.array(z.string()).max(10_000).optional(),
  /** The span of elapsed time, both ends included. */
  fromS: z.number().min(0).optional(),
  toS: z.number().min(0).optional(),
  /** `plate` lays the values out as the wells lie. */
  shape: z.enum(['rows', 'plate']).optional(),
  /** Semicolons and decimal commas, as spreadsheets in much of Europe expect. */
  semicolons: z.boolean().optional(),
  /** Whether the run's details go in a JSON file beside the CSV. They do unless this is false. */
  details: z.boolean().optional(),
});

export type ExportOptions = z.infer<typeof exportOptionsSchema>;

export interface ExportResult {
  path: string;
  detailsPath?: string;
  rowCount: number;
}
