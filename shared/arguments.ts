// A script in plain JavaScript can pass anything: the text "off" counts as true, and null compares as 0.
import { BenchlineError } from './errors';

function refuse(what: string, expected: string, value: unknown): never {
  const shown = typeof value === 'string' ? JSON.stringify(value) : String(value);
  throw new BenchlineError('invalid-input', `${what} must be ${expected}, not ${shown}.`);
}

/** Takes true, false, 1 and 0. `what` begins the error's sentence. */
export function asSwitch(value: unknown, what: string): boolean {
  if (typeof value === 'boolean' || value === 0 || value === 1) return Boolean(value);
  return refuse(what, 'true or false', value);
}

export function asNumber(value: unknown, what: string): number {
  return typeof value === 'number' && Number.isFinite(value) ? value : refuse(what, 'a number', value);
}
