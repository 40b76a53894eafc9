import { messageOf } from '../../shared/errors';
import { api } from '../api';

export function logError(error: unknown): void {
  const text = (error instanceof Error && error.stack) || messageOf(error);
  api.app.logError(text.slice(0, 20_000)).catch(() => undefined);
}
