import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sleep } from '../../../main/clock';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { linearStage5, linearStage6 } from '../../../main/simulator/zaber-binary/models';
import { encodeFrame, parseCommand } from '../../../main/instruments/zaber/binary/command';
import { deviceError, mayAnswer } from '../../../main/instruments/zaber/binary/error-codes';
import { FrameReader } from '../../../main/instruments/zaber/binary/frame-reader';
import { decodeFrame, describeFrame } from '../../../main/instruments/zaber/binary/reply';
import { BenchlineError } from '../../../shared/errors';
import { simulate } from './rig';

const SEEDED = { seed: 7, numRuns: 200 };
const byte = fc.integer({ min: 0, max: 254 });

describe('a frame', () => {
  it.each([
    [{ address: 3, command: 20, data: 70000 }, [3, 20, 112, 17, 1, 0]],
    [{ address: 1, command: 21, data: -2 }, [1, 21, 254, 255, 255, 255]],
    [{ address: 1, command: 21, data: -2, id: 200 }, [1, 21, 254, 255, 255, 200]],
    [{ address: 9, command: 55, data: 2 ** 31 - 1 }, [9, 55, 255, 255, 255, 127]],
  ])('%j is %j', (frame, bytes) => {
    expect([...encodeFrame(frame)]).toEqual(bytes);
    expect(decodeFrame(Uint8Array.from(bytes), 'id' in frame)).toEqual(frame);
  });

  it.each([
    { data: 2 ** 31 },
    { data: 1.5 },
    { data: NaN },
    { data: 2 ** 23, id: 200 },
    { address: 255 },
    { command: 256 },
  ])('refuses %j rather than wrapping it around', (fields) => {
    expect(() => encodeFrame({ address: 1, command: 20, data: 0, ...fields })).toThrow(/whole number from/);
  });

  it('can be described and written back, whatever its bytes', () => {
    const sixBytes = fc.tuple(byte, fc.uint8Array({ minLength: 5, maxLength: 5 }), fc.boolean());
    const roundTrip = ([address, rest, withId]) => {
      const frame = decodeFrame(Uint8Array.of(address, ...rest), withId);
      expect(describeFrame(frame)).not.toMatch(/undefined|NaN/);
      expect([...encodeFrame(frame)]).toEqual([address, ...rest]);
    };
    fc.assert(fc.property(sixBytes, roundTrip), SEEDED);
  });
});

describe('a typed command', () => {
  it.each([
    ['1 20 10000', { address: 1, command: 20, data: 10000 }],
    [' 2, 21, -5 ', { address: 2, command: 21, data: -5 }],
    ['0 51', { address: 0, command: 51, data: 0 }],
    ['1 21 255 255 255 255', { address: 1, command: 21, data: -1 }],
  ])('%j is read', (text, command) => expect(parseCommand(text)).toEqual(command));

  it.each(['', '1', '/1 home', '1 20 1.5', '1 20 1 2', '1 20 0 0 0 256', '1 55 1\n1 1 0 0'])(
    '%j is refused',
    (text) => expect(() => parseCommand(text)).toThrow(/device, command and data/),
  );

  it('gives whole numbers or an error of ours, whatever is typed', () => {
    const typed = fc.oneof(
      fc.string(),
      fc.array(fc.integer(), { maxLength: 7 }).map((words) => words.join(' ')),
    );
    const isHandled = (text) => {
      try {
        return Object.values(parseCommand(text)).every(Number.isInteger);
      } catch (error) {
        return error instanceof BenchlineError;
      }
    };
    fc.assert(fc.property(typed, isHandled), SEEDED);
  });
});

describe('error codes', () => {
  it('are all explained', () => {
    const codes = [
      1, 2, 5, 14, 15, 18, 20, 21, 22, 25, 33, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 48, 49, 50,
    ];
    codes.push(
      53,
      64,
      65,
      67,
      68,
      78,
      87,
      101,
      110,
      124,
      255,
      257,
      401,
      701,
      702,
      1600,
      1601,
      1700,
      1800,
      1801,
      2146,
    );
    codes.push(3600, 4001, 4002, 4008, 4010, 4011, 4012, 4013, 4014, 4015, 6501, 9001, 9301);
    for (const code of codes) expect(deviceError('Stage', code, 20).message).not.toMatch(/not a documented/);
    expect(deviceError('Stage', 31337).message).toMatch(
      /Stage reports a fault \(error 31337\).*not a documented/,
    );
  });

  it('are blamed only on a command that can cause them', () => {
    expect([20, 6501, 255, 64].map((code) => mayAnswer(code, 20))).toEqual([true, true, true, true]);
    expect([20, 6501, 3600, 14, 1, 1801].some((code) => mayAnswer(code, 60))).toBe(false);
    expect([mayAnswer(2146, 21), mayAnswer(4008, 105), mayAnswer(3600, 42)]).toEqual([true, true, true]);
  });
});

describe('the frame reader', () => {
  async function read(chunks, gapMs = 1) {
    const clock = new VirtualClock();
    const frames = [];
    const reader = new FrameReader(clock, {
      endsWell: (frame) => frame[5] === 0 || frame[5] === 255,
      frame: (bytes) => frames.push([...bytes]),
      dropped: () => undefined,
    });
    for (const chunk of chunks) {
      reader.push(Uint8Array.from(chunk));
      await sleep(clock, gapMs);
    }
    await sleep(clock, 100);
    return frames;
  }
  const frameOf = (data) => [...encodeFrame({ address: 1, command: 60, data })];

  it('finds every frame, however the bytes are cut', async () => {
    const cutAnywhere = async (values, size) => {
      const bytes = values.flatMap(frameOf);
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
        bytes.slice(at * size, (at + 1) * size),
      );
      expect(await read(chunks, 16)).toEqual(values.map(frameOf));
    };
    await fc.assert(
      fc.asyncProperty(fc.array(fc.integer()), fc.integer({ min: 1, max: 13 }), cutAnywhere),
      SEEDED,
    );
  });

  it.each([0, 1, 2, 3, 4, 5])(
    'makes up no value when byte %i is lost just ahead of another frame',
    async (lost) => {
      const bytes = [...frameOf(123456).filter((_, at) => at !== lost), ...frameOf(777)];
      expect(await read(bytes.map((single) => [single]))).toEqual([]);
    },
  );

  it('is back in step after a silence', async () => {
    expect(await read([[1, 60, 5], frameOf(9)], 60)).toEqual([frameOf(9)]);
  });
});

it('the simulator survives any bytes, and answers again afterwards', async () => {
  const noise = fc.array(
    fc.tuple(
      fc.constantFrom(0, 1, 2),
      fc.integer({ min: 0, max: 121 }),
      fc.oneof(fc.integer(), fc.integer({ min: -1, max: 300 })),
    ),
    { maxLength: 30 },
  );
  const survives = async (commands, junk) => {
    const { wire, chain, pause } = simulate(linearStage5(), linearStage6({ address: 2 }));
    const host = wire.connect();
    for (const [address, command, data] of commands)
      await host.write(encodeFrame({ address, command, data }));
    await host.write(junk);
    await pause(2000);
    const ids = [];
    host.received.on((bytes) => bytes[1] === 50 && ids.push(decodeFrame(bytes, true).data));
    await host.write(Uint8Array.of(0, 50, 0, 0, 0, 0));
    await pause(100);
    for (const device of chain.devices) device.powerCycle();
    expect(ids.sort()).toEqual([20022, 4152]);
  };
  await fc.assert(fc.asyncProperty(noise, fc.uint8Array(), survives), { ...SEEDED, numRuns: 100 });
});
