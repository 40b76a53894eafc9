// Carries a Zaber line over a transport of your own, here UDP. (A udp:// endpoint does the same, ready made.)
// Usage: node udp-transport.mjs [udp://HOST:PORT]. Without an endpoint it runs on the simulator.
import { AsciiLine, CustomLink, simulate } from 'benchline';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';

const simulator = process.argv[2] ? undefined : await simulate({ over: 'udp' });
const { hostname, port } = new URL(process.argv[2] ?? simulator.lines['zaber-ascii'].endpoint);

const socket = createSocket('udp4');
socket.connect(Number(port), hostname);
await once(socket, 'connect');

const link = new CustomLink('my UDP link');
socket.on('message', (bytes) => link.write(bytes));
socket.on('error', (error) => link.close(error));

async function forward() {
  for (let bytes = await link.read(); bytes; bytes = await link.read()) socket.send(bytes);
  socket.close();
}

const forwarding = forward();
const line = new AsciiLine(link.transport);
try {
  for (const { address, identity } of await line.detect())
    console.log(`Device ${address}: ${identity.model}`);
} finally {
  await line.close();
  await forwarding;
  await simulator?.close();
}
