import * as z from 'zod';
import { nameSchema } from '../bench/fields';
import { BenchlineError } from '../errors';
import { parseDocument } from '../file-format';
import { sizeProblem } from './outline';
import { stepsSchema } from './step';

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
