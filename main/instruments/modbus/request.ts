import { isBitTable, type Table } from '../../../shared/profiles/modbus';
import { describeSpan } from '../../../shared/profiles/registers';

export const EXCEPTION_BIT = 0x80;
export const READ_FUNCTIONS: Record<Table, number> = { coil: 1, discrete: 2, holding: 3, input: 4 };

export interface Request {
  /** The function code and its data. */
  pdu: Buffer;
  /** What a good reply starts with, from its function code on. */
  head: Buffer;
  /** How many bytes follow that. Not known for a maker's own function that was typed into the terminal. */
  dataBytes: number | undefined;
  /** Completes "asked to ...". */
  purpose: string;
  isWrite?: boolean;
}

export interface Span {
  table: Table;
  register: number;
  count: number;
}

function pduOf(code: number, first: number, second: number, data?: Uint8Array): Buffer {
  const start = [code, first >> 8, first & 0xff, second >> 8, second & 0xff];
  return Buffer.from(data ? [...start, data.length, ...data] : start);
}

export function readRequest(span: Span): Request {
  const { table, register, count } = span;
  const dataBytes = isBitTable(table) ? Math.ceil(count / 8) : 2 * count;
  return {
    pdu: pduOf(READ_FUNCTIONS[table], register, count),
    head: Buffer.of(READ_FUNCTIONS[table], dataBytes),
    dataBytes,
    purpose: `read ${describeSpan(span)}`,
  };
}

/** Every write is answered by its own first five bytes. */
export function writeRequest(pdu: Buffer, purpose: string): Request {
  return { pdu, head: pdu.subarray(0, 5), dataBytes: 0, purpose, isWrite: true };
}

export function writeCoil(register: number, on: boolean, multiple: boolean): Request {
  const pdu = multiple ? pduOf(15, register, 1, Buffer.of(Number(on))) : pduOf(5, register, on ? 0xff00 : 0);
  return writeRequest(pdu, `switch coil ${register} ${on ? 'on' : 'off'}`);
}

export function writeRegisters(register: number, data: Buffer, multiple: boolean): Request {
  const count = data.length / 2;
  const pdu =
    multiple || count > 1 ? pduOf(16, register, count, data) : pduOf(6, register, data.readUInt16BE());
  return writeRequest(pdu, `write ${describeSpan({ table: 'holding', register, count })}`);
}

export const hexOf = (bytes: Uint8Array): string =>
  Buffer.from(bytes)
    .toString('hex')
    .toUpperCase()
    .replace(/..(?!$)/g, '$& ');
