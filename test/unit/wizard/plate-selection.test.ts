import { expect, test } from 'vitest';
import { heatRgb, rangeOf } from '../../../renderer/components/plate/heat';
import { cellAt, layOut, paint } from '../../../renderer/components/plate/plate-layout';
import { resolvePlate } from '../../../shared/plate/plate';
import { wellName } from '../../../shared/plate/wells';

const GRID = { rows: 3, columns: 3 };
const at = (row, column) => ({ row, column });
const painted = (before, from, to) => [...paint(GRID, new Set(before), from, to)].sort().join(' ');

test.each([['corning-6'], ['slas-1536']])('the pointer finds each well of %s where it is drawn', (id) => {
  const { plate, spots } = layOut(resolvePlate(id));
  expect(spots.map(({ centreMm }) => wellName(cellAt(plate, centreMm)))).toEqual(
    spots.map(({ name }) => name),
  );
});

test('the row letters and column numbers stand for whole rows and columns', () => {
  const { plate, headingsMm } = layOut(resolvePlate('slas-96'));
  expect(cellAt(plate, [headingsMm[0], 20.24])).toEqual(at(1, -1));
  expect(cellAt(plate, [23.38, headingsMm[1]])).toEqual(at(-1, 1));
  expect(painted(['B1'], at(1, -1), at(1, -1))).toBe('B1 B2 B3');
  expect(painted(['A2', 'B2', 'C2', 'C3'], at(-1, 1), at(-1, 1))).toBe('C3');
});

test('a drag adds or clears its block, by the well that it starts on', () => {
  expect(painted(['A1'], at(2, 2), at(1, 1))).toBe('A1 B2 B3 C2 C3');
  expect(painted(['A1', 'A2', 'C3'], at(0, 0), at(1, 1))).toBe('C3');
});

test('the colour scale spans the readings, leaving out the missing ones', () => {
  const range = rangeOf([3, null, 5]);
  expect(range).toEqual([3, 5]);
  expect([heatRgb(3, range), heatRgb(5, range)]).toEqual([
    [68, 1, 84],
    [253, 231, 37],
  ]);
  expect(rangeOf([null])).toBeUndefined();
});
