import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Bench } from '../../../main/bench/bench';
import { sleep } from '../../../main/clock';
import { writeFrameCsv, writeTileConfiguration } from '../../../main/scan/frame-export';
import { resumeScan, startScan } from '../../../main/scan/start-scan';
import { DemoWorld } from '../../../main/simulator/demo-bench';
import { simulatedPorts } from '../../../main/simulator/simulated-ports';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { SimulatedWire } from '../../../main/simulator/wire';
import { SimulatedBinaryChain } from '../../../main/simulator/zaber-binary/chain';
import { linearStage5 } from '../../../main/simulator/zaber-binary/models';
import { framesOf } from '../../../shared/scan/frames';
import { tempDir } from '../../support/temp';
import { closeAfterTest } from '../../support/wires';
import { grid, preset } from './models';
import { demoProtocol, reaching, runScan, scanRig } from './rig';

const small = (changes = {}) =>
  preset('area_coverslip', { originMm: [5, 5], areaMm: [5, 5], direction: 'y', ...changes });
const SIX_FRAMES = [
  [5, 5],
  [5, 6.76],
  [5, 8.52],
  [7.64, 8.52],
  [7.64, 6.76],
  [7.64, 5],
];
const near = (places) => places.map((place) => place.map((mm) => expect.closeTo(mm, 2)));

/** The demo bench with X and Y given to other devices. */
async function benchWith(axes, { binaryStages = false } = {}) {
  const clock = new VirtualClock();
  const world = new DemoWorld(clock);
  const wire = binaryStages ? new SimulatedWire(world.wires.binary.name, clock, 9600) : world.wires.binary;
  const chain =
    binaryStages &&
    new SimulatedBinaryChain(
      wire,
      [1, 2].map((address) => linearStage5({ address })),
    );
  const ports = simulatedPorts([world.wires.rs485, world.wires.ascii, wire]);
  const bench = closeAfterTest(await Bench.open({ ...world.config, axes }, { clock, ports }));
  return { bench, world, clock, chain };
}

const BINARY_XY = ['x', 'y'].map((role, index) => ({
  name: role,
  role,
  line: 'old stages',
  address: index + 1,
}));

describe('on the stage’s streams', () => {
  it('an imaging scan pauses and resumes, and stores each frame once', async () => {
    const { bench, world, store, rowsOf } = await scanRig();
    const scan = await startScan(bench, preset('continuous_slide', { areaMm: [15, 15] }), {
      store,
      home: true,
    });
    while (scan.state.done === 0) await sleep(bench.clock, 10);
    scan.pause();
    expect((await reaching(scan, { phase: 'paused' })).phase).toBe('paused');
    expect(scan.state.done).toBeLessThan(15);
    await scan.resume();
    expect(await scan.done).toMatchObject({ phase: 'completed', done: 15 });
    const planned = [...framesOf(scan.plan)].map(({ xMm, yMm }) => [xMm, yMm]);
    expect(world.ascii.camera.frames.map(({ xMm, yMm }) => [xMm, yMm])).toEqual(near(planned));
    expect(rowsOf(scan).map(({ frame, xMm, yMm }) => [frame, xMm, yMm])).toEqual(
      planned.map((place, index) => [index + 1, ...place]),
    );
    expect(store.get(scan.runId).recipe.direction).toBe(scan.plan.direction);
    await expect(resumeScan(bench, scan.runId, { store })).rejects.toThrow(/not a well scan/);
  });

  it('a stall pauses it, and no frame is lost or taken twice', async () => {
    const { bench, world, clock } = await scanRig();
    const scan = await startScan(bench, small(), { home: true });
    while (world.ascii.camera.frames.length < 2 || !world.ascii.y.isMoving) await sleep(clock, 5);
    world.ascii.y.stall();
    expect(await reaching(scan, { phase: 'paused' })).toMatchObject({
      phase: 'paused',
      fault: { message: expect.stringMatching(/stall/i) },
    });
    await scan.resume();
    expect((await scan.done).phase).toBe('completed');
    expect(world.ascii.camera.frames.map(({ xMm, yMm }) => [xMm, yMm])).toEqual(near(SIX_FRAMES));
  });
});

describe('paced by the PC', () => {
  it('a bench output triggers the camera, with the stage still and in focus', async () => {
    const { bench, world } = await scanRig();
    const { camera } = world.ascii;
    camera.exposureUs = 50_000;
    world.relays.outputChanged.on(({ value }) => value && camera.trigger());
    const focus = {
      kind: 'map',
      startMm: 2,
      offsetsUm: grid(2, 3, (row, column) => 100 * row + 10 * column),
    };
    await runScan(bench, small({ focus, trigger: { benchOutput: 'lamp' } }), { home: true });
    expect(camera.frames.map(({ xMm, yMm }) => [xMm, yMm])).toEqual(near(SIX_FRAMES));
    expect(camera.frames.map(({ focusMm }) => Math.round(1000 * focusMm))).toEqual([
      2000, 2010, 2020, 2120, 2110, 2100,
    ]);
    expect(camera.frames.map(({ blurMm, focusBlurMm }) => blurMm + focusBlurMm)).toEqual(Array(6).fill(0));
  });

  it('X and Y on separate devices trigger it from an output of X, at the chosen speed', async () => {
    const axes = [
      { name: 'x', role: 'x', line: 'stage', address: 1, axis: 1 },
      { name: 'y', role: 'y', line: 'stage', address: 2 },
    ];
    const { bench, world } = await benchWith(axes);
    const scan = await startScan(bench, small({ speedMmPerS: 15 }), { home: true });
    await reaching(scan, { done: 1 });
    expect(await bench.axes.get('x').driver.get('speed')).toBeCloseTo(15, 1);
    await scan.done;
    expect(world.ascii.camera.frames.map(({ xMm, focusMm }) => [xMm, focusMm])).toEqual(near(SIX_FRAMES));
    expect(await bench.axes.get('x').driver.get('speed')).toBeCloseTo(750, 1);
  });

  it('a frame that a nudge spoils is marked, and not taken again', async () => {
    const { bench, world, store, rowsOf, clock } = await scanRig();
    let triggers = 0;
    world.relays.outputChanged.on(
      ({ value }) => value && ++triggers === 2 && clock.after(10, () => world.ascii.x.nudge(0.1)),
    );
    const scan = await startScan(bench, small({ trigger: { benchOutput: 'lamp' } }), { store, home: true });
    await reaching(scan, { phase: 'paused' });
    await scan.resume();
    await scan.done;
    expect([
      triggers,
      rowsOf(scan)
        .filter(({ note }) => note)
        .map(({ frame }) => frame),
    ]).toEqual([6, [2]]);
  });

  it('Binary stages do well scans and area mode, and refuse the rest', async () => {
    const { bench, world, clock } = await benchWith(BINARY_XY, { binaryStages: true });
    const calibration = [{ well: 'A1', stageMm: [1, 2] }];
    const readings = await runScan(bench, demoProtocol({ wells: ['A1:B2'], calibration }), { home: true });
    expect(readings.map(({ stageMm }) => stageMm)).toEqual(
      near([
        [1, 2],
        [10, 2],
        [10, 11],
        [1, 11],
      ]),
    );

    await expect(runScan(bench, small())).rejects.toThrow(/no digital output 1.*benchOutput/);
    await expect(runScan(bench, small({ mode: 'tdi' }))).rejects.toThrow(/Use area mode/);
    let triggers = 0;
    world.relays.outputChanged.on(({ value }) => (triggers += Number(value)));
    const scan = await startScan(bench, small({ trigger: { benchOutput: 'lamp' } }));
    const startMs = clock.nowMs();
    expect([(await scan.done).phase, triggers]).toEqual(['completed', 6]);
    expect((clock.nowMs() - startMs) / 1000 / scan.plan.durationS).toBeCloseTo(1, 1);
  });
});

it('writes frame positions, with labels that stay text', async () => {
  const { bench } = await scanRig();
  const labels = { columns: ['Drug, dose'], wells: [{ well: 'A1', values: ['=1+1'] }] };
  const onPlate = {
    originMm: undefined,
    areaMm: undefined,
    plate: 'slas-96',
    wells: ['A1'],
    calibration: [{ well: 'A1', stageMm: [10, 10] }],
  };
  const scan = await startScan(
    bench,
    small({ ...onPlate, labels, sites: { rows: 1, columns: 2, spacingMm: [1, 1] } }),
    { home: true },
  );
  await scan.done;
  const [csv, tiles] = ['frames.csv', 'TileConfiguration.txt'].map((name) => join(tempDir(), name));
  await Promise.all([writeFrameCsv(csv, scan.plan), writeTileConfiguration(tiles, scan.plan)]);
  expect(readFileSync(csv, 'utf8')).toBe(
    `frame,pass,well,site,x_mm,y_mm,z_mm,"Drug, dose"\n1,1,A1,1,9.5,10,,'=1+1\n2,1,A1,2,10.5,10,,'=1+1\n`,
  );
  expect(readFileSync(tiles, 'utf8')).toMatch(/\nframe_0002.tif; ; \(2083.33, 0.00\)\n$/);
});
