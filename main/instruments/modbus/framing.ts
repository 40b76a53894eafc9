import { EXCEPTION_BIT, type Request } from './request';

/** A reply among the bytes that have come. */
export interface Found {
  start: number;
  end: number;
  /** What follows the request's `head`, or the code of an exception. */
  answer: Buffer | number;
}

/** One request as it goes on the wire, and how to know its reply. */
export interface Framed {
  bytes: Buffer;
  find(received: Buffer): Found | undefined;
}

const CRC_BYTES = 2;
const TCP_HEADER_BYTES = 7;

function crc16(bytes: Uint8Array): number {
  let crc = 0xffff;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1;
  }
  return crc;
}

/** The CRC of a frame that ends in its own is zero. */
export const hasGoodCrc = (frame: Uint8Array): boolean => frame.length > 3 && crc16(frame) === 0;

function answerIn(pdu: Buffer, { pdu: asked, head, dataBytes }: Request): Buffer | number | undefined {
  if (pdu.length === 2 && pdu[0] === (asked.readUInt8() | EXCEPTION_BIT)) return pdu.readUInt8(1);
  const data = pdu.subarray(head.length);
  const fits = pdu.subarray(0, head.length).equals(head) && data.length === (dataBytes ?? data.length);
  return fits ? data : undefined;
}

/** USB adapters hand bytes on in batches, so silence says nothing about where a frame ends. Length and CRC do. */
export function rtuFrame(unit: number, request: Request): Framed {
  const crc = crc16(Buffer.of(unit, ...request.pdu));
  const { head, dataBytes } = request;
  return {
    bytes: Buffer.of(unit, ...request.pdu, crc & 0xff, crc >> 8),
    find(received) {
      for (let start = received.indexOf(unit); start >= 0; start = received.indexOf(unit, start + 1)) {
        const isException = (received[start + 1] ?? 0) & EXCEPTION_BIT;
        if (!isException && received[start + 1] !== head[0]) continue;
        const shortest = start + 1 + (isException ? 2 : head.length + (dataBytes ?? 0)) + CRC_BYTES;
        const longest = isException || dataBytes !== undefined ? shortest : Infinity;
        for (let end = shortest; end <= Math.min(longest, received.length); end++) {
          if (!hasGoodCrc(received.subarray(start, end))) continue;
          const answer = answerIn(received.subarray(start + 1, end - CRC_BYTES), request);
          if (answer !== undefined) return { start, end, answer };
        }
      }
      return undefined;
    },
  };
}

export function tcpFrame(unit: number, request: Request, transaction: number): Framed {
  const mark = Buffer.of(transaction >> 8, transaction & 0xff, 0, 0, 0);
  return {
    bytes: Buffer.of(...mark, request.pdu.length + 1, unit, ...request.pdu),
    find(received) {
      for (let start = received.indexOf(mark); start >= 0; start = received.indexOf(mark, start + 1)) {
        const end = start + TCP_HEADER_BYTES - 1 + (received[start + 5] ?? Infinity);
        if (end > received.length || received[start + 6] !== unit) continue;
        const answer = answerIn(received.subarray(start + TCP_HEADER_BYTES, end), request);
        if (answer !== undefined) return { start, end, answer };
      }
      return undefined;
    },
  };
}
