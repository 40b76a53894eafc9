import { withUnit } from '../numbers';
import type { OutputValue } from './io-config';

/** As in "on", or "7.5 V". */
export function outputWords(value: OutputValue, unit = ''): string {
  if (typeof value === 'number') return withUnit(value, unit);
  return value ? 'on' : 'off';
}

/** For after "is": "on", or "at 7.5 V". */
export function stateWords(value: OutputValue, unit?: string): string {
  return `${typeof value === 'number' ? 'at ' : ''}${outputWords(value, unit)}`;
}
