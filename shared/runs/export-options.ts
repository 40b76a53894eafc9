import * as z from 'zod';
import { BenchlineError } from '../errors';

/** Excel's limit, with the header. */
export const MOST_SHEET_ROWS = 1_048_576;

/** `lead` ends in "than". */
export function tooLongForExcel(lead: string): BenchlineError {
  const message = `${lead} an Excel sheet can hold. Export it as CSV, or choose a shorter span of time.`;
  return new BenchlineError('invalid-input', message);
}

export const exportOptionsSchema = z.strictObject({
  /** Left out: all of them. */
  channels: z.array(z.string()).max(10_000).optional(),
  /** A column for the state of each output. */
  outputs: z.boolean().optional(),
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
