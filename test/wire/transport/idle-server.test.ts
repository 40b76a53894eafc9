import { parse } from 'csv-parse/sync';
import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Bench } from '../../../main/bench/bench';
import { openTransport } from '../../../main/transport/open';
import { runCli } from '../../support/cli';
import { serveDemo } from '../../support/served-demo';
import { tempDir, tempFile } from '../../support/temp';
import { closeAfterTest } from '../../support/wires';

const VALVE_RELAY = 3;
const eventually = (check) => vi.waitFor(check, { timeout: 20_000 });

async function listen(accept: (socket: Socket) => void) {
  const server = createServer((socket) => accept(socket.on('error', () => undefined).setNoDelay(true)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return { server, endpoint: `tcp://127.0.0.1:${server.address().port}` };
}

/** The demo's modules, behind a serial server that hangs up after 400 ms without traffic. */
async function benchBehindServer(hangUp: 'end' | 'resetAndDestroy') {
  const { config, world } = closeAfterTest(await serveDemo(tempDir(), { pty: false }));
  const [modules] = config.lines;
  const seen = { hangUps: 0 };
  const { endpoint } = await listen((client) => {
    const line = connect(Number(new URL(modules.endpoint).port), '127.0.0.1').setNoDelay(true);
    line
      .on('error', () => undefined)
      .pipe(client)
      .pipe(line);
    client.on('close', () => line.destroy());
    client.setTimeout(400, () => {
      seen.hangUps++;
      client[hangUp]();
    });
  });
  return { world, seen, config: { ...config, lines: [{ ...modules, endpoint }], axes: [], positions: [] } };
}

test.each(['end', 'resetAndDestroy'])('an output is set after an idle hang-up by %s', async (hangUp) => {
  const { config, world, seen } = await benchBehindServer(hangUp);
  const bench = closeAfterTest(await Bench.open(config));
  const kinds: string[] = [];
  bench.events.on(({ kind }) => kinds.push(kind));
  await eventually(() => expect(seen.hangUps).toBeGreaterThan(0));
  await bench.io.setOutput('valve', true);
  expect(world.relays.output(VALVE_RELAY)).toBe(true);
  expect(kinds).not.toContain('gap');
});

test('a slow log loses no row', async () => {
  const { config, seen } = await benchBehindServer('end');
  const file = tempFile('bench.json', { ...config, simulated: false, inputs: config.inputs.slice(0, 1) });
  const { status, stdout } = await runCli(['log', '--bench', file, '--interval', '0.8', '--count', '4']);
  expect(status).toBe(0);
  const rows = parse(stdout, { columns: true, bom: true });
  expect(rows.map((row) => [row['photodiode (V)'] === '', row.note])).toEqual(Array(4).fill([false, '']));
  expect(seen.hangUps).toBeGreaterThan(1);
});

test('bytes that cross the hang-up are not sent twice, and a server that has gone closes the line', async () => {
  const heard: number[] = [];
  let connections = 0;
  const { server, endpoint } = await listen((socket) => {
    connections++;
    socket.on('data', (bytes) => {
      heard.push(...bytes);
      setTimeout(() => socket.end(), 300);
    });
  });
  const transport = closeAfterTest(await openTransport(endpoint));
  await transport.write(Uint8Array.of(1));
  await eventually(() => expect(heard).toEqual([1]));
  await eventually(() => expect(connections).toBe(2));
  await transport.write(Uint8Array.of(2));
  await eventually(() => expect(heard).toEqual([1, 2]));
  server.close();
  await eventually(() => expect(transport.closeError?.message).toContain('hung up, and does not answer now'));
});

test('an instrument that talks unasked is heard again after each hang-up', async () => {
  let count = 0;
  const { endpoint } = await listen((socket) => {
    socket.write(Uint8Array.of(++count));
    setTimeout(() => socket.end(), 600);
  });
  const transport = closeAfterTest(await openTransport(endpoint));
  const got: number[] = [];
  transport.received.on((bytes) => got.push(...bytes));
  await eventually(() => expect(got).toEqual([1, 2]));
});
