import { describe, expect, it } from 'vitest';
import { sleep } from '../../../main/clock';
import { planScan } from '../../../main/scan/plan-scan';
import { resumeScan, startScan } from '../../../main/scan/start-scan';
import { withAxis } from '../../../shared/bench/axis-edits';
import { grid, NO_AREA, preset } from './models';
import { demoProtocol, expectWells, reaching, scanRig, SIX } from './rig';
import { logStage, tableAt, tripsOf } from './stage-log';

const HEIGHT = { focus: { travelHeight: { positionMm: 4 } } };
const ONE_WAY = { x: { approachMm: 0.1 }, y: { approachMm: 0.1 } };

async function rigWith(changes, { home = true } = {}) {
  const rig = await scanRig();
  const { bench } = rig;
  if (home) {
    await bench.axes.home(['x', 'y', 'focus']);
    await bench.axes.get('focus').moveTo(5);
  }
  const config = Object.entries(changes).reduce(
    (next, [name, change]) => withAxis(next, name, change),
    bench.config,
  );
  await bench.reconfigure(config);
  return rig;
}

function expectLowTravel(log, count) {
  const long = tripsOf(log).filter(({ lengthMm }) => lengthMm > 2.2);
  expect(long.length).toBeGreaterThanOrEqual(count);
  expect(Math.max(...long.map(({ highestMm }) => highestMm))).toBeLessThan(4.001);
}

describe('with a travel height', () => {
  it('any long move lowers the focus first and raises it on arrival, and a short one does not', async () => {
    const { bench, world } = await rigWith(HEIGHT);
    const [x, focus] = [bench.axes.get('x'), bench.axes.get('focus')];
    const log = logStage(world);
    await x.moveTo(50);
    await x.moveBy(-20);
    expect(await focus.position()).toBeCloseTo(5, 3);
    const targets = [
      { axis: 'focus', position: 6 },
      { axis: 'y', position: 40 },
    ];
    expect(await bench.axes.move(targets)).toEqual([6, 40].map((mm) => expect.closeTo(mm, 3)));
    await bench.axes.home(['x']);
    expectLowTravel(log(), 4);
    expect(await focus.position()).toBeCloseTo(4, 3);

    await focus.moveTo(5);
    const short = logStage(world);
    await x.moveBy(1);
    expect(Math.min(...short().map((entry) => entry.focus))).toBeCloseTo(5, 3);
  });

  it('X and Y stay still while the focus cannot be lowered', async () => {
    const { bench, world } = await rigWith(HEIGHT, { home: false });
    const log = logStage(world);
    await expect(bench.axes.home(['x', 'y'])).rejects.toThrow(
      /"focus" is not homed, so it cannot be lowered/,
    );
    expect(tripsOf(log())).toEqual([]);
    await bench.axes.home(['x', 'y', 'focus']);
    const later = logStage(world);
    const other = bench.activities.begin({ kind: 'sequence', label: 'a sequence', axes: ['focus'] });
    await expect(bench.axes.get('x').moveTo(50)).rejects.toThrow(/"focus" is in use by a sequence/);
    other.end();
    await bench.reconfigure(withAxis(bench.config, 'focus', { limitsMm: [4.5, 8] }));
    await expect(bench.axes.get('x').moveTo(50)).rejects.toThrow(/cannot be lowered to its travel height/);
    await expect(planScan(bench, demoProtocol())).rejects.toThrow(/travel height of 4 mm lies beyond/);
    expect(tripsOf(later())).toEqual([]);
  });

  it('Stop all while the focus goes down keeps X from starting', async () => {
    const { bench, world, clock } = await rigWith(HEIGHT);
    const log = logStage(world);
    const moving = expect(bench.axes.get('x').moveTo(50)).rejects.toMatchObject({ code: 'aborted' });
    await sleep(clock, 60);
    await bench.stopAll();
    await moving;
    await sleep(clock, 500);
    expect([tripsOf(log()), bench.activities.list()]).toEqual([[], []]);
  });

  it('a scan that was stopped with the focus down resumes at its own focus, and a new one warns', async () => {
    const { start, bench, store, rowsOf } = await rigWith(HEIGHT);
    const scan = await start();
    await reaching(scan, { done: 2 });
    scan.abort();
    await scan.done;
    await bench.axes.get('focus').moveTo(4);
    expect((await planScan(bench, demoProtocol())).warnings.join()).toMatch(/not above its travel height/);
    const mapped = demoProtocol({ focus: { kind: 'map', offsetsUm: grid(8, 12, () => 10) } });
    expect((await planScan(bench, mapped)).warnings.join()).toMatch(
      /not above its travel height.*map counts/,
    );
    await (
      await resumeScan(bench, scan.runId, { store })
    ).done;
    expectWells(rowsOf(scan), SIX);
    expect(rowsOf(scan).map(({ zMm }) => zMm)).toEqual(SIX.map(() => expect.closeTo(5, 3)));
  });

  it('a scan is refused while the focus that it must return to is unknown', async () => {
    const { start } = await rigWith(HEIGHT, { home: false });
    await expect(start()).rejects.toThrow(/the focus axis is not homed/);
    expect((await (await start({ focusMm: 5, wells: ['A1'] })).done).phase).toBe('completed');
  });
});

it.each([
  ['without a one-way approach, backlash shifts some sites', {}, 0.05],
  ['with it, every site of every well is reached from one side', ONE_WAY, 0],
])('%s', async (_, changes, worstMm) => {
  const { start, world, clock } = await rigWith(changes);
  const log = logStage(world);
  const scan = await start({ wells: ['A1:B2'], sites: { rows: 2, columns: 2, spacingMm: [0.06, 1] } });
  const readings = [];
  scan.read.on(({ point }) => readings.push({ point, atMs: clock.nowMs() - 20 }));
  await scan.done;
  const path = log();
  const errorsMm = readings.flatMap(({ point, atMs }) => [
    tableAt(path, 'x', 0.05, atMs) - point.xMm,
    tableAt(path, 'y', 0.05, atMs) - point.yMm,
  ]);
  expect(errorsMm).toHaveLength(32);
  expect(Math.max(...errorsMm.map(Math.abs))).toBeCloseTo(worstMm, 3);
});

describe('the estimate holds within 3%', () => {
  const { plate, calibration } = demoProtocol();
  const onPlate = { ...NO_AREA, plate, calibration, wells: ['A1:B3'], focus: undefined };
  const sites = { rows: 3, columns: 3 };
  const tilted = {
    kind: 'plane',
    points: calibration.map(({ stageMm }) => ({ stageMm, focusMm: 5 + stageMm[0] / 1000 })),
  };
  const BOTH = { ...HEIGHT, ...ONE_WAY };
  it.each([
    ['wells, with a travel height', HEIGHT, demoProtocol({ wells: ['A1:B12'] }), 24],
    ['sites, from one side', ONE_WAY, demoProtocol({ sites, wells: ['A1:B2'] }), 0],
    ['wells on a plane, with both', BOTH, demoProtocol({ wells: ['A1:C4'], focus: tilted }), 12],
    [
      'wells with a dark reading',
      {},
      demoProtocol({ lamp: { output: 'lamp', warmUpMs: 50, dark: true } }),
      0,
    ],
    ['frames, with a travel height', HEIGHT, preset('area_coverslip', { ...onPlate, magnification: 10 }), 6],
    ['frames, from one side', ONE_WAY, preset('area_coverslip', onPlate), 0],
    [
      'frames at far sites, with both',
      BOTH,
      preset('area_coverslip', { ...onPlate, sites: { rows: 2, columns: 2 } }),
      24,
    ],
    ['sweeps, with a travel height', HEIGHT, preset('continuous_slide', onPlate), 0],
    [
      'frames on a plane, with a travel height',
      HEIGHT,
      preset('area_coverslip', { ...onPlate, wells: ['A1:A3'], magnification: 10, focus: tilted }),
      3,
    ],
    ['sweeps, from one side', ONE_WAY, preset('continuous_slide', { areaMm: [15, 15], originMm: [5, 5] }), 0],
    ['sweeps on a plane', HEIGHT, preset('continuous_slide', { ...onPlate, focus: tilted }), 0],
    [
      'TDI on a plane',
      HEIGHT,
      preset('tdi_96_wellplate', { ...onPlate, wells: ['A1:A3'], focus: tilted }),
      0,
    ],
    ['TDI, with both', BOTH, preset('tdi_96_wellplate', { ...onPlate, wells: ['A1:B2'] }), 0],
  ])('%s', async (_, changes, protocol, longTrips) => {
    const { bench, world, clock } = await rigWith(changes);
    const scan = await startScan(bench, protocol);
    const [log, startMs] = [logStage(world), clock.nowMs()];
    expect(await scan.done).toMatchObject({ phase: 'completed', fault: undefined });
    const ratio = (clock.nowMs() - startMs) / 1000 / scan.plan.durationS;
    expect(Math.abs(ratio - 1)).toBeLessThan(0.03);
    const path = log();
    if (longTrips > 0) expectLowTravel(path, longTrips);
    if (scan.plan.kind === 'imaging' && !scan.plan.tdi)
      expect(world.ascii.camera.frames).toHaveLength(scan.plan.frames);
  });
});
