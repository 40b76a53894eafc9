import * as z from 'zod';
import { nameSchema } from '../bench/fields';
import { outputValueSchema } from '../bench/io-config';
import { BenchlineError } from '../errors';
import { parseDocument } from '../file-format';
import { protocolSchema } from '../scan/protocol';
import { sizeProblem } from './outline';

export const MOST_LAPS = 1_000_000_000;
export const MOST_SWEEP_POINTS = 1_000_000;
export const LONGEST_WAIT_S = 366 * 86_400;

const secondsSchema = z.number().min(0).max(LONGEST_WAIT_S);
const namesSchema = z.array(nameSchema).max(256);

/** `value` goes with `above` and `below`; `on` and `off` are for digital inputs. */
const conditionFields = {
  channel: nameSchema,
  is: z.enum(['above', 'below', 'on', 'off']),
  value: z.number().optional(),
};

const simpleSteps = [
  z.strictObject({ step: z.literal('read'), channels: namesSchema }),
  z.strictObject({ step: z.literal('set'), output: nameSchema, value: outputValueSchema }),
  z.strictObject({ step: z.literal('wait'), seconds: secondsSchema }),
  z.strictObject({
    step: z.literal('wait-until'),
    ...conditionFields,
    timeoutS: secondsSchema,
    /** Left out: stop. */
    onTimeout: z.enum(['stop', 'continue']).optional(),
  }),
  z.strictObject({
    step: z.literal('move'),
    axis: nameSchema,
    position: z.number(),
    relative: z.boolean().optional(),
  }),
  z.strictObject({ step: z.literal('home'), axes: namesSchema }),
  z.strictObject({ step: z.literal('scan'), protocol: protocolSchema }),
  z.strictObject({ step: z.literal('ask'), message: z.string().max(2000) }),
  z.strictObject({
    step: z.literal('check'),
    channel: nameSchema,
    low: z.number().optional(),
    high: z.number().optional(),
    /** Left out: continue. */
    onFail: z.enum(['stop', 'continue']).optional(),
  }),
] as const;

const ifHead = z.strictObject({ step: z.literal('if'), ...conditionFields });

/** Takes one of the three. */
const repeatHead = z.strictObject({
  step: z.literal('repeat'),
  times: z.number().int().min(1).max(MOST_LAPS).optional(),
  seconds: secondsSchema.optional(),
  forever: z.literal(true).optional(),
});

/** Takes an axis or an analog output. */
const sweepHead = z.strictObject({
  step: z.literal('sweep'),
  axis: nameSchema.optional(),
  output: nameSchema.optional(),
  from: z.number(),
  to: z.number(),
  /** Evenly spaced, both ends included. */
  points: z.number().int().min(2).max(MOST_SWEEP_POINTS),
});

export type Step =
  | z.infer<(typeof simpleSteps)[number]>
  | (z.infer<typeof ifHead> & { then: Step[]; else?: Step[] })
  | (z.infer<typeof repeatHead> & { steps: Step[] })
  | (z.infer<typeof sweepHead> & { steps: Step[] });

export type StepKind = Step['step'];
export type StepOf<Kind extends StepKind> = Extract<Step, { step: Kind }>;
export type Condition = Omit<z.infer<typeof ifHead>, 'step'>;

const stepsSchema: z.ZodType<Step[]> = z.lazy(() => z.array(stepSchema));

const stepSchema: z.ZodType<Step> = z.discriminatedUnion('step', [
  ...simpleSteps,
  ifHead.extend({ then: stepsSchema, else: stepsSchema.optional() }),
  repeatHead.extend({ steps: stepsSchema }),
  sweepHead.extend({ steps: stepsSchema }),
]);

export const sequenceSchema = z.strictObject({
  format: z.literal('benchline-sequence'),
  version: z.literal(1),
  name: nameSchema.default('Sequence'),
  description: z.string().max(2000).optional(),
  /** Disables the modules' other channels during the run, so that a fresh reading comes sooner. */
  narrowChannels: z.boolean().optional(),
  steps: stepsSchema,
});

export type Sequence = z.infer<typeof sequenceSchema>;

/** Checks the form alone, so that an unfinished sequence can be saved. `checkSequence` checks the sense. */
export function parseSequence(value: unknown, source = 'The sequence'): Sequence {
  const sequence = parseDocument(sequenceSchema, value, { format: 'benchline-sequence', source });
  const problem = sizeProblem(sequence.steps);
  if (problem) throw new BenchlineError('invalid-file', `${source} cannot be used. ${problem}`, { source });
  return sequence;
}
