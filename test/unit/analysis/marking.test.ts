import { expect, test } from 'vitest';
import { curvePath, smallCurves } from '../../../renderer/analysis/curve-paths';
import { heatRgb, scaledRange, shortNumber } from '../../../renderer/components/plate/heat';
import { LabelIndex, overlaid } from '../../../shared/analysis/labels';
import { markWells, suggestAnalysis } from '../../../shared/analysis/marking';
import { analysisSchema } from '../../../shared/analysis/settings';
import { parseWellRanges, wellName } from '../../../shared/plate/wells';

const PLATE = { rows: 8, columns: 12 };
const PAIRS = { replicates: 2, lie: 'beside', runs: 'down' };
const SERIES = { role: 'standard', series: { first: 100, factor: 10 }, unit: 'nM', fit: '4pl', ...PAIRS };
const SAMPLES = { role: 'sample', name: 'Sample', dilution: 1, ...PAIRS };

const mark = (setup, range, what) =>
  markWells(setup, parseWellRanges(range, PLATE).map(wellName), what, 'od');
const under = ({ labels }, column) =>
  labels.wells.map(({ well }) => `${well} ${new LabelIndex(labels).get(well, column)}`).join();

test.each([
  ['A1:B4', {}, 'A1 100,A2 100,A3 1,A4 1,B1 10,B2 10,B3 0.1,B4 0.1'],
  ['A1:B4', { runs: 'along' }, 'A1 100,A2 100,A3 10,A4 10,B1 1,B2 1,B3 0.1,B4 0.1'],
  ['A1:B3', { lie: 'below', runs: 'along' }, 'A1 100,A2 10,A3 1,B1 100,B2 10,B3 1'],
  ['A1:B2', { series: { listed: [0, 2.5] } }, 'A1 0,A2 0,B1 2.5,B2 2.5'],
])('standards in %s with %j', (range, change, expected) => {
  const { setup } = mark({}, range, { ...SERIES, ...change });
  expect(under(setup, 'Conc')).toBe(expected);
  expect(analysisSchema.parse(setup.analysis)).toMatchObject({
    channel: 'od',
    standards: { label: 'Type', is: 'standard', concentration: 'Conc', unit: 'nM' },
    fit: '4pl',
  });
});

test('wells that do not divide into replicates, or a list of another length, are refused', () => {
  expect(mark({}, 'A1:B2,B3', SERIES).problem).toContain('Row B has 3 chosen wells');
  expect(mark({}, 'A1:B2', { ...SERIES, series: { listed: [1] } }).problem).toContain(
    '2 standards, but the list has 1',
  );
});

test('a second batch of samples is numbered on, and a new role leaves nothing of the old', () => {
  const first = mark({}, 'A1:B2', { ...SAMPLES, dilution: 5 }).setup;
  const second = mark(first, 'C1:C2', SAMPLES).setup;
  expect(under(second, 'Sample')).toBe(
    'A1 Sample 1,A2 Sample 1,B1 Sample 2,B2 Sample 2,C1 Sample 3,C2 Sample 3',
  );
  const third = mark(second, 'A1:B2', SERIES).setup;
  expect(new LabelIndex(third.labels).describe('A1')).toBe('Type: standard, Sample: Standard 1, Conc: 100');
  expect(mark(third, 'A1:C1,A2:B2', { role: 'empty' }).setup.labels.wells.map(({ well }) => well)).toEqual([
    'C2',
  ]);
});

test("marks use an imported map's own headings and words", () => {
  const labels = {
    columns: ['Role', 'conc (nM)'],
    wells: [
      { well: 'A1', values: ['STD', '5'] },
      { well: 'A2', values: ['BLK', ''] },
    ],
  };
  expect(suggestAnalysis({ labels }, 'od')).toEqual({
    channel: 'od',
    blank: { label: 'Role', is: 'BLK' },
    standards: { label: 'Role', is: 'STD', concentration: 'conc (nM)' },
  });
  const { setup } = mark({ labels }, 'A1', { role: 'blank' });
  expect(new LabelIndex(setup.labels).describe('A1')).toBe('Role: BLK, Sample: Blank');
});

test('Z′ is asked for once both controls are marked', () => {
  const one = mark({}, 'A1:A2', { role: 'positive' }).setup;
  expect(one.analysis.controls).toBeUndefined();
  expect(mark(one, 'B1:B2', { role: 'negative' }).setup.analysis.controls).toEqual({
    positive: { label: 'Type', is: 'positive' },
    negative: { label: 'Type', is: 'negative' },
  });
});

test('labels that are laid over others go under the same heading, whatever its case', () => {
  const one = (column, value) => ({ columns: [column], wells: [{ well: 'A1', values: [value] }] });
  expect(overlaid(one('Conc', '1'), one('conc', '2'))).toEqual(one('Conc', '2'));
});

test('no line joins two wells, or bridges a missing reading', () => {
  const curve = (well, values) => ({
    well,
    timesS: Float64Array.of(0, 1, 2, 3),
    values: Float64Array.from(values),
  });
  expect(curvePath(curve('A1', [1, NaN, 2, 3]), (x, y) => [x, y])).toBe('M0.00 1.00h0M2.00 2.00h0L3.00 3.00');
  const path = smallCurves(PLATE, [curve('A1', [1, 2, 3, 4]), curve('A2', [4, 3, 2, 1])], false);
  expect(path.replace(/[^ML]/g, '')).toBe('MLLLMLLL');
});

test('a heat map has a logarithmic scale, limits of its own, and short numbers', () => {
  const heat = { unit: '', values: new Map(Object.entries({ A1: -1, A2: 1, A3: 10, A4: 100, A5: null })) };
  expect(scaledRange(heat, { log: true })).toEqual([1, 100]);
  expect(scaledRange(heat, { low: 0 })).toEqual([0, 100]);
  expect(heatRgb(10, [1, 100], true)).toEqual(heatRgb(5, [0, 10]));
  expect(heatRgb(-1, [1, 100], true)).toEqual(heatRgb(0, [0, 10]));
  expect([0.01234, -0.5, 456.7, 1234.5, 12_345, 2.1e-5].map(shortNumber)).toEqual([
    '0.012',
    '-0.5',
    '457',
    '1235',
    '12.3k',
    '2e-5',
  ]);
});
