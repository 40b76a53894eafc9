import * as z from 'zod';
import { nameSchema } from '../bench/fields';

/** The sensor's width lies across a pass, and its height along it. */
export const cameraSchema = z.strictObject({
  name: nameSchema,
  sensorWidthMm: z.number().min(0.001).max(1000),
  sensorHeightMm: z.number().min(0.001).max(1000),
  pixelUm: z.number().min(0.01).max(1000),
  maxFrameRateHz: z.number().min(0.001).optional(),
  /** For a TDI camera. */
  maxLineRateHz: z.number().min(1).optional(),
});

export type Camera = z.infer<typeof cameraSchema>;

/** What the user's list of cameras starts with. Top rates depend on bit depth and link, so the user adds them. */
export const DEFAULT_CAMERAS: readonly Camera[] = [
  { name: 'BFS200S6M', sensorWidthMm: 13.2, sensorHeightMm: 8.8, pixelUm: 2.4 },
  { name: 'Dhyana9KTDI', sensorWidthMm: 30, sensorHeightMm: 1.28, pixelUm: 5 },
];
