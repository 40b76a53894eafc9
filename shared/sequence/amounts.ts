import { Formula } from '../formula/evaluate';
import { namesIn } from '../formula/names';
import { formatNumber } from '../numbers';
import { givenSettings, mapSettings } from './scan-settings';
import {
  LONGEST_WAIT_S,
  MOST_LAPS,
  MOST_SWEEP_POINTS,
  type Amount,
  type Step,
  type StepFormula,
} from './step';

export function isFormula(value: unknown): value is StepFormula {
  return typeof value === 'object' && value !== null && 'formula' in value;
}

/** The value, where it is known before the run. */
export function constantOf(amount: Amount | undefined): number | undefined {
  if (!isFormula(amount)) return amount;
  return new Formula(amount.formula).evaluate(() => undefined).value ?? undefined;
}

export function namesOf(...amounts: unknown[]): string[] {
  return [...new Set(amounts.filter(isFormula).flatMap(({ formula }) => namesIn(formula)))];
}

/** A step's own formulas, without those of the steps inside it. */
export function formulasOf(step: Step): StepFormula[] {
  return Object.values(step.step === 'scan' ? (step.settings ?? {}) : step).filter(isFormula);
}

/** A step whose formulas `change` leaves as they are stays the same object. */
export function mapFormulas(step: Step, change: (formula: StepFormula) => StepFormula): Step {
  if (step.step === 'scan') {
    const settings = mapSettings(step.settings, (amount) => (isFormula(amount) ? change(amount) : amount));
    const isSame = givenSettings(settings).every(([key, amount]) => amount === step.settings?.[key]);
    return isSame ? step : { ...step, settings };
  }
  return Object.entries(step).reduce((result: Step, [key, value]) => {
    const changed = isFormula(value) && change(value);
    return changed && changed !== value ? { ...result, [key]: changed } : result;
  }, step);
}

const BOUNDS = {
  seconds: { what: 'A time in seconds', least: 0, most: LONGEST_WAIT_S, whole: false },
  times: { what: 'The number of times', least: 1, most: MOST_LAPS, whole: true },
  points: { what: 'The number of points', least: 2, most: MOST_SWEEP_POINTS, whole: true },
};

export type Bounded = keyof typeof BOUNDS;

/** A formula's result is held to the same bounds as a number in the file. */
export function boundsProblem(kind: Bounded, value: number): string | undefined {
  const { what, least, most, whole } = BOUNDS[kind];
  if (value >= least && value <= most && (!whole || Number.isInteger(value))) return undefined;
  return `${what} must be ${whole ? 'a whole number ' : ''}from ${least} to ${most}, and the formula gives ${formatNumber(value)}.`;
}
