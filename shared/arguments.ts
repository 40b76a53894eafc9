// A script in plain JavaScript can pass anything: the text "off" counts as true, and null compares as 0.
import { BenchlineError, type ErrorDetails } from './errors';

function refuse(what: string, expected: string, value: unknown, details?: ErrorDetails): never {
  const shown = typeof value === 'string' ? JSON.stringify(value) : String(value);
  throw new BenchlineError('invalid-input', `${what} must be ${expected}, not ${shown}.`, details);
}

export const isSwitch = (value: unknown): boolean => typeof value === 'boolean' || value === 0 || value === 1;

/** `what` begins the error's sentence. */
export function asSwitch(value: unknown, what: string): boolean {
  return isSwitch(value) ? Boolean(value) : refuse(what, 'true or false', value);
}

export function asNumber(value: unknown, what: string, details?: ErrorDetails): number {
  return typeof value === 'number' && Number.isFinite(value)
    ? value
    : refuse(what, 'a number', value, details);
}
