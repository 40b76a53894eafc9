import { describe, expect, test } from 'vitest';
import { sleep, withDeadline } from '../../../main/clock';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { SimulatedWire } from '../../../main/simulator/wire';
import { CustomLink } from '../../../main/transport/custom';
import { parseEndpoint } from '../../../main/transport/endpoint';
import { LineQueue } from '../../../main/transport/line-queue';
import { locatePort } from '../../../main/transport/port-system';
import { serialOpenError } from '../../../main/transport/serial-errors';
import { WireLog } from '../../../main/transport/wire-log';

describe('endpoints', () => {
  test.each([
    ['COM3', { kind: 'serial', path: 'COM3' }],
    ['/dev/serial/by-path/pci-0000:00:14.0-usb-0:2', { kind: 'serial' }],
    ['TCP://stage.lab:55550', { kind: 'tcp', host: 'stage.lab', port: 55550 }],
    ['udp://[::1]:9', { kind: 'udp', host: '::1', port: 9 }],
  ])('%s is understood', (text, endpoint) => expect(parseEndpoint(text)).toMatchObject(endpoint));

  test.each(['', 'tcp://stage', 'tcp://stage:70000', 'http://stage:80', 'stage:55550'])(
    '"%s" is refused',
    (text) => expect(() => parseEndpoint(text)).toThrow(/is not an endpoint.*tcp:\/\/host:port/),
  );
});

test.each([
  ['win32', 'Opening COM3: Access denied', 'port-busy', /Close the other program/],
  ['win32', 'Opening COM3: File not found', 'port-missing', /Plug the adapter in/],
  ['linux', 'Error: Permission denied, cannot open /dev/ttyUSB0', 'port-denied', /usermod -aG dialout/],
  ['linux', 'Error Resource temporarily unavailable Cannot lock port', 'port-busy', /fuser -v PORT/],
  ['darwin', 'Error: Resource busy, cannot open /dev/tty.usb', 'port-busy', /lsof PORT/],
])('on %s, "%s" gets its own remedy', (platform, text, code, remedy) => {
  expect(serialOpenError('PORT', new Error(text), platform)).toMatchObject({
    code,
    message: expect.stringMatching(remedy),
  });
});

describe('a saved adapter', () => {
  const ports = (...pairs) => ({
    list: async () => pairs.map(([path, serialNumber]) => ({ path, serialNumber })),
  });

  test('is found under its new name', async () => {
    expect(await locatePort(ports(['COM3', 'B'], ['COM7', 'A']), 'COM3', 'A')).toBe('COM7');
  });
  test('keeps its own port among several with one serial number', async () => {
    expect(await locatePort(ports(['COM3', 'A'], ['COM4', 'A']), 'COM4', 'A')).toBe('COM4');
    await expect(locatePort(ports(['COM5', 'A'], ['COM6', 'A']), 'COM4', 'A')).rejects.toThrow(
      /Several ports/,
    );
  });
  test('is never mistaken for another adapter that took its name', async () => {
    await expect(locatePort(ports(['COM3', 'B']), 'COM3', 'A')).rejects.toThrow(
      /COM3 is now another adapter/,
    );
  });
});

describe('the line queue', () => {
  test('takes a stop, then writes, then reads, then polls, after the exchange in flight', async () => {
    const [queue, clock, order] = [new LineQueue(), new VirtualClock(), []];
    const add = (name, priority) => queue.run(() => (order.push(name), sleep(clock, 5)), { priority });
    await Promise.all([
      add('first', 'poll'),
      add('poll', 'poll'),
      add('read', 'read'),
      add('write', 'write'),
      add('stop', 'stop'),
    ]);
    expect(order).toEqual(['first', 'stop', 'write', 'read', 'poll']);
    expect(clock.nowMs()).toBe(25);
  });

  test('starts the next job when one lets go of the wire, and only that one', async () => {
    const [queue, clock] = [new LineQueue(), new VirtualClock()];
    const add = () =>
      queue.run(async (release) => {
        const startMs = clock.nowMs();
        clock.after(4, release);
        await sleep(clock, 5);
        return startMs;
      });
    expect(await Promise.all([add(), add(), add()])).toEqual([0, 4, 8]);
  });

  test('never sends what was aborted, or waiting at the close', async () => {
    const [queue, clock, controller, sent] = [new LineQueue(), new VirtualClock(), new AbortController(), []];
    const add = (name, options) =>
      queue.run(() => (sent.push(name), sleep(clock, 5)), options).catch((error) => error.message);
    const results = [add('first'), add('a', { signal: controller.signal }), add('c')];
    controller.abort();
    queue.close(new Error('closed'));
    expect(await Promise.all([...results, add('d')])).toEqual([undefined, 'Cancelled.', 'closed', 'closed']);
    expect(sent).toEqual(['first']);
  });
});

test('a wait ends at its deadline', async () => {
  const clock = new VirtualClock();
  const never = withDeadline(new Promise(() => {}), {
    clock,
    timeoutMs: 3_600_000,
    timeoutError: () => new Error('late'),
  });
  await expect(never).rejects.toThrow('late');
  expect(clock.nowMs()).toBe(3_600_001);
});

test('simulated bytes take ten bits each, both ways', async () => {
  const wire = new SimulatedWire('line', new VirtualClock(), 9600);
  wire.heard.on(() => wire.send(new Uint8Array(58)));
  const host = wire.connect();
  await host.write(new Uint8Array(4));
  await new Promise((resolve) => host.received.on(resolve));
  expect(wire.clock.nowMs()).toBeCloseTo(64.583, 3);
});

test('the wire log keeps the latest entries and shows control bytes', () => {
  const log = new WireLog();
  for (let count = 1; count <= 6000; count++) log.add('sent', `#${count}\r`, () => 'read');
  expect(log.entries()).toHaveLength(5000);
  expect(log.entries(5999)).toMatchObject([{ serial: 6000, raw: '#6000\\x0d', meaning: 'read' }]);
});

describe('a custom link', () => {
  test('holds the driver back until its bytes are read', async () => {
    const link = new CustomLink();
    let written = false;
    const writing = link.transport.write(Uint8Array.of(1)).then(() => (written = true));
    await new Promise(setImmediate);
    expect(written).toBe(false);
    expect(await link.read()).toEqual(Uint8Array.of(1));
    expect(await writing).toBe(true);
  });

  test('closed with an error fails what is pending, and ends the reader', async () => {
    const link = new CustomLink('radio');
    const pending = link.transport.write(Uint8Array.of(1)).catch((error) => error);
    await link.close(new Error('out of range'));
    expect(await pending).toMatchObject({
      code: 'line-closed',
      message: expect.stringMatching(/radio.*out of range/),
    });
    expect(await link.read()).toBeNull();
  });
});
