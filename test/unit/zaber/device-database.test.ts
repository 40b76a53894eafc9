import { compress } from 'lzma1';
import { existsSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { readProducts } from '../../../main/bench/axes/read-products';
import { unpackToTemp } from '../../../main/instruments/motion/unpack';
import { tempDir, tempFile } from '../../support/temp';
import { LISTED, writeDeviceDatabase } from './database-file';

const NEW = [
  { id: 99_001, model: 'X-NEW120B', size: { unit: 'mm', perFullStep: 0.01 } },
  { id: 99_002, model: 'X-NEW-AE53', size: { unit: 'mm', perCount: 1e-6 } },
  { id: 99_003, model: 'X-NEW60A', size: { unit: 'deg', perFullStep: 0.015 } },
];

const database = (products) => writeDeviceDatabase(tempDir(), products);
const read = (path: string, ids = NEW.map(({ id }) => id)) =>
  readProducts(path, ids, () => unpackToTemp(path));
const doubled = (product) => ({
  ...product,
  size: { ...product.size, perFullStep: 2 * product.size.perFullStep },
});
const packed = () => compress(readFileSync(database([...LISTED, ...NEW])));

it('gives the steps of new stages from the packed database, and leaves no copy behind', async () => {
  const path = tempFile('devices-public-v2.sqlite.lzma', Buffer.from(packed()));
  let copy = '';
  const ids = [...NEW.map(({ id }) => id), 424_242];
  expect(await readProducts(path, ids, async () => (copy = await unpackToTemp(path)))).toEqual(NEW);
  expect(existsSync(copy)).toBe(false);
});

it('gives no step for a product that has two', async () => {
  expect(await read(database([...LISTED, ...NEW, doubled(NEW[0])]))).toEqual(NEW.slice(1));
});

it.each([
  [
    'differs for one linear stage',
    () => database([doubled(LISTED[0]), ...LISTED.slice(1), ...NEW]),
    /other steps/,
  ],
  [
    'differs for one rotary stage',
    () => database([...LISTED.slice(0, -1), doubled(LISTED.at(-1)), ...NEW]),
    /other steps/,
  ],
  ['shares too few stages', () => database([...LISTED.slice(0, 3), ...NEW]), /too few stages/],
  ['lacks the stage', () => database(LISTED), /no step size for product 99001/],
  ['is a web page', () => tempFile('devices.sqlite.lzma', '<html>Not found</html>'), /Download it again/],
  [
    'is no database',
    () => tempFile('devices.sqlite', 'id\tmodel\n'.repeat(50)),
    /not the Zaber device database/,
  ],
  [
    'was cut short',
    () => tempFile('devices.sqlite.lzma', Buffer.from(packed().subarray(0, 400))),
    /Download it again/,
  ],
  [
    'was cut short, and does not say its size',
    () => tempFile('devices.sqlite.lzma', Buffer.from(packed().subarray(0, 400)).fill(255, 5, 13)),
    /is damaged/,
  ],
])('refuses a file that %s', async (_, file, message) => {
  await expect(read(file())).rejects.toThrow(message);
});
