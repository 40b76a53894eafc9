import { stackOf } from '../../shared/errors';
import { api } from '../api';

export function logError(error: unknown): void {
  api.app.logError(stackOf(error).slice(0, 20_000)).catch(() => undefined);
}
