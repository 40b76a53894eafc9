import { createSocket, type Socket as DatagramSocket } from 'node:dgram';
import { once } from 'node:events';
import { isIPv6, type Socket } from 'node:net';
import { BenchlineError, messageOf, throwIfAborted } from '../../shared/errors';
import { systemClock, withDeadline } from '../clock';
import { Transport } from './transport';

const CONNECT_TIMEOUT_MS = 5000;

export interface NetworkTarget {
  name: string;
  host: string;
  port: number;
  baud: number | undefined;
  signal: AbortSignal | undefined;
}

class UdpTransport extends Transport {
  constructor(
    private readonly socket: DatagramSocket,
    { name, baud }: NetworkTarget,
  ) {
    super(name, baud);
    socket.on('message', (bytes) => this.received.emit(bytes));
    socket.on('error', (error) => this.lose(error));
  }

  protected send(bytes: Uint8Array): Promise<void> {
    return new Promise((resolve, reject) =>
      this.socket.send(bytes, (error) => (error ? reject(error) : resolve())),
    );
  }

  protected release(): Promise<void> {
    return new Promise((resolve) => this.socket.close(resolve));
  }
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

/** Connected, so that datagrams from any other sender are never taken for replies. */
export async function openUdp(target: NetworkTarget): Promise<Transport> {
  const socket = createSocket(isIPv6(target.host) ? 'udp6' : 'udp4');
  socket.connect(target.port, target.host);
  await connected(socket, target, () => socket.close());
  return new UdpTransport(socket, target);
}
