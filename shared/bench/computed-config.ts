import * as z from 'zod';
import { rateOfChange, runningTotal } from '../formula/over-time';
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

function functionsOfTime(term: Term | undefined): unknown[] {
  if (term?.kind === 'over-time') return [term.remember, ...functionsOfTime(term.term)];
  return term?.kind === 'apply' ? term.terms.flatMap(functionsOfTime) : [];
}

export function hasRate({ formula }: Pick<ComputedConfig, 'formula'>): boolean {
  return functionsOfTime(parseFormula(formula).term).includes(rateOfChange);
}

export function hasTotal({ formula }: Pick<ComputedConfig, 'formula'>): boolean {
  return functionsOfTime(parseFormula(formula).term).includes(runningTotal);
}

/** Whether it has a moving average, a rate or a total. */
export function remembers({ formula }: Pick<ComputedConfig, 'formula'>): boolean {
  return functionsOfTime(parseFormula(formula).term).length > 0;
}
