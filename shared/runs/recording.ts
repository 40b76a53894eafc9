import * as z from 'zod';
import { nameSchema } from '../bench/fields';
import type { RunOutcome } from './records';

const YEAR_S = 366 * 86_400;

/** What a log keeps as its recipe. */
export const recordingOptionsSchema = z.strictObject({
  /** Left out: every input. */
  channels: z.array(nameSchema).max(5000).optional(),
  /** 0 is as fast as the line allows. Left out: every reading that polling makes, at each module's own rate. */
  intervalS: z.number().min(0).max(YEAR_S).optional(),
  count: z.number().int().min(1).optional(),
  durationS: z.number().positive().optional(),
});

export type RecordingOptions = z.infer<typeof recordingOptionsSchema>;

export interface RecordingState {
  runId: number;
  name: string;
  elapsedS: number;
  rowCount: number;
  /** Once it has ended. */
  outcome?: RunOutcome;
}
