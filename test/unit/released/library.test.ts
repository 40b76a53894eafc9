import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { librarySurface } from '../../support/library-surface';

const RELEASED = readFileSync('test/fixtures/released/library.txt', 'utf8').trim().split('\n');
const isExport = (line: string) => /^\w+$/.test(line);

test('the library keeps every released export, member and error code, and exports nothing unlisted', () => {
  const surface = librarySurface();
  expect(RELEASED.filter((line) => !surface.includes(line))).toEqual([]);
  expect(surface.filter(isExport)).toEqual(RELEASED.filter(isExport));
});
