import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rtuFrame, tcpFrame } from '../../../main/instruments/modbus/framing';
import { parseTyped } from '../../../main/instruments/modbus/raw';
import { readRequest } from '../../../main/instruments/modbus/request';
import { decode, encode, rangeOf } from '../../../main/instruments/modbus/values';
import { LineSplitter } from '../../../main/instruments/text/splitter';
import { NUMBER_TYPES, TABLES } from '../../../shared/profiles/modbus';
import { manualNumber, parseRegister, registerText } from '../../../shared/profiles/registers';
import { ReplyReader } from '../../../shared/text/reply';

const check = (property) => fc.assert(property, { numRuns: 1000, seed: 15 });
const bytes = fc.uint8Array({ maxLength: 40 });
const request = readRequest({ table: 'holding', register: 210, count: 2 });
/** As pymodbus sent it. */
const REPLY = Buffer.from('010304411700005E0B', 'hex');

test('an RTU reply is found in any noise, and never once damaged or cut', () => {
  const { find } = rtuFrame(1, request);
  check(
    fc.property(bytes, bytes, (before, after) => {
      expect(find(Buffer.concat([before, REPLY, after]))?.answer).toEqual(Buffer.from('41170000', 'hex'));
    }),
  );
  check(
    fc.property(fc.nat(REPLY.length - 1), fc.integer({ min: 1, max: 255 }), (at, flips) => {
      expect(
        find(Buffer.from(REPLY.map((byte, index) => (index === at ? byte ^ flips : byte)))),
      ).toBeUndefined();
      expect(find(REPLY.subarray(0, at))).toBeUndefined();
    }),
  );
});

test('whatever follows a TCP header gives an exception, data of the length asked, or nothing', () => {
  const { find } = tcpFrame(1, request, 7);
  check(
    fc.property(fc.nat(12), fc.constantFrom(3, 0x83, 4), bytes, (length, code, rest) => {
      const answer = find(Buffer.from([0, 7, 0, 0, 0, length, 1, code, 4, ...rest]))?.answer;
      const fits = {
        3: length === 7 && rest.length >= 4 && Buffer.from(rest.subarray(0, 4)),
        0x83: length === 3 && 4,
      };
      expect(answer).toEqual(fits[code] || undefined);
    }),
  );
});

test('a whole number comes back from its registers, and any registers give a finite number or a reason', () => {
  const channels = fc.record({
    table: fc.constant('holding'),
    type: fc.constantFrom(...NUMBER_TYPES),
    wordOrder: fc.constantFrom('high-first', 'low-first'),
    swapBytes: fc.boolean(),
  });
  check(
    fc.property(
      channels,
      fc.integer({ min: -(2 ** 23), max: 2 ** 23 }),
      fc.uint8Array({ minLength: 8, maxLength: 8 }),
      (channel, wanted, any) => {
        const [low, high] = rangeOf(channel);
        const value = Math.min(high, Math.max(low, wanted));
        const encoded = encode(channel, value);
        expect(decode(channel, encoded)).toEqual({ value });
        const result = decode(channel, Buffer.from(any.subarray(0, encoded.length)));
        expect(result.value === null ? result.reason !== '' : Number.isFinite(result.value)).toBe(true);
      },
    ),
  );
});

test('a register comes back from both ways of writing it', () => {
  expect(
    ['40001', '400001', '30011', '4096', '0x1000', '1000H', '65536', '-1', ''].map((text) =>
      parseRegister(text, 'coil'),
    ),
  ).toMatchObject([
    { table: 'holding', register: 0, style: 'manual' },
    { table: 'holding', register: 0, style: 'manual' },
    { table: 'input', register: 10, style: 'manual' },
    ...Array(3).fill({ table: 'coil', register: 4096, style: 'wire' }),
    ...Array(3).fill(undefined),
  ]);
  check(
    fc.property(fc.record({ table: fc.constantFrom(...TABLES), register: fc.nat(0xffff) }), (place) => {
      expect(parseRegister(registerText(place), place.table)).toEqual({ ...place, style: 'wire' });
      expect(parseRegister(manualNumber(place), 'coil')).toEqual({ ...place, style: 'manual' });
    }),
  );
});

test('anything typed in the terminal is a request or a plain refusal', () => {
  check(
    fc.property(
      fc.oneof(
        fc.string(),
        bytes.map((typed) => Buffer.from(typed).toString('hex')),
      ),
      (text) => {
        try {
          parseTyped(text);
        } catch (error) {
          expect(error.code).toBe('invalid-input');
        }
      },
    ),
  );
});

test('lines do not depend on where their bytes were cut', () => {
  const linesOf = (...pieces: Uint8Array[]) => {
    const lines = [];
    const splitter = new LineSplitter((line) => lines.push(line));
    for (const piece of pieces) splitter.push(piece, 0);
    return lines;
  };
  const text = fc
    .array(fc.oneof(fc.constantFrom(10, 13, 49), fc.nat(255)))
    .map((codes) => Uint8Array.from(codes));
  check(
    fc.property(text, text, (a, b) => void expect(linesOf(a, b)).toEqual(linesOf(Buffer.concat([a, b])))),
  );
});

test('any line gives a finite number or a reason, and a padded number keeps its sign', () => {
  const pieces = fc.constantFrom(...'0 19 . , ; - + e E999 [ ] g S : = ? nan \t °'.split(' '), ' ');
  check(
    fc.property(
      fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: pieces })),
      fc.boolean(),
      (line, comma) => {
        const result = new ReplyReader({ gain: 2 }, comma).read(line);
        expect(result.value === null ? result.reason !== '' : Number.isFinite(result.value)).toBe(true);
      },
    ),
  );
  check(
    fc.property(
      fc.integer({ min: -9e6, max: 9e6 }),
      fc.nat(8),
      fc.constantFrom('', 'N     ', 'S S '),
      (mg, gap, start) => {
        const line = `${start}${mg < 0 ? '-' : '+'}${' '.repeat(gap)}${(Math.abs(mg) / 1000).toFixed(3)} g  `;
        expect(new ReplyReader({}).read(line)).toEqual({ value: mg / 1000 });
      },
    ),
  );
});
