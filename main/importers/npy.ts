import { badFile, quote } from './refuse';

const MAGIC = Buffer.from('\x93NUMPY', 'latin1');
const LONGEST_HEADER_BYTES = 65_536;
const SAVE_AGAIN = 'Save it again with numpy.save.';

type ReadElement = (view: DataView, offset: number, littleEndian: boolean) => number;

function halfToNumber(bits: number): number {
  const sign = bits >> 15 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = (bits & 1023) / 1024;
  if (exponent === 31) return fraction === 0 ? sign * Infinity : NaN;
  return exponent === 0 ? sign * fraction * 2 ** -14 : sign * (1 + fraction) * 2 ** (exponent - 15);
}

const ELEMENTS = new Map<string, ReadElement>([
  ['f2', (view, at, little) => halfToNumber(view.getUint16(at, little))],
  ['f4', (view, at, little) => view.getFloat32(at, little)],
  ['f8', (view, at, little) => view.getFloat64(at, little)],
  ['i1', (view, at) => view.getInt8(at)],
  ['i2', (view, at, little) => view.getInt16(at, little)],
  ['i4', (view, at, little) => view.getInt32(at, little)],
  ['i8', (view, at, little) => Number(view.getBigInt64(at, little))],
  ['u1', (view, at) => view.getUint8(at)],
  ['u2', (view, at, little) => view.getUint16(at, little)],
  ['u4', (view, at, little) => view.getUint32(at, little)],
  ['u8', (view, at, little) => Number(view.getBigUint64(at, little))],
]);

export interface NpyArray {
  shape: [rows: number, columns: number];
  at(row: number, column: number): number;
}

export function isNpy(bytes: Buffer): boolean {
  return bytes.subarray(0, MAGIC.length).equals(MAGIC);
}

function splitHeader(bytes: Buffer, source: string): { header: string; data: Buffer } {
  if (bytes.length < 12) throw badFile(source, `is cut short. ${SAVE_AGAIN}`);
  const major = bytes.readUInt8(6);
  if (major < 1 || major > 3)
    throw badFile(source, `has .npy version ${major}; versions 1 to 3 can be read. ${SAVE_AGAIN}`);
  const [start, length] = major === 1 ? [10, bytes.readUInt16LE(8)] : [12, bytes.readUInt32LE(8)];
  if (length > LONGEST_HEADER_BYTES || start + length > bytes.length)
    throw badFile(source, `is cut short or has a damaged header. ${SAVE_AGAIN}`);
  return { header: bytes.toString('latin1', start, start + length), data: bytes.subarray(start + length) };
}

/** The header is a Python literal. Its three fields are picked out, so nothing in it is ever evaluated. */
function parseHeader(header: string, source: string): { type: string; byColumn: boolean; shape: number[] } {
  const field = (key: string, value: string): string | undefined =>
    new RegExp(`['"]${key}['"]\\s*:\\s*${value}`).exec(header)?.[1];
  const type = field('descr', `['"]([^'"]*)['"]`) ?? field('descr', '(\\[)')?.replace('[', 'record');
  const order = field('fortran_order', '(True|False)');
  const sizes = field('shape', '\\(([^)]*)\\)')?.split(',');
  if (sizes?.at(-1)?.trim() === '') sizes.pop();
  // Python 2 wrote an L after long integers.
  if (type === undefined || !order || !sizes?.every((size) => /^\d+L?$/.test(size.trim())))
    throw badFile(source, `has a damaged header. ${SAVE_AGAIN}`);
  return { type, byColumn: order === 'True', shape: sizes.map((size) => Number.parseInt(size, 10)) };
}

/** Reads a two-dimensional NumPy array of numbers. */
export function readNpy(bytes: Buffer, source: string): NpyArray {
  const { header, data } = splitHeader(bytes, source);
  const { type, byColumn, shape } = parseHeader(header, source);
  const read = /^([<>]..|\|.1)$/.test(type) ? ELEMENTS.get(type.slice(1)) : undefined;
  if (!read) {
    const why = `holds values of type ${quote(type)}, not plain numbers. Save it with array.astype(float).`;
    throw badFile(source, why);
  }
  const [rows, columns] = shape;
  if (shape.length !== 2 || !rows || !columns) {
    const why = `has the shape (${shape.slice(0, 8).join(', ')}). Save a table of passes × frames.`;
    throw badFile(source, why);
  }
  const size = Number(type.slice(2));
  if (data.length !== rows * columns * size) {
    const needed = `${rows} × ${columns} values take ${rows * columns * size}`;
    throw badFile(source, `holds ${data.length} bytes of data, but ${needed}. ${SAVE_AGAIN}`);
  }
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  return {
    shape: [rows, columns],
    at: (row, column) =>
      read(view, size * (byColumn ? column * rows + row : row * columns + column), !type.startsWith('>')),
  };
}
