import * as z from 'zod';
import { nameSchema } from '../bench/fields';
import { protocolSchema } from '../scan/protocol';
import { SCAN_SETTING_KEYS } from './scan-settings';

export const MOST_LAPS = 1_000_000_000;
export const MOST_SWEEP_POINTS = 1_000_000;
export const LONGEST_WAIT_S = 366 * 86_400;
export const LONGEST_UNIT = 20;
export const LONGEST_MESSAGE = 2000;

const unitSchema = z.string().max(LONGEST_UNIT);

const formulaSchema = z.strictObject({
  /** Its own limit is a mistake to point at, so that an unfinished sequence can be saved. */
  formula: z.string().max(10_000),
  /** The unit that each channel in it had when it was written. */
  units: z.record(z.string(), unitSchema).optional(),
});

/** A union says only "Invalid input", which hides what is wrong. */
const orFormula = <Plain extends z.ZodType>(plain: Plain, expected = 'number') =>
  z.union([plain, formulaSchema], { error: `expected ${expected}, or { "formula": "…" }` });

const amountSchema = orFormula(z.number());
const secondsSchema = orFormula(z.number().min(0).max(LONGEST_WAIT_S));
const namesSchema = z.array(nameSchema).max(256);
const messageSchema = z.string().max(LONGEST_MESSAGE);
const failureSchema = z.enum(['stop', 'continue', 'next-part']);

/** The unit that a step's numbers were written in. Left out: whichever the channel, output or axis has. */
const unit = unitSchema.optional();

/** `value` goes with `above` and `below`; `on` and `off` are for digital inputs. */
const conditionFields = {
  channel: nameSchema,
  is: z.enum(['above', 'below', 'on', 'off']),
  value: amountSchema.optional(),
  unit,
};

const simpleSteps = [
  z.strictObject({ step: z.literal('read'), channels: namesSchema }),
  z.strictObject({
    step: z.literal('set'),
    output: nameSchema,
    value: orFormula(z.union([z.boolean(), z.number()]), 'true, false, a number'),
    unit,
  }),
  z.strictObject({ step: z.literal('wait'), seconds: secondsSchema }),
  z.strictObject({
    step: z.literal('wait-until'),
    ...conditionFields,
    timeoutS: secondsSchema,
    /** Left out: stop. */
    onTimeout: failureSchema.optional(),
  }),
  z.strictObject({
    step: z.literal('move'),
    axis: nameSchema,
    position: amountSchema,
    relative: z.boolean().optional(),
    unit,
  }),
  z.strictObject({ step: z.literal('home'), axes: namesSchema }),
  z.strictObject({
    step: z.literal('scan'),
    protocol: protocolSchema,
    /** In place of the protocol's own numbers. */
    settings: z.partialRecord(z.enum(SCAN_SETTING_KEYS), amountSchema).optional(),
  }),
  z.strictObject({ step: z.literal('remember'), name: nameSchema, value: amountSchema, unit }),
  z.strictObject({
    step: z.literal('ask'),
    message: messageSchema,
    /** Left out: the operator need only confirm. Otherwise the answer is kept under `name`. */
    for: z.enum(['number', 'text']).optional(),
    name: nameSchema.optional(),
    unit,
    low: amountSchema.optional(),
    high: amountSchema.optional(),
  }),
  /** Takes a `channel` or a `value`. */
  z.strictObject({
    step: z.literal('check'),
    name: nameSchema.optional(),
    channel: nameSchema.optional(),
    value: amountSchema.optional(),
    low: amountSchema.optional(),
    high: amountSchema.optional(),
    unit,
    /** Left out: continue. */
    onFail: failureSchema.optional(),
  }),
] as const;

const ifHead = z.strictObject({ step: z.literal('if'), ...conditionFields });

/** Takes one of the three. */
const repeatHead = z.strictObject({
  step: z.literal('repeat'),
  times: orFormula(z.number().int().min(1).max(MOST_LAPS), 'a whole number').optional(),
  seconds: secondsSchema.optional(),
  forever: z.literal(true).optional(),
});

/** Takes an axis or an analog output. */
const sweepHead = z.strictObject({
  step: z.literal('sweep'),
  axis: nameSchema.optional(),
  output: nameSchema.optional(),
  from: amountSchema,
  to: amountSchema,
  /** Evenly spaced, both ends included. */
  points: orFormula(z.number().int().min(2).max(MOST_SWEEP_POINTS), 'a whole number'),
  unit,
});

/** Asks for a serial number, and gives the part the verdict of the checks inside. */
const partHead = z.strictObject({ step: z.literal('part'), message: messageSchema.optional() });

export type Step =
  | z.infer<(typeof simpleSteps)[number]>
  | (z.infer<typeof ifHead> & { then: Step[]; else?: Step[] })
  | (z.infer<typeof repeatHead> & { steps: Step[] })
  | (z.infer<typeof sweepHead> & { steps: Step[] })
  | (z.infer<typeof partHead> & { steps: Step[] });

export type StepKind = Step['step'];
export type StepOf<Kind extends StepKind> = Extract<Step, { step: Kind }>;
export type Condition = Omit<z.infer<typeof ifHead>, 'step'>;
export type StepFormula = z.infer<typeof formulaSchema>;
/** Any number in a step. */
export type Amount = number | StepFormula;

export const stepsSchema: z.ZodType<Step[]> = z.lazy(() => z.array(stepSchema));

const stepSchema: z.ZodType<Step> = z.discriminatedUnion('step', [
  ...simpleSteps,
  ifHead.extend({ then: stepsSchema, else: stepsSchema.optional() }),
  repeatHead.extend({ steps: stepsSchema }),
  sweepHead.extend({ steps: stepsSchema }),
  partHead.extend({ steps: stepsSchema }),
]);
