import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { History } from '../../../main/bench/history';
import { Reducer, type Points, type Span } from '../../../shared/chart/reduce';
import { formatReading, timeTicks, valueTicks } from '../../../shared/chart/scales';
import { valuesNear } from '../../../shared/chart/search';

const HOUR_MS = 3600_000;

function newHistory() {
  const time = { steadyMs: 0, wallAheadMs: 1e12 };
  const history = new History({
    nowMs: () => time.steadyMs,
    wallMs: () => time.steadyMs + time.wallAheadMs,
    after: () => () => undefined,
  });
  const poll = (untilMs: number, valueAt: (atMs: number) => number | null) => {
    for (; time.steadyMs < untilMs; time.steadyMs += 100) {
      const value = valueAt(time.steadyMs);
      history.add({ channel: 'a', atMs: time.steadyMs, value, reason: 'no reply' }, 2000);
    }
  };
  return { history, time, poll };
}

/** The stretches that are drawn, in seconds. */
function stretches({ timesMs, values }: Points) {
  const found: number[][] = [];
  values.forEach((value, index) => {
    if (Number.isNaN(value)) return;
    if (Number.isNaN(values[index - 1] ?? NaN)) found.push([timesMs[index] / 1000]);
    found.at(-1)[1] = timesMs[index] / 1000;
  });
  return found;
}

describe('the live history', () => {
  it('shows a spike of one sample at every zoom, however old it is', () => {
    const { history, poll } = newHistory();
    const spikes = new Map([
      [3 * HOUR_MS + 300, 9],
      [26 * HOUR_MS - 5100, -7],
    ]);
    poll(26 * HOUR_MS, (atMs) => spikes.get(atMs) ?? 1);
    for (const [atMs, value] of spikes) {
      for (let lengthMs = 200; lengthMs < 48 * HOUR_MS; lengthMs *= 1.7) {
        const { values, stats } = history.points('a', [atMs - lengthMs * 0.3, atMs + lengthMs * 0.7], 1000);
        expect(values, `${lengthMs} ms`).toContain(value);
        expect([stats.min, stats.max]).toContain(value);
        expect(values.length).toBeLessThanOrEqual(2 * 1003);
      }
    }
    expect(history.points('a', [0, HOUR_MS / 2], 1000).values).toHaveLength(0);
  });

  it('gives the minimum, maximum and mean of the readings in the span', () => {
    const { history, poll } = newHistory();
    poll(2 * HOUR_MS, (atMs) => atMs / 1000);
    expect(history.points('a', [7190_000, 7195_000], 500).stats).toEqual({
      count: 51,
      min: 7190,
      max: 7195,
      mean: expect.closeTo(7192.5),
    });
    expect(history.points('a', [0, 2 * HOUR_MS], 500).stats).toEqual({
      count: 72_000,
      min: 0,
      max: expect.closeTo(7199.9),
      mean: expect.closeTo(3599.95, 1),
    });
  });

  it('breaks the line where readings failed, and where none came at all', () => {
    const { history, time, poll } = newHistory();
    poll(30_000, (atMs) => (atMs >= 10_000 && atMs < 20_000 ? null : 1));
    time.steadyMs = 40_000;
    poll(50_000, () => 1);
    expect(stretches(history.points('a', [0, 60_000], 1000))).toEqual([
      [0, 9.9],
      [20, 29.9],
      [40, 49.9],
    ]);
    poll(HOUR_MS, () => 1);
    expect(stretches(history.points('a', [0, 60_000], 1000))).toEqual([
      [0.5, 9.5],
      [20.5, 29.5],
      [40.5, 60],
    ]);
    expect(history.points('a', [0, 60_000], 1000).stats.min).toBe(1);
  });

  it('leaves a gap for the time that the PC slept, and never goes back with the clock', () => {
    const { history, time, poll } = newHistory();
    poll(10_000, () => 1);
    time.wallAheadMs += 60_000;
    poll(20_000, () => 2);
    time.wallAheadMs -= HOUR_MS;
    poll(30_000, () => 3);
    expect(history.nowMs()).toBe(90_000);
    expect(stretches(history.points('a', [0, 90_000], 1000))).toEqual([
      [0, 9.9],
      [70, 89.9],
    ]);
  });

  it('keeps a note while a valve cycles all night', () => {
    const { history } = newHistory();
    history.addEvent({ kind: 'note', atMs: 5, text: 'Added buffer' });
    for (let count = 0; count < 30_000; count++)
      history.addEvent({ kind: 'output', atMs: 10 + count, text: 'on' });
    const events = history.events([0, HOUR_MS]);
    expect(events).toContainEqual({ kind: 'note', atMs: 5, text: 'Added buffer' });
    expect(events.length).toBeLessThan(400);
  });
});

describe('reducing to pixel columns', () => {
  it('keeps the extremes of every column, in order of time, and invents nothing', () => {
    const readings = fc.array(fc.option(fc.integer({ min: -99, max: 99 }), { nil: null }), {
      maxLength: 200,
    });
    fc.assert(
      fc.property(readings, fc.constantFrom(1, 4, 10, 200), (values, columns) => {
        const reducer = new Reducer([0, 200], columns);
        values.forEach((value, atMs) => reducer.add(atMs, value));
        const points = reducer.points();
        expect([...points.timesMs]).toEqual([...points.timesMs].sort((a, b) => a - b));
        points.values.forEach(
          (value, index) => Number.isNaN(value) || expect(values[points.timesMs[index]]).toBe(value),
        );
        for (let fromMs = 0; fromMs < 200; fromMs += 200 / columns) {
          const given = values.slice(fromMs, fromMs + 200 / columns).filter((value) => value !== null);
          const kept = points.values.filter(
            (value, i) =>
              !Number.isNaN(value) &&
              points.timesMs[i] >= fromMs &&
              points.timesMs[i] < fromMs + 200 / columns,
          );
          expect([Math.min(...kept), Math.max(...kept)]).toEqual([Math.min(...given), Math.max(...given)]);
        }
      }),
      { seed: 1 },
    );
  });

  it('has the cursor show readings that were made, and nothing in a gap', () => {
    const reducer = new Reducer([0, 100], 100);
    for (const [atMs, value] of [
      [10, 1],
      [20, 5],
      [30, null],
      [50, 7],
      [51, 9],
    ])
      reducer.add(atMs, value);
    const points = reducer.points();
    const seen = [5, 14, 16, 40, 50.5, 70].map((atMs) => valuesNear(points, atMs, 1));
    expect(seen).toEqual([undefined, [1, 1], [5, 5], undefined, [7, 9], undefined]);
  });
});

describe('scales', () => {
  it('encloses any range with six distinct ticks', () => {
    const value = fc.integer({ min: -1e6, max: 1e6 });
    fc.assert(
      fc.property(value, value, fc.constantFrom(1e-6, 1e-3, 1, 1e3), (a, b, scale) => {
        const [min, max] = [Math.min(a, b) * scale, Math.max(a, b) * scale];
        const ticks = valueTicks(min, max);
        expect(new Set(ticks).size).toBe(6);
        expect(ticks[0] <= min && ticks[5] >= max).toBe(true);
      }),
      { seed: 1 },
    );
    expect(valueTicks(0.3, 9.5)).toEqual([0, 2, 4, 6, 8, 10]);
    expect(valueTicks(-0.001, 8)).toEqual([-2.5, 0, 2.5, 5, 7.5, 10]);
  });

  it('puts time ticks on round times of the wall clock', () => {
    const span: Span = [0, 60_000];
    expect(timeTicks(span, 4, 4000)).toEqual([11_000, 26_000, 41_000, 56_000]);
  });

  it('shows five figures of a reading and all of a count', () => {
    expect([1.234567, -0.00012345678, 4294967295, 12345.6].map(formatReading)).toEqual([
      '1.2346',
      '-0.00012346',
      '4294967295',
      '12346',
    ]);
  });
});
