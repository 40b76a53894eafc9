import { describe, expect, it } from 'vitest';
import { Monitor } from '../../../main/bench/monitor';
import { sleep } from '../../../main/clock';
import { withError, XyCloud } from '../../../shared/chart/xy';
import { virtualDemo } from '../../support/demo';

function cloudOf(xs: number[], ys: number[]) {
  const cloud = new XyCloud();
  xs.forEach((x, index) => cloud.add(x, ys[index]));
  return cloud.result();
}

describe('a straight-line fit', () => {
  const xs = [10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5];
  const ys = [8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68];

  it("gives the known answer for Anscombe's first set, also far from zero", () => {
    expect(cloudOf(xs, ys).fit).toEqual({
      slope: expect.closeTo(0.5001, 4),
      intercept: expect.closeTo(3.0001, 4),
      rSquared: expect.closeTo(0.6665, 4),
      standardErrors: { slope: expect.closeTo(0.1179, 4), intercept: expect.closeTo(1.1247, 4) },
    });
    expect(
      cloudOf(
        xs.map((x) => x + 1e9),
        ys,
      ).fit.slope,
    ).toBeCloseTo(0.5001, 4);
  });

  it('makes up nothing that the points do not determine', () => {
    expect([cloudOf([], []).fit, cloudOf([0.1, 0.1, 0.1], [1, 2, 3]).fit]).toEqual([undefined, undefined]);
    expect(cloudOf([1, 2], [3, 3]).fit).toEqual({ slope: 0, intercept: 3 });
  });

  it('is of every pair, while few are kept to draw, and a stray one among them', () => {
    const many = Array.from({ length: 100_000 }, (_, index) => index);
    const { points, count, fit } = cloudOf(
      many,
      many.map((x) => (x === 777 ? 50_000 : 2 * x)),
    );
    expect([count, points.length <= 4000]).toEqual([100_000, true]);
    expect(points).toContainEqual([777, 50_000]);
    expect(fit.slope).toBeCloseTo(2, 3);
  });
});

describe('the live X-Y chart', () => {
  it('pairs a channel with an analog output or with another channel', async () => {
    const { bench, world } = await virtualDemo();
    world.voltages.setSource(3, () => 0.25 + 0.5 * world.analogOutput.output(0));
    const monitor = new Monitor(bench);
    for (const volts of [1, 2, 3, 4]) {
      await bench.io.setOutput('setpoint', volts);
      await sleep(bench.clock, 20_000);
    }
    const { x, series } = monitor.xy(70_000, 'setpoint', ['gauge 1']);
    expect([x.unit, new Set(series[0].points.map(([volts]) => volts))]).toEqual(['V', new Set([1, 2, 3, 4])]);
    expect(series[0].fit.slope).toBeCloseTo(0.5, 4);
    expect(monitor.xy(70_000, 'gauge 1', ['gauge 1']).series[0].fit).toMatchObject({
      slope: 1,
      intercept: 0,
    });
    monitor.close();
  });
});

it('writes a fitted value to no more places than its error', () => {
  expect(withError(-0.00036364, 0.000468)).toBe('-0.00036 ± 0.00047');
  expect(withError(1234.56, 271)).toBe('1235 ± 270');
  expect(withError(0.500023, 0)).toBe('0.50002 ± 0');
});
