import { BenchlineError } from '../../../shared/errors';
import { TABLES } from '../../../shared/profiles/modbus';
import { hasGoodCrc } from './framing';
import { READ_FUNCTIONS, readRequest, writeRequest, type Request } from './request';

const READ_BYTES = 5;
const WRITE_FUNCTIONS = [5, 6, 15, 16];

/** A request as typed in the terminal: the address, the function and its data, in hex. A CRC at its end is optional. */
export function parseTyped(text: string): { unit: number; request: Request } {
  const digits = text.trim().replace(/(^|[\s,]+)(0x)?/gi, '');
  const isWholeBytes = /^([\da-f]{2}){2,254}$/i.test(digits);
  const hasLoneDigit = /(^|[\s,])(0x)?[\da-f]([\s,]|$)/i.test(text);
  if (!isWholeBytes || hasLoneDigit) {
    const message =
      'Type the address, the function and its data as pairs of hex digits, as in 01 03 00 00 00 01. Benchline adds the CRC.';
    throw new BenchlineError('invalid-input', message);
  }
  const typed = Buffer.from(digits, 'hex');
  const hasCrc = typed.length !== 1 + READ_BYTES && hasGoodCrc(typed);
  const unit = typed.readUInt8();
  const pdu = typed.subarray(1, hasCrc ? -2 : undefined);
  const code = pdu.readUInt8();
  const table = TABLES.find((name) => READ_FUNCTIONS[name] === code);
  const purpose = 'do as typed';
  if (table && pdu.length === READ_BYTES)
    return {
      unit,
      request: readRequest({ table, register: pdu.readUInt16BE(1), count: pdu.readUInt16BE(3) }),
    };
  if (WRITE_FUNCTIONS.includes(code) && pdu.length >= READ_BYTES)
    return { unit, request: writeRequest(pdu, purpose) };
  if (table || WRITE_FUNCTIONS.includes(code)) {
    const message = `Function ${code} takes a register and a count or a value, of two bytes each.`;
    throw new BenchlineError('invalid-input', message);
  }
  return { unit, request: { pdu, head: Buffer.of(code), dataBytes: undefined, purpose } };
}
