import { buildSync } from 'esbuild';
import { execFile, execFileSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { SerialPort } from 'serialport';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Bench } from '../../../main/bench/bench';
import { systemClock } from '../../../main/clock';
import { serveTcp } from '../../../main/simulator/serve-tcp';
import { SimulatedWire } from '../../../main/simulator/wire';
import { openTransport } from '../../../main/transport/open';
import { controlLines } from '../../../main/transport/serial-settings';
import { PortableSerialTransport } from '../../../main/transport/serial-portable';
import { servedDemo } from '../../support/demo';
import { tempDir } from '../../support/temp';
import { closeAfterTest, onPty, onTcp } from '../../support/wires';

function echoingWire() {
  const wire = new SimulatedWire('echo', systemClock, 115200);
  wire.heard.on(({ bytes, baud }) => baud === wire.baud && wire.send(bytes));
  return wire;
}

async function open(endpoint, baud = 115200) {
  const transport = closeAfterTest(await openTransport(endpoint, { baud }));
  const got: number[] = [];
  transport.received.on((bytes) => got.push(...bytes));
  return { transport, got };
}

const eventually = (check) => vi.waitFor(check, { timeout: 20_000 });
const everyByte = Array.from({ length: 256 }, (_, byte) => byte);

describe.each([
  ['a pseudo-terminal', onPty],
  ['TCP', onTcp],
])('over %s', (_name, serve) => {
  test('every byte value goes there and back unchanged', async () => {
    const { transport, got } = await open((await serve(echoingWire())).endpoint);
    await transport.write(Uint8Array.from(everyByte));
    await eventually(() => expect(got).toEqual(everyByte));
  });

  test('a pulled cable closes the transport, and later writes name the cause', async () => {
    const served = await serve(echoingWire());
    const { transport, got } = await open(served.endpoint);
    await transport.write(Uint8Array.of(1));
    await eventually(() => expect(got).toEqual([1]));
    await served.close();
    await eventually(() =>
      expect(transport.closeError).toMatchObject({ code: 'line-closed', details: { lost: true } }),
    );
    await expect(transport.write(Uint8Array.of(2))).rejects.toThrow(/was lost.*Check the cable/);
  });

  test('the line can be opened again once it is closed', async () => {
    const { endpoint } = await serve(echoingWire());
    await (await open(endpoint)).transport.close();
    const { transport, got } = await open(endpoint);
    await transport.write(Uint8Array.of(7));
    await eventually(() => expect(got).toEqual([7]));
  });
});

test('writes that overfill the port arrive whole and in order', async () => {
  const wire = new SimulatedWire('fast', systemClock, 921600);
  const heard: Uint8Array[] = [];
  wire.heard.on(({ bytes }) => heard.push(bytes));
  const { transport } = await open((await onPty(wire)).endpoint, wire.baud);
  const writes = [1, 2, 3].map((byte) => Buffer.alloc(30_000, byte));
  await Promise.all(writes.map((bytes) => transport.write(bytes)));
  await eventually(() => expect(Buffer.concat(heard).equals(Buffer.concat(writes))).toBe(true));
});

test('devices on a pseudo-terminal hear the baud rate that the program set', async () => {
  const wire = echoingWire();
  const rates: number[] = [];
  wire.heard.on(({ baud }) => rates.push(baud));
  const { transport } = await open((await onPty(wire)).endpoint, 19200);
  await transport.write(Uint8Array.of(1));
  await eventually(() => expect(rates).toEqual([19200]));
});

test('a port that another program holds is reported as busy', async () => {
  const { endpoint } = await onPty(echoingWire());
  await open(endpoint);
  await expect(openTransport(endpoint)).rejects.toMatchObject({
    code: 'port-busy',
    message: expect.stringContaining(`${endpoint} is in use by another program`),
  });
});

test('a port that the user may not open says how to get permission', async () => {
  const { endpoint } = await onPty(echoingWire());
  chmodSync(endpoint, 0);
  // Root may open anything.
  const isRoot = process.geteuid() === 0;
  if (isRoot) process.seteuid('nobody');
  const error = await openTransport(endpoint).catch((cause) => cause);
  if (isRoot) process.seteuid(0);
  expect(error).toMatchObject({ code: 'port-denied', message: expect.stringContaining('permission') });
});

test('opening waits for a port that is being closed', async () => {
  const { endpoint } = await onPty(echoingWire());
  const first = await open(endpoint);
  const second = open(endpoint);
  setTimeout(() => first.transport.close(), 50);
  expect((await second).transport.closeError).toBeUndefined();
});

test('a missing port and a refused connection each name the endpoint', async () => {
  const path = join(tempDir(), 'ttyGone');
  await expect(openTransport(path)).rejects.toMatchObject({
    code: 'port-missing',
    message: expect.stringContaining(path),
  });
  const served = await serveTcp(echoingWire());
  await served.close();
  await expect(openTransport(served.endpoint)).rejects.toMatchObject({
    code: 'connect-failed',
    message: expect.stringContaining(served.endpoint),
  });
});

test('UDP takes datagrams from the device and from no other sender', async () => {
  const [device, stranger] = [createSocket('udp4'), createSocket('udp4')].map(closeAfterTest);
  await once(device.bind(0, '127.0.0.1'), 'listening');
  device.on('message', (bytes, from) =>
    stranger.send(Uint8Array.of(99), from.port, '127.0.0.1', () =>
      device.send(bytes, from.port, '127.0.0.1'),
    ),
  );
  const { transport, got } = await open(`udp://127.0.0.1:${device.address().port}`);
  await transport.write(Uint8Array.of(1, 2));
  await eventually(() => expect(got).toEqual([1, 2]));
});

// A pseudo-terminal keeps these settings, but always has eight bits and no parity.
test.runIf(process.platform === 'linux').each([
  [{}, ['-cstopb', '-crtscts', '-ixon', '-ixoff']],
  [{ stopBits: 2, flowControl: 'rts-cts', dtr: false }, ['cstopb', 'crtscts', '-ixon']],
  [{ parity: 'odd', flowControl: 'xon-xoff', rts: false }, ['parodd', '-crtscts', 'ixon', 'ixoff']],
])('the port is set up as asked: %j', async (settings, flags) => {
  const { endpoint } = await onPty(echoingWire());
  closeAfterTest(await openTransport(endpoint, settings));
  const shown = execFileSync('stty', ['-a', '-F', endpoint], { encoding: 'utf8' });
  expect(shown.split(/\s+/)).toEqual(expect.arrayContaining(flags));
});

test('DTR and RTS are raised on Windows unless the line says otherwise', () => {
  expect(controlLines({}, 'win32')).toEqual({ dtr: true, rts: true });
  expect(controlLines({ dtr: false }, 'win32')).toEqual({ dtr: false, rts: true });
  expect(controlLines({ rts: false }, 'linux')).toEqual({ dtr: true, rts: false });
  expect(controlLines({ rts: false, flowControl: 'rts-cts' }, 'linux')).toBeUndefined();
});

// A pseudo-terminal has no such lines, so this looks at what serialport is told.
test("a bench's line has its control lines set as it opens", async () => {
  const { config } = await servedDemo();
  const open = SerialPort.binding.open;
  const levels = new Map();
  const spy = vi.spyOn(SerialPort.binding, 'open').mockImplementation(async (options) => {
    const port = await open.call(SerialPort.binding, options);
    return Object.assign(port, { set: async (wanted) => void levels.set(options.path, wanted) });
  });
  onTestFinished(() => spy.mockRestore());
  const lines = config.lines.map((line) => (line.name === 'daq' ? { ...line, rts: false } : line));
  closeAfterTest(await Bench.open({ ...config, lines }));
  const [changed, ...others] = config.lines.map(({ endpoint }) => levels.get(endpoint));
  expect(changed).toMatchObject({ dtr: true, rts: false });
  // Where nothing is set, the system has raised both.
  for (const other of others) if (other) expect(other).toMatchObject({ dtr: true, rts: true });
});

test("a read that fails keeps the system's words", async () => {
  const { endpoint } = await onPty(echoingWire());
  const port = await SerialPort.binding.open({ path: endpoint, baudRate: 115200 });
  port.read = () => Promise.reject(new Error('Reading from COM port: Unknown error code 1117'));
  const transport = await PortableSerialTransport.over(port, endpoint, 115200);
  await eventually(() => expect(transport.closeError?.message).toContain('Unknown error code 1117'));
  expect(transport.closeError.message).not.toContain('unplugged');
});

// A far timer keeps the program asleep, so only the port can wake it. `npm run test:newest-node` is where that can fail.
test('a program with nothing else to do hears each reply', async () => {
  const wire = new SimulatedWire('slow echo', systemClock, 115200);
  wire.heard.on(({ bytes }) => setTimeout(() => wire.send(bytes), 30));
  const { endpoint } = await onPty(wire);
  const program = `
    import { openTransport } from './main/transport/open';
    const far = setTimeout(() => undefined, 600000);
    openTransport(process.argv[2], { baud: 115200 }).then(async (port) => {
      for (let count = 0; count < 5; count++) {
        await Promise.all([new Promise((heard) => port.received.on(heard)), port.write(Uint8Array.of(count))]);
      }
      clearTimeout(far);
      await port.close();
      console.log('heard all');
    });`;
  const [script] = buildSync({
    stdin: { contents: program, resolveDir: '.' },
    bundle: true,
    platform: 'node',
    packages: 'external',
    write: false,
  }).outputFiles;
  const { stdout } = await promisify(execFile)(process.execPath, ['-e', script.text, 'program', endpoint], {
    timeout: 30_000,
  });
  expect(stdout).toBe('heard all\n');
});
