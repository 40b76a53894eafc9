import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as library from '../../../app/library';
import { demoWellVolts, DEMO_CALIBRATION } from '../../../main/simulator/demo-plate';
import { servedDemo } from '../../support/demo';
import { tempDir } from '../../support/temp';

const { AsciiLine, BinaryLine, DconBus, openBench, simulate } = library;
const threeWells = {
  format: 'benchline-protocol',
  version: 1,
  name: 'Three',
  kind: 'wells',
  plate: 'slas-96',
  wells: ['B1:B3'],
  calibration: DEMO_CALIBRATION,
  read: ['photodiode'],
  narrowChannels: true,
};

test('the library exports these names, none of which may ever go', () => {
  expect(Object.keys(library).sort()).toEqual([
    'AsciiLine',
    'AxisGroup',
    'BINARY_COMMANDS',
    'BenchlineError',
    'BinaryLine',
    'CustomLink',
    'DconBus',
    'analyse',
    'discover',
    'openBench',
    'openDemoBench',
    'openTransport',
    'readProductFile',
    'simulate',
  ]);
});

test.each(['tcp', 'udp', 'pty'])(
  'over %s, every kind of line answers and closes with `await using`',
  async (over) => {
    await using simulator = await simulate({ over });
    const { dcon, 'zaber-ascii': ascii, 'zaber-binary': binary } = simulator.lines;
    let lateCalls;
    {
      await using bus = await DconBus.open(dcon.endpoint, { baud: dcon.baud });
      await using asciiLine = await AsciiLine.open(ascii.endpoint);
      await using binaryLine = await BinaryLine.open(binary.endpoint);
      await expect(bus.relays(1)).rejects.toThrow(/relay module.*I-7017/);
      expect((await asciiLine.device(1)).axes).toHaveLength(2);
      expect((await binaryLine.device(2)).axis().unit).toBe('deg');
      lateCalls = () => [bus.relays(2), asciiLine.device(2), binaryLine.device(1)];
    }
    for (const { reason } of await Promise.allSettled(lateCalls())) expect(reason?.code).toBe('line-closed');
  },
);

test('a bench reads, switches, moves, plans and scans by name', async () => {
  const { world, benchFile } = await servedDemo();
  await using bench = await openBench(benchFile);
  await bench.set('valve', true);
  expect(await bench.read('pressure')).toBeGreaterThan(0.1);
  await expect(bench.move({ x: 20 })).rejects.toMatchObject({ code: 'not-homed' });
  await bench.home(['x', 'y']);
  expect(await bench.move({ y: 30, x: 20 })).toEqual({ x: expect.closeTo(20, 3), y: expect.closeTo(30, 3) });
  expect(await bench.position('y')).toBeCloseTo(30, 3);

  expect((await bench.plan(threeWells)).points.map(({ well }) => well)).toEqual(['B1', 'B2', 'B3']);
  const { sites } = await bench.scan(threeWells, { dataDir: tempDir() });
  expect(sites.map(({ readings }) => readings[0].value)).toEqual(
    [0, 1, 2].map((column) => expect.closeTo(demoWellVolts(1, column), 2)),
  );
  await bench.stopAll();
  expect(world.relays.output(3)).toBe(false);

  world.voltages.powerOff();
  await expect(bench.read('pressure')).rejects.toThrow(/"pressure" gave no reading/);
});

test('text or null from a script is refused, and never taken for on or for zero', async () => {
  const { world, benchFile } = await servedDemo({ pty: false });
  await using bench = await openBench(benchFile);
  for (const value of ['off', 'false', null, undefined])
    await expect(bench.set('valve', value)).rejects.toMatchObject({ code: 'invalid-input' });
  expect(world.relays.output(3)).toBe(false);
  await bench.home(['x']);
  for (const x of [null, '', '20', undefined])
    await expect(bench.move({ x })).rejects.toMatchObject({ code: 'invalid-input', details: { name: 'x' } });
});

test('an aborted scan rejects, and names the run that holds what was read', async () => {
  await using bench = await library.openDemoBench();
  const controller = new AbortController();
  const options = {
    home: true,
    dataDir: tempDir(),
    signal: controller.signal,
    onSite: () => controller.abort(),
  };
  await expect(bench.scan(threeWells, options)).rejects.toMatchObject({
    code: 'aborted',
    details: { runId: 1 },
  });
});

test('a bench whose port is missing is refused', async () => {
  const lines = [{ name: 'daq', endpoint: join(tempDir(), 'ttyGone'), protocol: 'dcon' }];
  await expect(openBench({ format: 'benchline-bench', version: 1, lines })).rejects.toMatchObject({
    code: 'port-missing',
  });
});
