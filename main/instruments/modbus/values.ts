import { isBitTable, widthOf, type ModbusInput, type NumberType } from '../../../shared/profiles/modbus';
import { scaled, unscaled, unscaledWithin, type Measured } from '../../../shared/profiles/scale';

/** A channel of a profile, with what the device's range code adds to it. */
export interface Channel extends ModbusInput {
  range?: [low: number, high: number];
  /** Raw unsigned values that mean off the scale. */
  ends?: { below?: number; above?: number };
  /** Digits beyond these are below the converter's step. */
  decimals?: number;
  /** A bit that is 0 for on. */
  isInverted?: boolean;
  /** Why it can give no value. */
  problem?: string;
}

interface Codec {
  read(bytes: Buffer): number;
  write(bytes: Buffer, value: number): void;
  limits: [low: number, high: number];
}

const integer = (size: number, signed: boolean): Codec => {
  const count = 256 ** size;
  return {
    read: (bytes) => (signed ? bytes.readIntBE(0, size) : bytes.readUIntBE(0, size)),
    write: (bytes, value) => bytes.writeUIntBE((value + count) % count, 0, size),
    limits: signed ? [-count / 2, count / 2 - 1] : [0, count - 1],
  };
};

/** The shortest decimal that is the same float, so that 0.1 does not show as 0.10000000149. */
function shortest(value: number): number {
  const candidates = [6, 7, 8, 9].map((digits) => Number(value.toPrecision(digits)));
  return candidates.find((candidate) => Math.fround(candidate) === value) ?? value;
}

const CODECS: Record<NumberType, Codec> = {
  int16: integer(2, true),
  uint16: integer(2, false),
  int32: integer(4, true),
  uint32: integer(4, false),
  float32: {
    read: (bytes) => shortest(bytes.readFloatBE()),
    write: (bytes, value) => bytes.writeFloatBE(value),
    limits: [-3.4e38, 3.4e38],
  },
  float64: {
    read: (bytes) => bytes.readDoubleBE(),
    write: (bytes, value) => bytes.writeDoubleBE(value),
    limits: [-1e300, 1e300],
  },
};

const codecOf = ({ type = 'int16' }: Channel): Codec => CODECS[type];

/** From the device's order to high byte first, and back. */
function reorder(bytes: Buffer, { wordOrder, swapBytes }: Channel): Buffer {
  if (wordOrder !== 'low-first' && !swapBytes) return bytes;
  const copy = Buffer.from(bytes);
  if (wordOrder === 'low-first') copy.reverse().swap16();
  return swapBytes ? copy.swap16() : copy;
}

export function decode(channel: Channel, bytes: Buffer): Measured {
  const { problem, missing, ends, bit, decimals } = channel;
  if (problem) return { value: null, reason: problem };
  if (isBitTable(channel.table)) return { value: bytes.readUInt8() ^ Number(channel.isInverted ?? false) };
  const ordered = reorder(bytes, channel);
  const raw = ordered.length <= 4 ? ordered.readUIntBE(0, ordered.length) : NaN;
  const reason = missing?.[raw];
  if (reason) return { value: null, reason };
  if (raw === ends?.above) return { value: null, reason: 'over range or open sensor', beyond: 'above' };
  if (raw === ends?.below) return { value: null, reason: 'under range', beyond: 'below' };
  if (bit !== undefined) return { value: (ordered.readUInt16BE(ordered.length - 2) >> bit) & 1 };
  const value = scaled(channel, codecOf(channel).read(ordered));
  if (!Number.isFinite(value)) return { value: null, reason: 'the device gives no number' };
  return { value: decimals === undefined ? value : Number(value.toFixed(decimals)) + 0 };
}

/** For a value inside `rangeOf` the channel, or a bit's 0 or 1. */
export function encode(channel: Channel, value: number): Buffer {
  if (isBitTable(channel.table)) return Buffer.of(value ^ Number(channel.isInverted ?? false));
  const bytes = Buffer.alloc(2 * widthOf(channel));
  const isFloat = channel.type === 'float32' || channel.type === 'float64';
  codecOf(channel).write(bytes, isFloat ? unscaled(channel, value) : unscaledWithin(channel, value, 0));
  return reorder(bytes, channel);
}

/** The profile's range, as far as the register can hold it. */
export function rangeOf(channel: Channel): [low: number, high: number] {
  const ends = codecOf(channel).limits.map((limit) => scaled(channel, limit));
  const [low = -Infinity, high = Infinity] = channel.range ?? [];
  return [Math.max(low, Math.min(...ends)), Math.min(high, Math.max(...ends))];
}
