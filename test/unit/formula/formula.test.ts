import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { offersAt } from '../../../renderer/components/formula/offers';
import { circleMessage, evaluationOrder, findCircle } from '../../../shared/formula/circles';
import { Formula } from '../../../shared/formula/evaluate';
import { bracketed, mapNames, namesIn } from '../../../shared/formula/names';
import { formulaProblem } from '../../../shared/formula/parse';

const VALUES = new Map(Object.entries({ a: 3, b: 2, 'gauge 1': 5.5, 'p [abs]': 7, 'Δp (1,2)': 4 }));
const lookup = (name) =>
  VALUES.has(name) ? { value: VALUES.get(name) } : { value: null, reason: 'no reply' };
const result = (text) => new Formula(text).evaluate(lookup);

describe('a formula', () => {
  it.each([
    ['[a] + [b]^2', 7],
    ['-[a]^2', -9],
    ['-[a]**2', -9],
    ['(-[a])^2', 9],
    ['2^3^2', 512],
    ['(2^3)^2', 64],
    ['2^-1', 0.5],
    ['2^-[b]^2 * 16', 1],
    ['2 * -3^2 + 1', -17],
    ['10 - 4 - 3', 3],
    ['12 / 3 / 2', 2],
    ['--2', 2],
    ['= 20 * ([gauge 1] - [ b ])', 70],
    ['[p [abs]]] + [Δp (1,2)]', 11],
    ['6 ÷ 2 × 3 − 1', 8],
    ['1.5e3 + .5', 1500.5],
    ['100.3 - 100.1', 0.2],
    ['0.1 + 0.2 = 0.3', 1],
    ['1 + 1 > 1', 1],
    ['MAX(1, [a], 2) + min([a], [b])', 5],
    ['average([a], [b])', 2.5],
    ['sqrt(abs(-16))^2', 16],
    ['round(1.005, 2)', 1.01],
    ['round(-2.5)', -3],
    ['floor(0.3 / 0.1)', 3],
    ['mod(-1, 3)', 2],
    ['log10(1000) + ln(exp(2)) + cos(pi)', 4],
    ['if([a] < 0, sqrt(-[a]), 9)', 9],
    ['and([a] > 1, not([b] <> 2)) + or(0, 0)', 1],
    ['-0', 0],
  ])('%s is %d', (text, value) => expect(result(text)).toEqual({ value }));

  it.each([
    ['[a] / ([b] - 2)', 'division by zero'],
    ['1 + sqrt(-[a])', 'sqrt(-[a]) has no finite value'],
    ['ln(0)', 'ln(0) has no finite value'],
    ['1 / 10^999', '10^999 has no finite value'],
    ['0 * [gone]', '"gone" is missing: no reply'],
    ['if(1, 2, [gone])', '"gone" is missing: no reply'],
    ['if(1 / 0, 2, 3)', 'division by zero'],
  ])('%s is missing', (text, reason) => expect(result(text)).toEqual({ value: null, reason }));

  it.each([
    ['1,5 * [a]', ',', /decimal point/],
    ['2 * (1,5)', ',', /decimal point/],
    ['max([a] + 1,000)', ',', /decimal point/],
    ['max(1 2)', '2', /operator/],
    ['max(1; 2)', ';', /comma/],
    ['max(1, )', ')', /missing/],
    ['[a] [b]', '[', /operator/],
    ['[a][b]', '[', /operator/],
    ['2[a]', '[', /operator/],
    ['2pi', 'p', /operator/],
    ['2(3)', '(', /operator/],
    ['[a](3)', '[a](3)', /operator/],
    ['[a] +', '', /missing/],
    ['[a] * * 2', '*', /missing/],
    ['()', ')', /missing/],
    ['(1 + (2)', '(', /no closing/],
    ['1 + 2)', ')', /no opening/],
    ['1 + [gauge', '[gauge', /no closing/],
    ['1 + [Gauge1]', '[Gauge1]', /Did you mean \[gauge 1\]/],
    ['a + 1', 'a', /square brackets: \[a\]/],
    ['log(2)', 'log', /ln or log10/],
    ['constructor(1)', 'constructor', /no function/],
    ['[a] .b', '[a] .b', /no meaning/],
    ['this', 'this', /no meaning/],
    ['"1"', '"', /no meaning/],
    ['50%', '%', /no meaning/],
    ['sqrt(1, 2)', 'sqrt(1, 2)', /Write sqrt\(x\)/],
    ['1 < [a] < 2', '1 < [a] < 2', /two values at a time/],
    ['1e999', '1e999', /too large/],
    ['1.2.3', '.', /not a number/],
    ['moving_average([a], [b])', '[b]', /number of seconds/],
    ['rate([a], 0)', '0', /number of seconds/],
    [`${'('.repeat(21)}1${')'.repeat(21)}`, '(', /20 deep/],
    [`${'1+'.repeat(500)}1`, '1', /1000 characters/],
  ])('%s has a mistake at "%s"', (text, pointed, message) => {
    const problem = formulaProblem(text, { names: [...VALUES.keys()] });
    expect(problem.message).toMatch(message);
    expect(text.slice(problem.start, problem.end)).toBe(pointed);
    expect(result(text).value).toBeNull();
  });

  it('refuses a function of time where it is worked out once', () => {
    expect(formulaProblem('1 + rate([a])', { overTime: false })).toMatchObject({ start: 4, end: 8 });
  });

  it('gives a finite number or a reason, whatever is typed', () => {
    const piece = fc.constantFrom(
      ...'()[]+-*/^,.<=!e 0 1 9'.split(''),
      '[a]',
      '[gone]',
      'max(',
      'ln(',
      'rate(',
      'pi',
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 12 }), (pieces) => {
        const { value, reason } = result(pieces.join(''));
        return value === null ? reason.length > 0 : Number.isFinite(value);
      }),
      { numRuns: 3000 },
    );
    expect(result(`${'-'.repeat(999)}1`)).toEqual({ value: -1 });
  });
});

it('a small difference of large numbers has no binary noise, so it meets a limit that it equals', () => {
  expect(new Formula('1000.01 - 1000').evaluate(() => undefined)).toEqual({ value: 0.01 });
  expect(new Formula('-101325.3 + 101325.2 = -0.1').evaluate(() => undefined)).toEqual({ value: 1 });
  expect(new Formula('3e-200 - 1e-200').evaluate(() => undefined)).toEqual({ value: 2e-200 });
});

describe('functions of time', () => {
  const feed = (text, samples, formula = new Formula(text)) =>
    samples.map(([s, value]) => formula.evaluate(() => ({ value, reason: 'off', atMs: s * 1000 })).value);
  const everySecond = (...values) => values.map((value, s) => [s, value]);

  it('averages the readings of the last seconds, and forgets a spike wholly', () => {
    expect(feed('moving_average([x], 3)', everySecond(3, 6, 9, 12, null, 6))).toEqual([
      3,
      4.5,
      6,
      9,
      null,
      9,
    ]);
    expect(feed('moving_average([x], 3)', everySecond(1e20, 1, 2, 3)).at(-1)).toBe(2);
  });

  it('gives the change per second', () => {
    expect(
      feed('rate([x])', [
        [0, 1],
        [0.5, 2],
        [2.5, 1],
      ]),
    ).toEqual([null, 2, -0.5]);
    expect(feed('rate([x], 2)', everySecond(0, 1, 4, 9))).toEqual([null, 1, 2, 4]);
  });

  it('counts a reading once, however often the formula is worked out', () => {
    expect(
      feed('rate([x])', [
        [0, 0],
        [1, 5],
        [1, 5],
      ]),
    ).toEqual([null, 5, 5]);
    expect(
      feed('moving_average([x], 9)', [
        [0, 0],
        [1, 6],
        [1, 6],
      ]),
    ).toEqual([0, 3, 3]);
    expect(
      feed('total([x])', [
        [0, 2],
        [1, 2],
        [1, 2],
      ]),
    ).toEqual([0, 2, 2]);
  });

  it('carries a total across a short gap, and gives none after a long one until it is reset', () => {
    const formula = new Formula('total([x])');
    const samples = [...everySecond(0, 2, null, 2), [4, null], [60, 2], [61, 2]];
    expect(feed('', samples, formula)).toEqual([0, 1, null, 5, null, null, null]);
    formula.reset();
    expect(
      feed(
        '',
        [
          [62, 2],
          [63, 2],
        ],
        formula,
      ),
    ).toEqual([0, 2]);
  });
});

describe('names', () => {
  it('are listed, renamed and swapped, also in an unfinished formula', () => {
    expect(namesIn('[a] + [ab] * ([a] -')).toEqual(['a', 'ab']);
    expect(mapNames('[a]+[ab] * [ a ]', (name) => (name === 'a' ? 'p [abs]' : name))).toBe(
      '[p [abs]]]+[ab] * [p [abs]]]',
    );
    expect(mapNames('[a] - [b]', (name) => (name === 'a' ? 'b' : 'a'))).toBe('[b] - [a]');
  });

  it('can be any text', () => {
    const name = fc
      .string({ unit: fc.constantFrom(...'[]a $&(,µ'), minLength: 1 })
      .filter((text) => text === text.trim());
    fc.assert(
      fc.property(name, (text) => {
        const formula = new Formula(`2 * ${bracketed(text)} + 1`);
        expect(formula.evaluate((asked) => (asked === text ? { value: 3 } : undefined))).toEqual({
          value: 7,
        });
      }),
    );
  });

  it('are put in order, and a circle is named', () => {
    const items = Object.entries({ d: '[a]', a: '[b] + [raw]', b: '[c]', c: '[raw]' }).map(
      ([name, formula]) => ({ name, formula }),
    );
    expect(evaluationOrder(items).map(({ name }) => name)).toEqual(['c', 'b', 'a', 'd']);
    expect(findCircle(items)).toBeUndefined();
    items[3].formula = '[a]';
    expect(findCircle(items)).toEqual(['a', 'b', 'c', 'a']);
    expect(circleMessage(findCircle([{ name: 'x', formula: '[x]' }]))).toMatch(/"x" uses itself/);
  });

  it('are offered for what is typed at the caret', () => {
    const names = [{ name: 'gauge 1' }, { name: 'flow' }];
    const texts = (text, caret) =>
      offersAt(text, { start: caret, end: caret }, { names, overTime: false, all: false }).map(
        (offer) => offer.text,
      );
    expect(texts('2 * [ga', 7)).toEqual(['2 * [gauge 1]']);
    expect(texts('[g + [flow]', 2)).toEqual(['[gauge 1] + [flow]']);
    expect(texts('[flow] + [g]', 11)).toEqual(['[flow] + [gauge 1]']);
    expect(texts('flo', 3)).toEqual(['[flow]', 'floor()']);
    expect(texts('[flow] + 1', 10)).toEqual([]);
  });
});
