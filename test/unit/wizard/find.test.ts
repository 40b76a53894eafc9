import { describe, expect, it } from 'vitest';
import { sleep } from '../../../main/clock';
import { demoWellCentreMm } from '../../../main/simulator/demo-plate';
import { findCentre, wellShapeOf } from '../../../main/wizard/find-centre';
import { findFocus } from '../../../main/wizard/find-focus';
import { refineOrigin } from '../../../main/wizard/refine-origin';
import { withAxis } from '../../../shared/bench/axis-edits';
import { resolvePlate } from '../../../shared/plate/plate';
import { PRESETS } from '../../../shared/scan/presets';
import { logStage, tripsOf } from '../scan/stage-log';
import { findRig } from './find-rig';
import { layPlate, worstWellMm } from './laid-plate';

const [PLATE, PLATE_384] = ['slas-96', 'slas-384'].map(resolvePlate);
const SIGNAL = { source: 'photodiode', settleMs: 20 };
const A1_MM = demoWellCentreMm(0, 0);
const near = (placesMm, digits = 1) => placesMm.map((mm) => expect.closeTo(mm, digits));
const centre = ({ bench }, options = {}) => findCentre(bench, wellShapeOf(PLATE), { ...SIGNAL, ...options });
const refine = ({ bench }, stageMm, plate = PLATE, well = 'A1') =>
  refineOrigin(bench, plate, [{ well, stageMm }], SIGNAL);
const setAxis = ({ bench }, name, change) => bench.reconfigure(withAxis(bench.config, name, change));

describe('Refine the origin puts every well within 0.1 mm, in under a minute', () => {
  it.each([
    ['the demo plate, from 2 mm off in X', undefined, [2, 0]],
    ['the demo plate, from 2 mm off askew', undefined, [-1.41, 1.41]],
    ['a plate turned by 3°', { a1Mm: [20, 9], turnDeg: 3 }, [0, -2]],
    ['a plate turned by a whole well', { a1Mm: [10, 19], turnDeg: -5.2 }, [1.41, 1.41]],
    ['a noisy signal and a 1 mm spot', { a1Mm: [14, 11], turnDeg: 1, noiseV: 0.05, spotMm: 1 }, [0, 2]],
    ['dark wells in a bright plate', { a1Mm: [14, 11], wallV: 9, noiseV: 0.02, spotMm: 0.5 }, [-2, 0]],
    ['384 wells', { a1Mm: [12, 9], turnDeg: 2, noiseV: 0.02, spotMm: 0.3, plate: PLATE_384 }, [0.7, 0.7]],
  ])('%s', async (_, options, offMm) => {
    const rig = await findRig();
    const plate = options?.plate ?? PLATE;
    const laid = options ? layPlate(plate, options) : { centreMm: demoWellCentreMm };
    if (options) rig.sees(laid.volts, options);
    const startMs = rig.clock.nowMs();
    const roughMm = laid.centreMm(0, 0).map((mm, index) => mm + offMm[index]);
    const calibration = await refine(rig, roughMm, plate);
    expect(calibration).toHaveLength(3);
    expect(worstWellMm(plate, calibration, laid.centreMm)).toBeLessThan(0.1);
    expect(rig.clock.nowMs() - startMs).toBeLessThan(60_000);
  });
});

it('Refine the origin starts at any well, and keeps to soft limits and the travel height', async () => {
  const rig = await findRig();
  await rig.goTo(40, 40, 5);
  await setAxis(rig, 'x', { limitsMm: [5, 112] });
  await setAxis(rig, 'focus', { travelHeight: { positionMm: 4.8 } });
  const log = logStage(rig.world);
  const calibration = await refine(rig, demoWellCentreMm(3, 4), PLATE, 'D5');
  expect(calibration.map(({ well }) => well)).toEqual(['A1', 'B11', 'H1']);
  expect(worstWellMm(PLATE, calibration, demoWellCentreMm)).toBeLessThan(0.1);
  const path = log();
  expect(path.filter(({ x }) => x < 5 || x > 112)).toEqual([]);
  const long = tripsOf(path).filter(({ lengthMm }) => lengthMm > 2.2);
  expect(Math.max(...long.map(({ highestMm }) => highestMm))).toBeCloseTo(4.8, 3);
  expect(rig.whereMm()[2]).toBeCloseTo(5, 3);
});

it('Refine the origin needs three rough wells for a mirrored axis, and does not guess from one', async () => {
  const rig = await findRig();
  const laid = layPlate(PLATE, { a1Mm: A1_MM, turnDeg: 1 });
  const centreMm = (row, column) => [laid.centreMm(row, column)[0], 90 - laid.centreMm(row, column)[1]];
  rig.sees((x, y) => laid.volts(x, 90 - y));
  await expect(refine(rig, centreMm(0, 0))).rejects.toThrow(/far wells lie beyond the travel/);
  const rough = [
    ['A1', 0, 0],
    ['A5', 0, 4],
    ['E1', 4, 0],
  ].map(([well, row, column], index) => ({
    well,
    stageMm: centreMm(row, column).map((mm) => mm + 0.7 * (index - 1)),
  }));
  expect(worstWellMm(PLATE, await refineOrigin(rig.bench, PLATE, rough, SIGNAL), centreMm)).toBeLessThan(0.1);
});

it('Refine the origin finds the ELISA plate by its own lamp', async () => {
  const { bench } = await findRig();
  const { read, lamp } = PRESETS.find(({ name }) => name === 'ELISA');
  const centreMm = (row, column) => demoWellCentreMm(row, column).map((mm) => mm + 4.5);
  const rough = [{ well: 'A1', stageMm: centreMm(0, 0).map((mm) => mm + 1.4) }];
  const calibration = await refineOrigin(bench, PLATE, rough, { source: read[0], lamp });
  expect(worstWellMm(PLATE, calibration, centreMm)).toBeLessThan(0.1);
});

it('Refine the origin records nothing for the wrong plate', async () => {
  const rig = await findRig();
  await expect(refine(rig, A1_MM, PLATE_384)).rejects.toThrow(/At A1: There is no clear edge/);
  await expect(refine(rig, A1_MM, { ...PLATE, pitchMm: [8.8, 8.8] })).rejects.toThrow(
    /wrong plate|right plate/,
  );
});

describe('Find the centre', () => {
  it('goes to the middle, with the lamp on meanwhile, and shows both crossings', async () => {
    const rig = await findRig();
    const { volts } = layPlate(PLATE, { a1Mm: A1_MM });
    rig.sees((x, y, _focus, atMs) => (rig.world.relays.output(0, atMs) ? volts(x, y) : 0));
    await rig.goTo(A1_MM[0] - 2, A1_MM[1] + 2);
    let curves;
    const found = await centre(rig, { lamp: { output: 'lamp' }, onCurves: (latest) => (curves = latest) });
    expect([found, rig.whereMm().slice(0, 2)]).toEqual([near(A1_MM), near(A1_MM)]);
    expect(curves.map(({ title }) => title)).toEqual(['The well along X', 'The well along Y']);
    expect(curves[1].foundMm).toEqual(near([A1_MM[1] - 3.43, A1_MM[1] + 3.43]));
    expect([rig.world.relays.output(0), rig.bench.activities.list()]).toEqual([false, []]);
  });

  it.each([
    ['a flat signal', () => 1, 0],
    ['noise alone', () => 0, 0.3],
    ['a slope', (x) => x / 10, 0.001],
    ['a stripe', (x) => (Math.abs(x - 50) < 3.4 ? 5 : 0), 0.001],
    ['a signal that changes with time', (_x, _y, _focus, atMs) => 5 + 3 * Math.sin(atMs / 700), 0],
    ['a speck', (x, y) => (Math.hypot(x - 50, y - 50) < 0.8 ? 5 : 0), 0.001],
  ])('finds no edge in %s, and goes back', async (_, volts, noiseV) => {
    const rig = await findRig();
    rig.sees(volts, { noiseV });
    await rig.goTo(50, 50);
    await expect(centre(rig)).rejects.toThrow(/There is no clear edge/);
    expect(rig.whereMm().slice(0, 2)).toEqual(near([50, 50], 3));
  });

  it('does not take the wall between two wells for a well, nor cross a soft limit', async () => {
    const rig = await findRig();
    await rig.goTo(A1_MM[0] + 4.5, A1_MM[1]);
    await expect(centre(rig)).rejects.toThrow(/There is no clear edge/);
    await setAxis(rig, 'x', { limitsMm: [13, 100] });
    await rig.goTo(...A1_MM);
    const log = logStage(rig.world);
    await expect(centre(rig)).rejects.toThrow(/soft limit/);
    expect(log().filter(({ x }) => x < 13)).toEqual([]);
  });

  it.each([
    ['Stop', (_rig, stop) => stop.abort(), 'aborted'],
    ['Stop all', ({ bench }) => bench.stopAll(), 'aborted'],
    ['a nudge', ({ world }) => world.ascii.x.nudge(1), 'move-interrupted'],
    ['a nudge of the other axis', ({ world }) => world.ascii.y.nudge(1), 'move-interrupted'],
    ['a module that goes silent', ({ world }) => world.voltages.powerOff(), 'device-fault'],
  ])('%s ends it where it is, with the lamp off', async (_, end, code) => {
    const rig = await findRig();
    await rig.goTo(...A1_MM);
    const stop = new AbortController();
    const ended = centre(rig, { signal: stop.signal, lamp: { output: 'lamp' } }).catch((error) => error);
    await sleep(rig.clock, 3000);
    await end(rig, stop);
    expect(await ended).toMatchObject({ code });
    await sleep(rig.clock, 500);
    const log = logStage(rig.world);
    await sleep(rig.clock, 2000);
    expect([tripsOf(log()), rig.world.relays.output(0), rig.bench.activities.list()]).toEqual([
      [],
      false,
      [],
    ]);
  });
});

describe('Find focus', () => {
  const peak = (atMm, widthMm) => (_x, _y, focusMm) => 0.5 + 4 / (1 + ((focusMm - atMm) / widthMm) ** 2);

  it.each([
    ['a wide peak', 0.3, 0, 0.01],
    ['a narrow peak', 0.03, 0, 0.002],
    ['a noisy peak', 0.15, 0.1, 0.015],
  ])('stops on %s, and never leaves the range', async (_, widthMm, noiseV, withinMm) => {
    const rig = await findRig();
    rig.sees(peak(5.137, widthMm), { noiseV });
    await rig.goTo(50, 50, 5);
    const log = logStage(rig.world);
    const focusMm = await findFocus(rig.bench, [4, 6], SIGNAL);
    expect(Math.abs(focusMm - 5.137)).toBeLessThan(withinMm);
    expect(rig.whereMm()[2]).toBeCloseTo(focusMm, 3);
    expect(log().filter(({ focus }) => Math.abs(focus - 5) > 1.001)).toEqual([]);
  });

  it.each([
    ['noise alone', () => 1, /no more than its noise/],
    ['a peak beyond the range', peak(6.2, 0.3), /highest near 6.000 mm, and does not fall on both sides/],
    ['two peaks', (...at) => peak(4.5, 0.1)(...at) + peak(5.5, 0.1)(...at), /two, near 4.500 and 5.500 mm/],
  ])('says so for %s, and goes back', async (_, volts, message) => {
    const rig = await findRig();
    rig.sees(volts, { noiseV: 0.02 });
    await rig.goTo(50, 50, 4.2);
    await expect(findFocus(rig.bench, [4, 6], SIGNAL)).rejects.toThrow(message);
    expect(rig.whereMm()[2]).toBeCloseTo(4.2, 3);
  });

  it('refuses a range beyond the soft limits before it moves', async () => {
    const rig = await findRig();
    await setAxis(rig, 'focus', { limitsMm: [0, 5.5] });
    await expect(findFocus(rig.bench, [4, 6], SIGNAL)).rejects.toThrow(/may go from 0 to 5.5 mm/);
    expect(rig.whereMm()[2]).toBeCloseTo(0, 3);
  });
});
