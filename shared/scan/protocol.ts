import * as z from 'zod';
import { toDotPath } from 'zod/v4/core';
import { analysisSchema } from '../analysis/settings';
import { nameSchema } from '../bench/fields';
import { outputValueSchema } from '../bench/io-config';
import { listProblems, parseDocument } from '../file-format';
import { plateSchema, sizeSchema, xySchema } from '../plate/plate';
import { ORDERS } from '../plate/wells';
import { cameraSchema } from './camera';

const MOST_LISTED = 100_000;
const HOUR_MS = 3_600_000;

const wellSchema = z.string().max(20);
const waitSchema = z.number().min(0).max(HOUR_MS);
const channelSchema = z.number().int().min(1).max(16);
const rateSchema = z.number().min(0.001);

const plateChoiceSchema = z.union([z.string().max(100), plateSchema], {
  // A union says only "Invalid input", which hides the key that is wrong.
  error: ({ errors: [, asCustomPlate = []] }) =>
    listProblems(
      asCustomPlate.map(
        ({ path, message }) => `${toDotPath(['plate', ...path])}: ${message.replace(/^Invalid input: /, '')}`,
      ),
    ),
});

/** A plate map: each well's values line up with `columns`, and reach the CSV under those headings. */
const labelsSchema = z.strictObject({
  columns: z.array(nameSchema).max(200),
  wells: z
    .array(z.strictObject({ well: wellSchema, values: z.array(z.string().max(10_000)).max(200) }))
    .max(MOST_LISTED),
});

const positionSchema = z.strictObject({
  name: nameSchema,
  stageMm: xySchema,
  focusMm: z.number().optional(),
});

const sitesSchema = z.strictObject({
  rows: z.number().int().min(1).max(1000),
  columns: z.number().int().min(1).max(1000),
  /** Left out: spread evenly over the well or the area. */
  spacingMm: sizeSchema.optional(),
});

export const focusPointSchema = z.strictObject({ stageMm: xySchema, focusMm: z.number() });

/** A map can have two million values, and a schema for each would hold up Stop all for half a second. */
const offsetsSchema = z.custom<number[]>(
  (row) => Array.isArray(row) && row.findIndex((value) => !Number.isFinite(value)) < 0,
  'must be a list of numbers',
);

const focusSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.enum(['plane', 'curved']), points: z.array(focusPointSchema).max(1000) }),
  z.strictObject({
    kind: z.literal('map'),
    /** Passes × frames (for a well scan, rows × columns). Every row runs the same way: the planner does the snaking. */
    offsetsUm: z.array(offsetsSchema),
    /** What the offsets count from. Left out: where the focus stands when the scan starts. */
    startMm: z.number().optional(),
  }),
]);

/** Stage settings for this scan alone, which are put back afterwards. */
const tuningSchema = z.strictObject({
  speedMmPerS: rateSchema.optional(),
  accelerationMmPerS2: z.tuple([rateSchema, rateSchema]).optional(),
  /** How long a stage with an encoder must hold its target before it reports arrival. */
  settlingMs: z.number().min(0).max(10_000).optional(),
});

export const triggerSchema = z.strictObject({
  /** The stage's digital output that is wired to the camera's trigger input. */
  cameraOutput: channelSchema.default(1),
  /** The stage's digital output that tells a TDI camera the direction: high while the position grows. */
  directionOutput: channelSchema.default(2),
  /** The focus device's digital input that is wired to the camera's exposure signal. */
  exposureInput: channelSchema.default(1),
  exposureActive: z.enum(['high', 'low']).default('high'),
  /** The focus device's digital output that pulls up the camera's exposure signal. It is on during the scan. */
  pullUpOutput: channelSchema.optional(),
  /** The most pulses a second that the stage can send. The default is an assumption. */
  maxPulseRateHz: z.number().min(1).max(10_000_000).default(5000),
  /** A named output of the bench that triggers the camera instead, for a stage with no outputs. The PC paces the scan. */
  benchOutput: nameSchema.optional(),
});

/** The sample is one of three: a `plate`, a list of `positions`, or a rectangle (`originMm` and `areaMm`). */
const commonFields = {
  format: z.literal('benchline-protocol'),
  version: z.literal(1),
  name: nameSchema.default('Scan'),
  plate: plateChoiceSchema.optional(),
  /** Left out: every well. */
  wells: z.array(z.string()).max(MOST_LISTED).optional(),
  calibration: z
    .array(z.strictObject({ well: wellSchema, stageMm: xySchema }))
    .max(100)
    .optional(),
  labels: labelsSchema.optional(),
  positions: z.array(positionSchema).min(1).max(MOST_LISTED).optional(),
  /** Moves the whole list so that the named position lies here: for a list made on another instrument. */
  anchor: positionSchema.optional(),
  /** Where the stage stands when the corner of the field of view meets the corner of the area. */
  originMm: xySchema.optional(),
  areaMm: sizeSchema.optional(),
  sites: sitesSchema.optional(),
  /** Left out: snake. */
  order: z.enum(ORDERS).optional(),
  settleMs: waitSchema.optional(),
  focus: focusSchema.optional(),
  /** Without `focus`: the focus for every place that has none of its own. */
  focusMm: z.number().optional(),
  tuning: tuningSchema.optional(),
};

export const wellProtocolSchema = z.strictObject({
  ...commonFields,
  kind: z.literal('wells'),
  read: z.array(nameSchema).min(1, 'choose at least one channel').max(256),
  /** Fresh readings to average at each site. More than one adds their standard deviation. */
  samples: z.number().int().min(1).max(10_000).optional(),
  /** An output that is switched around each reading. Left out, `on` is true and `off` is false. */
  lamp: z
    .strictObject({
      output: nameSchema,
      on: outputValueSchema.optional(),
      off: outputValueSchema.optional(),
      warmUpMs: waitSchema.optional(),
      /** Also reads the channels with it off, before each read of the plate. */
      dark: z.boolean().optional(),
    })
    .optional(),
  /** `times` counts every read of the plate; `everyMin` is from start to start. */
  repeat: z
    .strictObject({ times: z.number().int().min(1).max(100_000), everyMin: z.number().min(0).max(100_000) })
    .optional(),
  /** Disables the modules' other channels during the scan, so that a fresh reading comes sooner. */
  narrowChannels: z.boolean().optional(),
  analysis: analysisSchema.optional(),
});

const imagingProtocolSchema = z.strictObject({
  ...commonFields,
  kind: z.literal('imaging'),
  mode: z.enum(['area', 'continuous', 'tdi']),
  exposureUs: z
    .number()
    .min(0.01)
    .max(1000 * HOUR_MS),
  magnification: z.number().min(0.01).max(1000),
  /** 0 or left out: the planner chooses. */
  speedMmPerS: z.number().min(0).optional(),
  /** The share of a frame that its neighbour repeats. */
  overlap: z.number().min(0).max(0.9, 'must be a fraction from 0 to 0.9, such as 0.1 for 10%').optional(),
  /** The axis that passes run along. Left out: the faster. */
  direction: z.enum(['x', 'y']).optional(),
  camera: cameraSchema,
  trigger: triggerSchema.optional(),
});

export const protocolSchema = z.discriminatedUnion('kind', [wellProtocolSchema, imagingProtocolSchema]);

export type Protocol = z.infer<typeof protocolSchema>;
export type WellProtocol = z.infer<typeof wellProtocolSchema>;
export type ImagingProtocol = z.infer<typeof imagingProtocolSchema>;
export type Labels = z.infer<typeof labelsSchema>;
export type ListedPosition = z.infer<typeof positionSchema>;
export type Sites = z.infer<typeof sitesSchema>;
export type Focus = z.infer<typeof focusSchema>;
export type FocusPoint = z.infer<typeof focusPointSchema>;
export type Tuning = z.infer<typeof tuningSchema>;
export type TriggerWiring = z.infer<typeof triggerSchema>;

export const DEFAULT_TRIGGER: TriggerWiring = triggerSchema.parse({});

/** Checks the form alone, so that an unfinished protocol can be saved. Planning checks the sense. */
export function parseProtocol(value: unknown, source = 'The protocol'): Protocol {
  return parseDocument(protocolSchema, value, { format: 'benchline-protocol', source });
}
