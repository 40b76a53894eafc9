import { formatNumber } from '../numbers';
import type { Condition, StepKind, StepOf } from './sequence';

export const STEP_NAMES: Record<StepKind, string> = {
  read: 'Read',
  set: 'Set output',
  wait: 'Wait',
  'wait-until': 'Wait until',
  if: 'If',
  repeat: 'Repeat',
  sweep: 'Sweep',
  move: 'Move',
  home: 'Home',
  scan: 'Run scan',
  ask: 'Ask the operator',
  check: 'Check limits',
};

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
