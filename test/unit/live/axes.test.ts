import { describe, expect, it } from 'vitest';
import { penOf } from '../../../renderer/components/chart/traces';
import { axesOf } from '../../../shared/chart/axes';
import { markLabels, placeMarks } from '../../../shared/chart/mark-labels';

const trace = (unit: string, min: number, max: number, limits?: object) => ({
  unit,
  limits,
  points: { stats: { min, max, mean: min, count: 2 } },
});

describe("a chart's axes", () => {
  const traces = [trace('kPa', -0.02, 0.02), trace('V', 1, 9), trace('V', 2, 3)];

  it("take in an alarm's limit", () => {
    const [{ low, high }] = axesOf([trace('kPa', 0, 0.04, { high: 240 })]);
    expect([low, high]).toEqual([0, 250]);
  });

  it('begin at zero for readings that are just above it', () => {
    expect(axesOf([trace('V', 0.019, 8)], { lanes: true }, 2)[0].ticks).toEqual([0, 5, 10]);
  });

  it('leave little room above a round limit or reading', () => {
    expect(axesOf([trace('kPa', 0, 0.04, { high: 250 })])[0]).toMatchObject({ low: 0, high: 300 });
    for (let max = 1; max <= 1000; max++)
      expect(axesOf([trace('kPa', 0, max)])[0].high / max, `${max}`).toBeLessThan(1.55);
  });

  it('keep a fixed range or end, whatever the readings, and ignore one that is upside down', () => {
    const ends = (range: object) => {
      const [, { low, high, fixed }] = axesOf(traces, { ranges: [{ unit: 'V', ...range }] });
      return [low, high, fixed];
    };
    expect(ends({ low: 2.5, high: 3.5 })).toEqual([2.5, 3.5, true]);
    expect(ends({ low: -10 })).toEqual([-10, 10, true]);
    expect(ends({ low: 5, high: 4 })).toEqual([0, 10, false]);
  });

  it('have lanes that do not overlap', () => {
    const [first, second] = axesOf(traces, { lanes: true });
    expect([first.top, second.bottom]).toEqual([0, expect.closeTo(1)]);
    expect(first.bottom).toBeLessThan(second.top);
  });
});

describe('crowded marks', () => {
  it('have whole words or none, and an alarm has its words first', () => {
    const marks = Array.from({ length: 60 }, (_, index) => ({
      atPx: 10 * index,
      ...(index === 30 ? { kind: 'alarm', text: 'Too high' } : { kind: 'output', text: 'Valve on' }),
    }));
    const texts = markLabels(marks, 600).map((label) => label?.text);
    expect(texts[30]).toBe('Too high');
    expect(new Set(texts)).toEqual(new Set(['Valve on', 'Too high', undefined]));
  });

  it('stay as they are while the chart scrolls, and a note outranks an output', () => {
    const marks = [
      { atMs: 30_010, kind: 'note', text: 'Tap open' },
      { atMs: 30_150, kind: 'output', text: 'Valve on' },
      { atMs: 90_000, kind: 'alarm', text: 'Later' },
    ];
    for (let fromMs = 0; fromMs < 1000; fromMs += 50) {
      expect(placeMarks(marks, [fromMs, fromMs + 60_000], 600)).toEqual([
        { ...marks[0], atPx: expect.closeTo((30_010 - fromMs) / 100) },
      ]);
    }
  });
});

it('gives each of 14 traces its own colour, since dense ones lose their dashes', () => {
  expect(new Set(Array.from({ length: 14 }, (_, index) => penOf(index).color)).size).toBe(14);
});
