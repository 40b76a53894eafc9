import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../main/simulator/random';
import { linearStage5, linearStage6 } from '../../../main/simulator/zaber-binary/models';
import { Transport } from '../../../main/transport/transport';
import { BINARY_COMMANDS as C } from '../../../main/instruments/zaber/binary/command';
import { BinaryLine } from '../../../main/instruments/zaber/binary/line';
import { BenchlineError } from '../../../shared/errors';
import { axisRig, binaryRig, onceOn, simulate } from './rig';

const AT_50 = { homed: true, startsAt: 50 };

describe('a bad line', () => {
  it('gives the right position after a reply loses a byte just ahead of a tracking frame', async () => {
    const { axis, wire, log } = await axisRig(linearStage5({ stage: AT_50 }));
    onceOn(wire, C.returnPosition, (reply) =>
      [...reply.filter((_, at) => at !== 2), 2, 10, 1, 1, 0, 0].map((byte) => ({
        bytes: Uint8Array.of(byte),
      })),
    );
    expect(await axis.position()).toBeCloseTo(50, 3);
    expect(log.entries().filter(({ direction }) => direction === 'dropped')).toHaveLength(1);
  });

  it('does not blame a read for the late refusal of something else', async () => {
    const { axis, wire } = await axisRig(linearStage5({ stage: AT_50 }));
    onceOn(wire, C.returnPosition, (bytes) => [{ bytes: Uint8Array.of(1, 255, 20, 0, 0, 0) }, { bytes }]);
    expect(await axis.position()).toBeCloseTo(50, 3);
  });

  it('does not give one stored position for the next when a reply is doubled', async () => {
    const { axis, wire } = await axisRig(linearStage5({ stage: AT_50 }));
    await axis.storePosition(1);
    onceOn(wire, C.returnStoredPosition, (bytes) => [{ bytes }, { bytes }]);
    expect([await axis.storedPosition(1), await axis.storedPosition(2)]).toEqual([expect.closeTo(50, 3), 0]);
  });

  it.each([
    [C.moveAtSpeed, ({ axis }) => axis.moveAtSpeed(5), 'move-interrupted'],
    [C.home, ({ axis }) => axis.home(), 'move-interrupted'],
    [C.restoreSettings, ({ device }) => device.restoreDefaults(), 'write-unconfirmed'],
    [C.reset, ({ device }) => device.reset(), 'write-unconfirmed'],
    [C.storePosition, ({ axis }) => axis.storePosition(1), 'write-unconfirmed'],
  ])('that loses command %i does not pass it off as done', async (command, act, code) => {
    const rig = await axisRig(linearStage5({ stage: AT_50 }));
    rig.chain.commandFault = (bytes) => (bytes[1] === command ? bytes.slice(1) : bytes);
    await expect(act(rig)).rejects.toMatchObject({ code });
  });

  it('gets back in step with firmware that has no echo', async () => {
    const { axis, wire } = await axisRig(linearStage5({ firmware: '5.02', stage: AT_50 }));
    onceOn(wire, C.returnPosition, () => []);
    expect(await axis.position()).toBeCloseTo(50, 3);
  });

  it.each([
    ['noise', () => new Uint8Array(6001).fill(7)],
    ['frames', () => Buffer.alloc(6000, Uint8Array.of(1, 50, 56, 16, 0, 0))],
  ])('that babbles %s without end cannot fill memory or hang a call', async (_, babble) => {
    const { line, transport, clock, log } = binaryRig();
    const chunk = babble();
    const again = () => {
      transport.received.emit(chunk);
      if (!transport.closeError) clock.after(20, again);
    };
    again();
    expect(await line.detect().catch(() => [])).toEqual([]);
    await expect(line.device(2)).rejects.toMatchObject({ code: 'reply-timeout' });
    expect(log.toText().length).toBeLessThan(1e6);
  });

  it('that takes no more data is given up, so that no move arrives late', async () => {
    class Blocked extends Transport {
      send = () => new Promise<void>(() => undefined);
      release = async () => undefined;
    }
    const transport = new Blocked('blocked', 9600);
    await expect(new BinaryLine(transport, simulate()).device(1)).rejects.toMatchObject({
      code: 'line-closed',
    });
    expect(transport.closeError.message).toMatch(/takes no more data/);
  });
});

it('100,000 exchanges with lost, late, split, short and doubled replies give no wrong value and no second move', async () => {
  const specs = [linearStage5, linearStage6, linearStage6].map((model, at) =>
    model({ address: at + 1, stage: { homed: true, startsAt: 40 * (at + 1) } }),
  );
  const { line, wire, chain } = binaryRig(...specs);
  const axes = (await line.detect()).map((device) => device.axis());
  await axes[2].set('messageIds', true);
  chain.devices.forEach((sim, at) =>
    sim.settings.storedPositions.forEach((_, slot, slots) => (slots[slot] = 1000 * at + slot)),
  );

  const random = seededRandom(2026);
  const faults = [
    () => [],
    (bytes) => [{ bytes, delayMs: 400 + 400 * random() }],
    (bytes) => [{ bytes: bytes.slice(0, 2) }, { bytes: bytes.slice(2), delayMs: 16 }],
    (bytes) => [{ bytes: bytes.slice(1) }],
    (bytes) => [{ bytes }, { bytes }],
  ];
  wire.replyFault = (bytes) => faults[Math.floor(random() * 200)]?.(bytes) ?? [{ bytes }];
  const sent = { all: 0, moves: [0, 0, 0] };
  wire.heard.on(({ bytes }) => {
    sent.all++;
    if (bytes[1] === C.moveRelative) sent.moves[bytes[0] - 1]++;
  });

  const tally = { right: 0, failed: 0, wrong: [] };
  async function exercise(axis, at) {
    const sim = chain.devices[at];
    const inMicrosteps = async (reading) => Math.round((await reading) / axis.microstep);
    const jobs = [
      async () => [await inMicrosteps(axis.position()), sim.stage.drive.position],
      async () => [await inMicrosteps(axis.get('maxPosition')), sim.settings.get(C.maxPosition)],
      async (n) => [await inMicrosteps(axis.storedPosition(1 + (n % 16))), 1000 * at + (n % 16)],
      async (n) => [(await line.send({ address: at + 1, command: C.echo, data: n })).data, n],
      async (n) => {
        const [movesBefore, step] = [sent.moves[at], n % 2 ? 100 : -100];
        const target = sim.stage.drive.position + step;
        try {
          return [await inMicrosteps(axis.moveRelative(step * axis.microstep)), target];
        } finally {
          if (sent.moves[at] > movesBefore + 1) tally.wrong.push('a relative move was sent twice');
        }
      },
    ];
    for (let n = 0; sent.all < 100_000; n++) {
      const job = Math.floor(random() * jobs.length);
      try {
        const [got, truth] = await jobs[job](n);
        if (got === truth) tally.right++;
        else tally.wrong.push({ at, job, got, truth });
      } catch (error) {
        if (!(error instanceof BenchlineError) || error.code === 'line-closed') throw error;
        tally.failed++;
      }
    }
  }
  await Promise.all(axes.map(exercise));
  expect(tally.wrong).toEqual([]);
  expect(tally.right).toBeGreaterThan(40_000);
  expect(tally.failed).toBeLessThan(tally.right / 500);
}, 180_000);
