import * as z from 'zod';
import { parseFormula, type Term } from '../formula/parse';
import { nameSchema } from './fields';
import { inputSchema } from './io-config';

/** A channel that is worked out from others. Its formula names them in square brackets. */
export const computedSchema = z.strictObject({
  name: nameSchema,
  formula: z.string().max(2000),
  unit: z.string().max(20).optional(),
  ...inputSchema.pick({ color: true, alarm: true }).shape,
});

export type ComputedConfig = z.infer<typeof computedSchema>;

const hasPast = (term: Term): boolean =>
  term.kind === 'over-time' || (term.kind === 'apply' && term.terms.some(hasPast));

/** Whether it has a moving average, a rate or a total. */
export function remembers({ formula }: Pick<ComputedConfig, 'formula'>): boolean {
  const { term } = parseFormula(formula);
  return term !== undefined && hasPast(term);
}
