import type { Socket as DatagramSocket } from 'node:dgram';
import { once } from 'node:events';
import type { Socket } from 'node:net';
import { BenchlineError, messageOf, throwIfAborted } from '../../shared/errors';
import { systemClock, withDeadline } from '../clock';

const CONNECT_TIMEOUT_MS = 5000;

export interface NetworkTarget {
  name: string;
  host: string;
  port: number;
  baud: number | undefined;
  signal: AbortSignal | undefined;
}

export async function connected(
  socket: Socket | DatagramSocket,
  { name, signal }: NetworkTarget,
  discard: () => void,
): Promise<void> {
  try {
    await withDeadline(once(socket, 'connect'), {
      clock: systemClock,
      timeoutMs: CONNECT_TIMEOUT_MS,
      timeoutError: () => new Error(`no answer in ${CONNECT_TIMEOUT_MS / 1000} s`),
      signal,
    });
  } catch (cause) {
    discard();
    throwIfAborted(signal);
    const why = messageOf(cause) || 'the connection was refused';
    const message = `Could not connect to ${name} (${why}). Check the address, and that the device is on and on this network.`;
    throw new BenchlineError('connect-failed', message, { endpoint: name }, { cause });
  }
}
