import { formatNumber } from '../numbers';
import type { Condition, StepOf } from './sequence';

export function withUnit(value: number, unit = ''): string {
  return `${formatNumber(value)} ${unit}`.trim();
}

/** Such as "above 5 V" or "on". */
export function conditionWords({ is, value = 0 }: Condition, unit?: string): string {
  return is === 'on' || is === 'off' ? is : `${is} ${withUnit(value, unit)}`;
}

/** Such as "1 to 2 V" or "at least 1 V". */
export function limitWords({ low, high }: StepOf<'check'>, unit?: string): string {
  if (high === undefined) return `at least ${withUnit(low ?? 0, unit)}`;
  return `${low === undefined ? 'at most' : `${formatNumber(low)} to`} ${withUnit(high, unit)}`;
}
