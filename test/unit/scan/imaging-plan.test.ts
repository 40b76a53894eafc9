import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { frameTable, tileConfigurationLines } from '../../../shared/scan/frame-files';
import { framesOf } from '../../../shared/scan/frames';
import { pathOf, planProtocol } from '../../../shared/scan/planner';
import { moveS } from '../../../shared/scan/trapezoid';
import { grid, NO_AREA, preset, STAGE, wells } from './models';

const planner =
  (name) =>
  (changes = {}, stage = STAGE) =>
    planProtocol(preset(name, changes), stage);
const [area, slide, tdi] = ['area_coverslip', 'continuous_slide', 'tdi_96_wellplate'].map(planner);
const camera = (name, changes) => ({ camera: { ...preset(name).camera, ...changes } });
const onPlate = (chosen) => ({
  ...NO_AREA,
  plate: 'slas-96',
  calibration: wells().calibration,
  wells: chosen,
});
const places = (plan) => [...pathOf(plan)].map(({ xMm, yMm }) => [xMm, yMm]);

describe('timing', () => {
  it('uses true trapezoids', () => {
    expect(moveS(1.76, STAGE.y)).toBeCloseTo(0.0175, 4);
    expect(moveS(-100, STAGE.x)).toBeCloseTo(100 / 750 + 750 / 9000, 9);
  });

  it('takes the faster snake unless the direction is fixed', () => {
    const [alongX, alongY] = [area({ direction: 'x' }), area({ direction: 'y' })];
    expect(alongY.durationS).toBeLessThan(alongX.durationS);
    expect([area().direction, alongX.direction]).toEqual(['y', 'x']);
    expect(area().cameraTurn).toMatch(/width of its sensor lies along X/);
    expect(area({}, { ...STAGE, y: { ...STAGE.y, accelerationMmPerS2: 1000 } }).direction).toBe('x');
  });

  it('counts each step, stop and exposure', () => {
    const stepsS = 9 * 12 * moveS(1.76, STAGE.y) + 8 * moveS(2.64, STAGE.x);
    expect(area({ settleMs: 30 }).durationS - area({ settleMs: 10 }).durationS).toBeCloseTo(117 * 0.02, 6);
    const overheadS = area().durationS - stepsS - 117 * 0.051 - moveS(40, STAGE.x);
    expect(overheadS).toBeGreaterThan(0);
    expect(overheadS).toBeLessThan(0.4);
  });

  it('takes the only direction that fits the travel', () => {
    expect(area({ originMm: [40, 99], areaMm: [22, 2] }).direction).toBe('x');
    expect(area({ originMm: [129, 40], areaMm: [2, 22] }).direction).toBe('y');
  });
});

describe('area mode', () => {
  it('starts at the origin and snakes', () => {
    const plan = area();
    expect([plan.frames, plan.focusMapShape, plan.fieldMm, plan.holdMs]).toEqual([
      117,
      [9, 13],
      [expect.closeTo(2.64), expect.closeTo(1.76)],
      50,
    ]);
    expect([0, 1, 12, 13].map((index) => places(plan)[index])).toEqual([
      [40, 40],
      [40, 41.76],
      [40, 61.12],
      [42.64, 61.12],
    ]);
  });

  it('adds no frame to an exact fit', () => {
    expect(area({ areaMm: [3 * 2.64, 5 * 1.76], direction: 'y' }).focusMapShape).toEqual([3, 5]);
  });

  it('waits for a slow camera', () => {
    const [, second] = framesOf(area(camera('area_coverslip', { maxFrameRateHz: 10 })));
    expect(second.waitMs).toBe(33);
  });

  it('images only the chosen wells, centred on each', () => {
    const frames = [...framesOf(area(onPlate(['B2', 'H12'])))];
    expect(frames.map(({ well }) => well)).toEqual([...Array(12).fill('B2'), ...Array(12).fill('H12')]);
    const mean = (key) => frames.slice(0, 12).reduce((sum, frame) => sum + frame[key] / 12, 0);
    expect([mean('xMm'), mean('yMm')]).toEqual([expect.closeTo(23.38, 5), expect.closeTo(20.24, 5)]);
  });

  it('takes one frame at each site', () => {
    const plan = area({ ...onPlate(['A1']), sites: { rows: 2, columns: 2, spacingMm: [2, 2] } });
    expect([...framesOf(plan)].map(({ site, xMm, yMm }) => [site, xMm, yMm])).toEqual([
      [1, 13.38, 10.24],
      [2, 15.38, 10.24],
      [4, 15.38, 12.24],
      [3, 13.38, 12.24],
    ]);
  });

  it('is the one mode left on a stage without streams', () => {
    const plain = { ...STAGE, streams: false };
    expect(area({}, plain).pacing).toBe('pc');
    expect(() => slide({}, plain)).toThrow(/Continuous mode runs on the stage's own streams.*Use area mode/);
  });
});

describe('continuous mode', () => {
  it('counts frames along the pass', () => {
    expect(slide({ areaMm: [60, 25], direction: 'x' }).focusMapShape).toEqual([5, 18]);
  });

  it('runs at the Nyquist speed when none is chosen', () => {
    expect(slide({ speedMmPerS: 0 })).toMatchObject({
      speedMmPerS: expect.closeTo(15.118, 3),
      speedLimit: 'nyquist',
      warnings: [],
    });
  });

  it('gives the blur of a faster speed', () => {
    expect(slide()).toMatchObject({
      speedMmPerS: 20,
      warnings: [expect.stringMatching(/15.118 mm\/s.*2.65 pixels/)],
    });
  });

  it('is capped by the frame rate and the stage', () => {
    expect(slide(camera('continuous_slide', { maxFrameRateHz: 2 }))).toMatchObject({
      speedMmPerS: expect.closeTo(7.04),
      speedLimit: 'frame-rate',
    });
    expect(slide({ speedMmPerS: 0, exposureUs: 1 })).toMatchObject({ speedMmPerS: 750, speedLimit: 'stage' });
  });

  it('has a run-up and a run-out', () => {
    expect(slide({ direction: 'x', speedMmPerS: 300 }).passes[1]).toMatchObject({
      startMm: [79.64, 15.28],
      firstMm: [74.64, 15.28],
      endMm: [44.9619, 15.28],
    });
  });
});

describe('TDI mode', () => {
  it('includes the magnification in its speed', () => {
    expect(tdi()).toMatchObject({ speedMmPerS: 750, speedLimit: 'stage' });
    const fast = { ...STAGE, x: { ...STAGE.x, speedMmPerS: 2000 } };
    expect(tdi({ direction: 'x' }, fast)).toMatchObject({
      speedMmPerS: expect.closeTo(1024),
      speedLimit: 'exposure',
    });
    expect(tdi(camera('tdi_96_wellplate', { maxLineRateHz: 100_000 }))).toMatchObject({
      speedMmPerS: expect.closeTo(200),
      speedLimit: 'line-rate',
    });
  });

  it('gives the pulse pitch and the multiplier for the top pulse rate', () => {
    expect(tdi().tdi).toMatchObject({
      pulsePitchUm: 150,
      multiplier: 75,
      lineRateHz: expect.closeTo(375_000),
    });
    expect(tdi({ trigger: { maxPulseRateHz: 1e6 } }).tdi).toMatchObject({ pulsePitchUm: 2, multiplier: 1 });
  });

  it('lists both ends of each pass, and says where the run-up is short', () => {
    const plan = tdi({ direction: 'x' });
    expect(places(plan).slice(0, 4)).toEqual([
      [0, 0],
      [106.05, 0],
      [106.05, 12],
      [0, 12],
    ]);
    expect(plan.passes).toHaveLength(6);
    expect(plan.warnings.join()).toMatch(/X is from 0 to 31.25 mm and from 98.75 to 106.05 mm/);
  });
});

describe('a focus map', () => {
  const map = (rows, columns, stepUm = 1) => ({
    focus: { kind: 'map', offsetsUm: grid(rows, columns, (row, column) => 100 * row + stepUm * column) },
  });

  it('gives each frame its own offset, on the way back too', () => {
    for (const { xMm, yMm, focusMm } of framesOf(area(map(9, 13)))) {
      expect(focusMm).toBeCloseTo(10 + (0.1 * (xMm - 40)) / 2.64 + (0.001 * (yMm - 40)) / 1.76, 6);
    }
  });

  it('names both shapes when it is the wrong one', () => {
    expect(() => area(map(13, 9))).toThrow(/is 13 × 9, and this scan needs 9 × 13/);
    expect(() => area({ focus: { kind: 'map', offsetsUm: [[1, 2], [3]] } })).toThrow(/Row 2/);
  });

  it('is given time to arrive, and is checked against the focus travel', () => {
    expect([...framesOf(area(map(9, 13, 1000)))][1].waitMs).toBe(55);
    expect(slide({ ...map(5, 18, 500), direction: 'y', speedMmPerS: 200 })).toMatchObject({
      speedLimit: 'focus',
      speedMmPerS: expect.closeTo(74.7, 1),
    });
    expect(() => area(map(9, 13, 2000))).toThrow(/"focus" at 26 mm, beyond its travel/);
  });
});

it('refuses more than 2 million frames, and an area beyond the travel', () => {
  expect(() => area({ magnification: 1000 })).toThrow(/4,167,500 frames, and the most is 2 million/);
  expect(() => area({ originMm: [120, 40] })).toThrow(/axis "x" at .* beyond its travel/);
});

it('lists frames for a spreadsheet and for Fiji', () => {
  const plan = area({ areaMm: [5, 3], direction: 'y' });
  expect([...frameTable(plan)].map(String).slice(0, 4)).toEqual([
    'frame,pass,well,site,x_mm,y_mm,z_mm',
    '1,1,,,40,40,',
    '2,1,,,40,41.76,',
    '3,2,,,42.64,41.76,',
  ]);
  expect([...tileConfigurationLines(plan)].slice(1, 6)).toEqual([
    'dim = 2',
    '',
    'frame_0001.tif; ; (0.00, 0.00)',
    'frame_0002.tif; ; (0.00, 3666.67)',
    'frame_0003.tif; ; (5500.00, 3666.67)',
  ]);
  expect([...tileConfigurationLines(tdi({ direction: 'x' }))][4]).toBe('frame_0002.tif; ; (0.00, 6000.00)');
});

it('covers any area with no spare frame and within the limits, or refuses it', () => {
  const between = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((value) => value / 100);
  const changes = fc.record({
    mode: fc.constantFrom('area', 'continuous', 'tdi'),
    originMm: fc.tuple(between(0, 80), between(0, 60)),
    areaMm: fc.tuple(between(0.01, 60), between(0.01, 50)),
    magnification: between(1, 5),
    overlap: between(0, 0.5),
    speedMmPerS: between(0, 900),
  });
  const stage = { ...STAGE, y: { ...STAGE.y, softLimitsMm: [5, 95] } };
  const reach = [
    [0, 130],
    [5, 95],
  ];
  fc.assert(
    fc.property(changes, (asked) => {
      const fits = reach.every(
        ([min, max], axis) => asked.originMm[axis] >= min && asked.originMm[axis] + asked.areaMm[axis] <= max,
      );
      let plan;
      try {
        plan = slide(asked, stage);
      } catch (error) {
        return error.code === 'out-of-range' && !fits;
      }
      const path = places(plan);
      expect(path[0]).toEqual(asked.originMm);
      const stops = [0, 1].map((axis) =>
        [...new Set(path.map((place) => Math.round(place[axis] * 1e4) / 1e4))].sort((a, b) => a - b),
      );
      expect(new Set(path.map(String)).size).toBe(path.length);
      reach.forEach(([min, max], axis) => {
        const all = [...path, ...plan.passes.flatMap(({ startMm, endMm }) => [startMm, endMm])];
        expect(all.every((place) => place[axis] >= min && place[axis] <= max)).toBe(true);
        const [endMm, fieldMm, at] = [
          asked.originMm[axis] + asked.areaMm[axis],
          plan.fieldMm[axis],
          stops[axis],
        ];
        if (plan.tdi && 'xy'[axis] === plan.direction)
          return expect(Math.abs(at.at(-1) - endMm)).toBeLessThan(plan.tdi.pulsePitchUm / 1000 + 1e-4);
        expect(at.at(-1) + fieldMm).toBeGreaterThan(endMm - 1e-3);
        expect((at.at(-2) ?? -Infinity) + fieldMm).toBeLessThan(endMm + 1e-3);
        expect(
          at.slice(1).every((next, index) => next - at[index] < fieldMm * (1 - asked.overlap) + 1e-3),
        ).toBe(true);
      });
    }),
    { seed: 1, numRuns: 120 },
  );
});
