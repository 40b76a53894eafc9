import * as z from 'zod';
import { addressSchema, nameSchema } from './fields';

export const outputValueSchema = z.union([z.boolean(), z.number()]);

/** Limits are in the channel's shown unit, after scaling. */
const alarmSchema = z.strictObject({
  low: z.number().optional(),
  high: z.number().optional(),
  hysteresis: z.number().min(0).optional(),
  /** Trips when the channel has given no good reading for this long. An alarm that acts has a default. */
  silentS: z.number().positive().optional(),
  set: z.strictObject({ output: nameSchema, value: outputValueSchema }).optional(),
  stopAll: z.boolean().optional(),
});

/** A reading, and the value to show for it. */
const pointSchema = z.tuple([z.number(), z.number()]);

export const MOST_TABLE_POINTS = 200;

/** shown = gain × reading + offset, with the reading in its range's unit. */
const scaleSchema = z.strictObject({
  gain: z.number().default(1),
  offset: z.number().optional(),
  /** For a sensor that is not linear. It is looked up after gain and offset, with straight lines between its points. */
  table: z.array(pointSchema).min(2).max(MOST_TABLE_POINTS).optional(),
  /** The two points that gain and offset were worked out from. Only the dialog reads them. */
  points: z.tuple([pointSchema, pointSchema]).optional(),
  unit: z.string().max(20),
  /** The range's unit when the scale was made. Under any other, the channel reads as missing. */
  from: z.string().max(20).optional(),
});

const channelFields = {
  name: nameSchema,
  line: nameSchema,
  address: addressSchema,
  channel: z.number().int().min(0).max(255),
};

export const inputSchema = z.strictObject({
  ...channelFields,
  /** Left out: analog where the module has analog inputs, otherwise digital. */
  kind: z.enum(['analog', 'digital', 'counter']).optional(),
  scale: scaleSchema.optional(),
  color: z
    .string()
    .regex(/^#[0-9a-f]{6}$/i, 'must be a colour such as #0072b2')
    .optional(),
  alarm: alarmSchema.optional(),
});

export const outputSchema = z.strictObject({ ...channelFields, safe: outputValueSchema.optional() });

/** What the bench remembers about one RS-485 module. A module needs no entry to be used. */
export const moduleSchema = z.strictObject({
  line: nameSchema,
  address: addressSchema,
  /** Chosen by the user when the module's own name is unknown. */
  model: z.string().max(40).optional(),
  /** Describes a device that has no driver of its own: one of the bench's profiles, or a built-in one. */
  profile: nameSchema.optional(),
  checksum: z.boolean().optional(),
  pollHz: z.number().positive().max(1000).optional(),
  /** Conversions a second over all channels, where the module differs from the usual ten. */
  conversionHz: z.number().min(0.1).max(1000).optional(),
  /** Arms the module's own watchdog with this timeout. */
  watchdogS: z.number().min(1).max(25.5).optional(),
});

export type OutputValue = z.infer<typeof outputValueSchema>;
export type AlarmConfig = z.infer<typeof alarmSchema>;
export type ScalePoint = z.infer<typeof pointSchema>;
export type ScaleConfig = z.infer<typeof scaleSchema>;
export type InputConfig = z.infer<typeof inputSchema>;
export type OutputConfig = z.infer<typeof outputSchema>;
export type ModuleConfig = z.infer<typeof moduleSchema>;
