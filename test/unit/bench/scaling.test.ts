import { describe, expect, it } from 'vitest';
import {
  basisOf,
  draftOfScale,
  followScaling,
  pastedPoints,
  scaleOf,
} from '../../../shared/bench/scale-draft';
import { limitWords, scaleReading } from '../../../shared/bench/scaling';

const KPA = { gain: 50, unit: 'kPa', from: 'V' };
const THERMISTOR = {
  gain: 1,
  unit: '°C',
  from: 'V',
  table: [
    [1, 100],
    [2, 40],
    [4, 10],
  ],
};
const point = (reading, shown) => ({ reading, shown });

it('a limit is shown with all of its digits', () => {
  expect(limitWords({ high: 1_234_567 }, 'counts')).toBe('above 1234567 counts');
});

describe('a table of points', () => {
  const read = (value) => scaleReading(THERMISTOR, { channel: 't', atMs: 0, value });

  it('is followed in straight lines, and gives no value beyond its ends', () => {
    expect([1, 1.5, 3, 4].map((volts) => read(volts).value)).toEqual([100, 70, 25, 10]);
    expect(read(0.9)).toMatchObject({
      value: null,
      beyond: 'above',
      reason: '0.9 V is outside its table of points',
    });
    expect(read(4.1)).toMatchObject({ value: null, beyond: 'below' });
  });

  it('is taken in any order, without its empty rows, and must keep one direction', () => {
    const of = (table) => scaleOf({ ...draftOfScale(undefined), mode: 'table', unit: '°C', table }, 'V');
    expect(of([point(4, 10), {}, point(1, 100), point(2, 40)])).toEqual(THERMISTOR);
    expect(() => of([point(1, 1), point(2, 2), { reading: 3 }])).toThrow(/each with a reading and a value/);
    expect(() => of([point(1, 1), point(2, 3), point(3, 2)])).toThrow(/all rise, or all fall/);
  });

  it.each([
    'V\t°C\r\n0,5\t100\r\n2\t-4\r\n',
    '0,5;100\n\n2;-4',
    '"V";"T"\n"0.5";"100"\n"2";"-4"',
    '0.5, 100\n2, -4',
    ' 0.5  100\r2 -4',
  ])('is pasted from %j', (text) => expect(pastedPoints(text)).toEqual([point(0.5, 100), point(2, -4)]));

  it.each([
    ['1\t2\n3\t1,000', /Row 2: Write 1000 or 1/],
    ['1\t2\t3\n4\t5\t6', /Row 1: .*two columns/],
    ['1,5\n2,5', /Row 1/],
    ['1 V\t2 kPa\n3\t4', /Row 1: "1 V" is not a plain number/],
    ['V\tkPa\n1\t2', /2 to 200 points, not 1/],
    ['1\t2\n3\t\n', /Row 2/],
  ])('is not pasted from %j', (text, message) => expect(() => pastedPoints(text)).toThrow(message));
});

it('a scaling by two points reopens with them, unless its gain was changed in the file', () => {
  const points = [point(2, 0), point(10, 1.6)];
  const scale = scaleOf({ ...draftOfScale(undefined), mode: 'points', unit: 'bar', points }, 'V');
  expect(draftOfScale(scale)).toMatchObject({ mode: 'points', points });
  expect(draftOfScale({ ...scale, gain: 3 })).toMatchObject({ mode: 'linear', gain: 3 });
});

describe('limits', () => {
  const follow = (limits, was, is) =>
    followScaling(limits, basisOf(draftOfScale(was), 'V'), basisOf(draftOfScale(is), 'V'), 'V');

  it('trip at the same signal when the unit changes', () => {
    expect(follow({ high: 250, hysteresis: 10 }, KPA, undefined)).toEqual({ high: 5, hysteresis: 0.2 });
    expect(follow({ low: 1, high: 5 }, undefined, KPA)).toEqual({ low: 50, high: 250 });
    expect(follow({ high: 70 }, THERMISTOR, undefined)).toEqual({ low: 1.5 });
  });

  it('stay after a calibration in the same unit', () => {
    expect(follow({ high: 250 }, KPA, { ...KPA, gain: 51 })).toEqual({ high: 250 });
  });

  it('cannot follow from a scaling that was made for another range', () => {
    expect(follow({ high: 250 }, { ...KPA, from: 'mV' }, undefined)).toBeUndefined();
  });
});
