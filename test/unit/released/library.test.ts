import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { librarySurface } from '../../support/library-surface';

const RELEASED = ['released', 'released-2'].flatMap((release) =>
  readFileSync(`test/fixtures/${release}/library.txt`, 'utf8').trim().split('\n'),
);

test('the library keeps every released export, member and error code, and shows nothing unlisted', () => {
  const surface = librarySurface();
  expect(RELEASED.filter((line) => !surface.includes(line))).toEqual([]);
  expect(surface.filter((line) => !RELEASED.includes(line))).toEqual([]);
});
