import { OWN_FAULT, toFault } from '../shared/errors';
import { Emitter } from './emitter';

/** Mistakes of our own that ended a run. They are caught so that it is cleaned up, and would otherwise leave no stack. */
export const ownFaults = new Emitter<unknown>();

/** Why a run failed, for its record. A mistake of our own says so, and goes to `ownFaults`. */
export function explainFailure(error: unknown): string {
  const { code, message } = toFault(error);
  if (code !== 'internal') return message;
  ownFaults.emit(error);
  return `${OWN_FAULT}: ${message}`;
}
