import { withDeadline, type Clock } from '../clock';
import type { Transport } from './transport';

const WRITE_TIMEOUT_MS = 5000;

/**
 * Bounds a write that no reply timeout covers. A port that takes no more data is closed: left open, it could deliver
 * the command long after it was given up.
 */
export function timedWrite(transport: Transport, clock: Clock, write: Promise<void>): Promise<void> {
  const timeoutError = () => transport.lose(new Error('it takes no more data; check the flow control'));
  return withDeadline(write, { clock, timeoutMs: WRITE_TIMEOUT_MS, timeoutError });
}
