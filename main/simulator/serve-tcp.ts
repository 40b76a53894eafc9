import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import type { SimulatedWire } from './wire';

export interface ServedWire {
  endpoint: string;
  close(): Promise<void>;
}

/** Like a serial device server, but on loopback only. A new client takes the line from the one before. */
export async function serveTcp(wire: SimulatedWire, port = 0): Promise<ServedWire> {
  let hangUp = (): void => undefined;
  const accept = (socket: Socket): void => {
    hangUp();
    socket.on('error', () => socket.destroy());
    if (!wire.isFree) return void socket.destroy();
    const host = wire.connect();
    host.received.on((bytes) => socket.write(bytes));
    host.closed.on(() => socket.destroy());
    socket.setNoDelay(true);
    socket.on('data', (bytes: Buffer) => host.deliver(bytes));
    socket.on('close', () => void host.close());
    hangUp = () => void host.close();
  };
  const server = createServer(accept).listen(port, '127.0.0.1');
  await once(server, 'listening');
  return {
    endpoint: `tcp://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close() {
      hangUp();
      return new Promise((resolve) => server.close(() => resolve()));
    },
  };
}
