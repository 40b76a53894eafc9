import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BenchlineError } from '../../../shared/errors';
import { npy, read } from './support';

const header = (type, shape = '(2, 3)', order = 'False') =>
  `{'descr': '${type}', 'fortran_order': ${order}, 'shape': ${shape}, }`;
const bytesOf = (Type, values) => Buffer.from(Type.from(values).buffer);
const ONE_TO_SIX = bytesOf(Float64Array, [1, 2, 3, 4, 5, 6]);
const SIGNED = [1, -2, 3, 4, 5, -6];

test.each([
  ['<f8', bytesOf(Float64Array, SIGNED)],
  ['>f8', bytesOf(Float64Array, SIGNED).swap64()],
  ['<f4', bytesOf(Float32Array, SIGNED)],
  ['<f2', bytesOf(Uint16Array, [0x3c00, 0xc000, 0x4200, 0x4400, 0x4500, 0xc600])],
  ['<i8', bytesOf(BigInt64Array, SIGNED.map(BigInt))],
  ['>i4', bytesOf(Int32Array, SIGNED).swap32()],
  ['<i2', bytesOf(Int16Array, SIGNED)],
  ['|i1', bytesOf(Int8Array, SIGNED)],
])('reads a .npy of %s', (type, data) => {
  expect(read(npy(header(type), data)).offsetsUm).toEqual([SIGNED.slice(0, 3), SIGNED.slice(3)]);
});

test.each([1, 2, 3])('reads column-major data in .npy version %i, with the keys in any order', (major) => {
  const file = npy("{'shape': (2L, 3L), 'fortran_order': True, 'descr': '<f8'}", ONE_TO_SIX, major);
  expect(read(file).offsetsUm.join(' ')).toBe('1,3,5 2,4,6');
});

test.each([
  [npy(header('|O'), ONE_TO_SIX), 'type "|O", not plain numbers'],
  [npy("{'descr': [('a', '<f8')], 'fortran_order': False, 'shape': (2, 3)}", ONE_TO_SIX), 'type "record"'],
  [npy(header('<f8', '(6,)'), ONE_TO_SIX), 'has the shape (6)'],
  [npy(header('<f8', '(0, 3)'), Buffer.alloc(0)), 'has the shape (0, 3)'],
  [npy(header('<f8'), ONE_TO_SIX.subarray(1)), 'holds 47 bytes of data, but 2 × 3 values take 48'],
  [npy(header('<f8', '(99999999999, 99999999999)'), ONE_TO_SIX), 'holds 48 bytes'],
  [npy(header('<f8'), bytesOf(Float64Array, [1, 2, 3, 4, NaN, 6])), 'NaN for pass 2, frame 2'],
  [npy(header('<f8'), ONE_TO_SIX, 4), 'version 4'],
  [npy(header('|u1', '(2001, 1000)'), Buffer.alloc(2_001_000)), 'at most 2000000'],
])('refuses bad .npy %#', (file, message) => {
  expect(() => read(file)).toThrow(message);
});

function readsOrRefuses(file) {
  try {
    const { offsetsUm = [] } = read(file);
    return offsetsUm.every((row) => row.length === offsetsUm[0].length && row.every(Number.isFinite));
  } catch (error) {
    return error instanceof BenchlineError && error.code === 'invalid-file';
  }
}

test('a damaged .npy gives a full table of numbers or a refusal, never a crash', () => {
  const good = npy(header('<f8'), ONE_TO_SIX);
  const edits = fc.array(fc.tuple(fc.integer({ min: 6, max: good.length - 1 }), fc.nat(255)), {
    maxLength: 4,
  });
  const property = fc.property(edits, fc.option(fc.nat(good.length)), (changes, cut) => {
    const file = Buffer.from(good.subarray(0, cut ?? good.length));
    for (const [at, byte] of changes) file[at] = byte;
    return readsOrRefuses(file);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('any jumble of table pieces is read or refused, never a crash', () => {
  const piece = fc.constantFrom(...'Well Row Col A B A1 1 2 1,5 -0.5 " # , , ; \t \n \n \n'.split(' '), ' ');
  const property = fc.property(fc.array(piece, { maxLength: 30, size: 'max' }), (pieces) =>
    readsOrRefuses(pieces.join('')),
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each([
  ['commas', '0,1.5,-2\n4,5.25,6\n'],
  ['semicolons and decimal commas', '0;1,5;-2\r\n4;5,25;6'],
  ['quoted decimal commas', '0,"1,5",-2\n4,"5,25",6'],
  ['numpy.savetxt', '# focus\n0.0e+00 1.5e+00 -2.0e+00\n4.0e+00  5.25e+00 6.0e+00\n'],
  ['a title, a header and blank rows', 'Slide 7, 2025\n\nf1,f2,f3\n0,1.5 µm,−2\n,,\n4,5.25,6'],
  ['pandas with its index', ',0,1,2\n0,0,1.5,-2\n1,4,5.25,6'],
])('reads a focus map saved with %s', (_name, text) => {
  expect(read(text).offsetsUm.join(' ')).toBe('0,1.5,-2 4,5.25,6');
});

test('reads one value a pass', () => {
  expect(read('offset\n1.5\n-2\n3').offsetsUm).toEqual([[1.5], [-2], [3]]);
});

test.each([
  ['1,2,3\n4,5', 'line 2: this pass has 2 values, but line 1 has 3'],
  ['1,,3\n4,5,6', 'line 1: value 2 is empty'],
  ['#N/A,7,3\n4,5,6', 'line 1: value 1 is "#N/A"'],
  ['#N/A,1,2\n4,5,6', 'line 1: value 1 is "#N/A"'],
  ['Focus (mm)\n1,2\n3,4', 'line 1: the heading speaks of mm'],
  ['1.5\t2\n1,250\t4', 'line 2: the comma in "1,250" could mark decimals or thousands'],
])('refuses %j, with the line', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test.each(['Z,Z\nmm,mm', 'Unit: mm', 'left / mm,right / mm', 'Offsets in millimetres'])(
  'offsets under %j are not taken for µm',
  (heading) =>
    expect(() => read(`${heading}\n0.01,0.02\n0.03,0.04`, { wanted: 'focus-map' })).toThrow(
      'but a focus map is in µm',
    ),
);

test('a size or a wavelength in a title is not the unit of the offsets', () => {
  expect(
    read('22 mm coverslip at 488 nm (dd/mm/yy)\n10,20\n30,40', { wanted: 'focus-map' }).offsetsUm[1],
  ).toEqual([30, 40]);
});
