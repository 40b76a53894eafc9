import { expect, test } from 'vitest';
import { discover } from '../../../main/bench/discovery/discover';
import { PortSearches } from '../../../main/bench/discovery/port-searches';
import { SimulatedDconLine } from '../../../main/simulator/dcon/line';
import { DemoWorld } from '../../../main/simulator/demo-bench';
import { simulatedPorts } from '../../../main/simulator/simulated-ports';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { SimulatedWire } from '../../../main/simulator/wire';
import { SimulatedBinaryChain } from '../../../main/simulator/zaber-binary/chain';
import { linearStage6 } from '../../../main/simulator/zaber-binary/models';
import { virtualDemo } from '../../support/demo';

const search = (wire, options = {}) =>
  discover(wire.name, options, { ports: simulatedPorts([wire]), clock: wire.clock });
const newWire = (baud) => new SimulatedWire('port', new VirtualClock(), baud);

function overhear(wire) {
  const writes: Uint8Array[] = [];
  wire.heard.on(({ bytes }) => writes.push(bytes));
  return writes;
}

test('modules are found with their rate, by questions that only read', async () => {
  const world = new DemoWorld(new VirtualClock());
  const commands: string[] = [];
  world.rs485.commands.on((command) => commands.push(command));
  const found = await search(world.wires.rs485);
  expect(found.map(({ address, model }) => `${address} ${model}`)).toEqual([
    '1 I-7017',
    '2 I-7060',
    '3 ADAM-4018',
    '4 ADAM-4052',
    '5 I-7024',
  ]);
  expect(found[0]).toMatchObject({ protocol: 'dcon', baud: 115200, checksum: false });
  expect(commands.filter((command) => !/^\$[0-9A-F]{2}[MF2]([0-9A-F]{2})?$/.test(command))).toEqual([]);
  expect(world.clock.nowMs()).toBeLessThan(10_000);
});

test('an ASCII chain is found, and nothing moves', async () => {
  const { wires, ascii, clock } = new DemoWorld(new VirtualClock());
  const startMm = ascii.x.physicalAt(0);
  expect(await search(wires.ascii)).toMatchObject([
    { protocol: 'zaber-ascii', baud: 115200, address: 1, axes: ['mm', 'mm'] },
    { address: 2, axes: ['mm'] },
    { address: 3, axes: [] },
  ]);
  expect(ascii.x.physicalAt(clock.nowMs())).toBe(startMm);
  expect(ascii.stage.heard.filter((command) => !/\bget\b/.test(command))).toEqual([]);
});

test.each([9600, 19200, 115200])('a Binary stage at %i baud never hears text', async (baud) => {
  const wire = newWire(baud);
  new SimulatedBinaryChain(wire, [linearStage6({ address: 4 })]);
  const writes = overhear(wire);
  expect(await search(wire)).toMatchObject([{ protocol: 'zaber-binary', baud, address: 4 }]);
  // Commands 50 to 63 only report.
  expect(writes.filter((bytes) => bytes.length !== 6 || bytes[1] < 50 || bytes[1] > 63)).toEqual([]);
});

test('a module with a checksum and an unknown name is listed as it is', async () => {
  const wire = newWire(38400);
  new SimulatedDconLine(wire).digital('7060', { address: 9, checksum: true, name: 'PUMPS' });
  expect(await search(wire)).toMatchObject([{ address: 9, model: 'PUMPS', baud: 38400, checksum: true }]);
});

test('a module that answers late, or misses the first question, is still found', async () => {
  const wire = newWire(9600);
  const line = new SimulatedDconLine(wire);
  line.analogInput('4017', { address: 1 });
  line.digital('4068', { address: 2 });
  let replies = 0;
  wire.replyFault = (bytes) => (replies++ === 0 ? [] : [{ bytes, delayMs: bytes[2] === 0x32 ? 300 : 0 }]);
  expect(await search(wire, { protocol: 'dcon', baud: 9600 })).toMatchObject([
    { address: 1 },
    { address: 2 },
  ]);
});

test('a full sweep finds what the likely settings miss, at each rate on the line', async () => {
  const wire = newWire(9600);
  const line = new SimulatedDconLine(wire);
  line.analogInput('4017', { address: 200 });
  line.digital('4068', { address: 7, baud: 2400 });
  expect(await search(wire)).toEqual([]);
  const fractions: number[] = [];
  const found = await search(wire, { full: true, onProgress: ({ fraction }) => fractions.push(fraction) });
  expect(found).toMatchObject([
    { address: 7, baud: 2400 },
    { address: 200, baud: 9600 },
  ]);
  expect(fractions).toEqual([...fractions].sort((a, b) => a - b));
  expect(fractions.at(-1)).toBeCloseTo(1, 2);
});

test('a full sweep lists a device once, though it answers with either parity', async () => {
  const { wires } = new DemoWorld(new VirtualClock());
  const heard: number[] = [];
  const found = await search(wires.modbus, { full: true, onFound: ({ address }) => heard.push(address) });
  expect(heard).toEqual([1, 2, 3, 7]);
  expect(found.map(({ address, parity }) => [address, parity])).toEqual(heard.map((at) => [at, undefined]));
});

test('cancelling keeps what was found, and frees the port', async () => {
  const wire = new DemoWorld(new VirtualClock()).wires.rs485;
  const [controller, found] = [new AbortController(), []];
  const onFound = (device) => (found.push(device.address), controller.abort());
  await expect(search(wire, { signal: controller.signal, onFound })).rejects.toMatchObject({
    code: 'aborted',
  });
  expect(found).toEqual([1]);
  expect(wire.isFree).toBe(true);
});

test("a search borrows the bench's own line and gives it back, but never from a run", async () => {
  const { bench } = await virtualDemo();
  const finder = new PortSearches();
  await finder.run(bench, ['demo-rs485', 'elsewhere'], false);
  expect(finder.searches).toMatchObject([{ status: 'done', found: { length: 5 } }, { status: 'failed' }]);
  expect(await bench.io.read(['door'])).toMatchObject([{ value: 1 }]);
  await finder.run(bench, ['elsewhere'], true);
  expect(finder.searches).toMatchObject([{ endpoint: 'elsewhere' }, { found: { length: 5 } }]);

  const recording = bench.activities.begin({ kind: 'recording', label: 'the recording' });
  await expect(finder.run(bench, ['demo-rs485'], false)).rejects.toThrow(/would interrupt the recording/);
  recording.end();
});
