import { createSocket, type Socket as DatagramSocket } from 'node:dgram';
import { isIPv6 } from 'node:net';
import { connected, type NetworkTarget } from './network';
import { Transport } from './transport';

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

/** Connected, so that datagrams from any other sender are never taken for replies. */
export async function openUdp(target: NetworkTarget): Promise<Transport> {
  const socket = createSocket(isIPv6(target.host) ? 'udp6' : 'udp4');
  socket.connect(target.port, target.host);
  await connected(socket, target, () => socket.close());
  return new UdpTransport(socket, target);
}
