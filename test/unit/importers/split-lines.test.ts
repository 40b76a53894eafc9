import { expect, onTestFinished, test, vi } from 'vitest';
import { splitLines } from '../../../main/importers/split-lines';
import { read } from './support';

test('lines may differ in length, and a quoted cell may span several', () => {
  expect(splitLines('a;b\n\n"c;\n\n""d""";e;f\ng', ';')).toEqual({
    unclosed: false,
    lines: [
      { line: 1, cells: ['a', 'b'] },
      { line: 2, cells: [''] },
      { line: 5, cells: ['c;\n\n"d"', 'e', 'f'] },
      { line: 6, cells: ['g'] },
    ],
  });
});

test('the lines above a quotation mark that is never closed are kept', () => {
  expect(splitLines('a,b\nc,"d\ne', ',')).toEqual({
    unclosed: true,
    lines: [{ line: 1, cells: ['a', 'b'] }],
  });
});

test.each([
  ['"Well",Label', 'A1,x,y', /line 2: there are 3 cells under 2 headings/],
  ['1,2,3', '1,2', /line 2: this pass has 2 values/],
  ['a,b', '', /neither a plate map nor a focus map/],
])('under %s, ragged lines are refused without the cost of a stack trace for each', (top, line, message) => {
  const traces = vi.spyOn(Error, 'captureStackTrace');
  onTestFinished(() => traces.mockRestore());
  expect(() => read(`${top}\n${`${line}\n`.repeat(5000)}`)).toThrow(message);
  expect(traces.mock.calls.length).toBeLessThan(10);
});
