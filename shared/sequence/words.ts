import { stateWords } from '../bench/output-words';
import { formatNumber, withUnit } from '../numbers';
import type { CheckResult } from '../runs/records';
import type { OutputSetting } from './state';
import type { Condition } from './step';

/** Such as "above 5 V" or "on". */
export function conditionWords(is: Condition['is'], value: number, unit?: string): string {
  return is === 'on' || is === 'off' ? is : `${is} ${withUnit(value, unit)}`;
}

/** Such as "1 to 2 V" or "at least 1 V". */
export function limitWords({ low, high, unit }: Partial<Pick<CheckResult, 'low' | 'high' | 'unit'>>): string {
  if (high === undefined) return low === undefined ? '' : `at least ${withUnit(low, unit)}`;
  return `${low === undefined ? 'at most' : `${formatNumber(low)} to`} ${withUnit(high, unit)}`;
}

export function valueWords({ value, unit }: Pick<CheckResult, 'value' | 'unit'>): string {
  return value === null ? 'missing' : withUnit(value, unit);
}

/** Such as "valve on, setpoint at 5 V". */
export function settingWords(settings: readonly OutputSetting[]): string {
  return settings.map(({ name, value, unit }) => `${name} ${stateWords(value, unit)}`).join(', ');
}
