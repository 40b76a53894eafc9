import { createSocket, type RemoteInfo } from 'node:dgram';
import { once } from 'node:events';
import type { ServedWire } from './serve-tcp';
import type { SimulatedWire } from './wire';

/** On loopback only. Replies go to whoever sent last. */
export async function serveUdp(wire: SimulatedWire): Promise<ServedWire> {
  const socket = createSocket('udp4');
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  const host = wire.connect();
  let peer: RemoteInfo | undefined;
  socket.on('error', (error) => host.lose(error));
  socket.on('message', (bytes, from) => {
    peer = from;
    host.deliver(bytes);
  });
  host.received.on((bytes) => peer && socket.send(bytes, peer.port, peer.address));
  host.closed.on(() => socket.close());
  return { endpoint: `udp://127.0.0.1:${socket.address().port}`, close: () => host.close() };
}
