import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../../main/simulator/random';
import { linearStage, xyStage } from '../../../main/simulator/zaber-ascii/models';
import { bytes, failsWith, homed, rig } from './support';

/** Drops, delays, splits, doubles and corrupts one reply in about twelve. */
function unruly(random: () => number, checksummed: (reply: Uint8Array) => boolean) {
  const upTo = (most: number) => Math.floor(random() * most);
  return (reply: Uint8Array) => {
    const fault = upTo(60);
    const at = upTo(reply.length);
    if (fault === 0) return [];
    if (fault === 1) return [{ bytes: reply, delayMs: 1 + upTo(3000) }];
    if (fault === 2)
      return [{ bytes: reply.slice(0, at) }, { bytes: reply.slice(at), delayMs: 1 + upTo(30) }];
    if (fault === 3) return [{ bytes: reply }, { bytes: reply, delayMs: upTo(200) }];
    if (fault === 4 && checksummed(reply))
      return [{ bytes: Uint8Array.from(reply, (byte, index) => (index === at ? upTo(256) : byte)) }];
    return [{ bytes: reply }];
  };
}

describe('an unruly ASCII line', () => {
  it('credits no value to the wrong axis and makes no relative move twice in 100,000 exchanges', async () => {
    const { line, wire, chain } = rig(homed(xyStage()), homed(linearStage({ address: 2 })));
    const devices = await line.detect();
    await devices[0].send('set comm.checksum 1');
    const axes = devices.flatMap((device) => device.axes);
    const motors = chain.devices.flatMap((device) => device.axes);
    const random = seededRandom(2024);
    let exchanges = 0;
    wire.heard.on(() => exchanges++);
    wire.replyFault = unruly(random, (reply) => reply[2] === '1'.charCodeAt(0));

    const tally = { right: 0, moves: 0, failed: 0, wrong: [] };
    async function exercise(axis, motor) {
      for (let turn = 1; exchanges < 100_000; turn++) {
        const before = motor.position;
        const step = Math.floor(random() * 200) - 100;
        const moves = turn % 20 === 0;
        // Each read has a value of its own, so a stale reply cannot pass for it.
        if (!moves) motor.settings.get('knob.maxspeed').value = turn * 10 + axes.indexOf(axis);
        try {
          const value = moves
            ? Math.round((await axis.moveRelative(step * axis.microstep)) / axis.microstep)
            : await axis.getSetting('knob.maxspeed');
          if (value === (moves ? before + step : motor.setting('knob.maxspeed'))) tally.right++;
          else tally.wrong.push({ axis: axis.label, turn, value });
        } catch (error) {
          if (error.code === 'reply-timeout') tally.failed++;
          else tally.wrong.push(error);
        }
        if (moves) tally.moves++;
        if (moves && ![before, before + step].includes(motor.position))
          tally.wrong.push({ axis: axis.label, turn, step });
      }
    }
    await Promise.all(axes.map((axis, index) => exercise(axis, motors[index])));
    expect(tally.wrong.slice(0, 5)).toEqual([]);
    expect(tally.moves).toBeGreaterThan(3000);
    expect(tally.failed).toBeGreaterThan(50);
    expect(tally.failed).toBeLessThan(tally.right / 100);
  }, 180_000);

  it.each([
    ['without a line end', () => 'x'.repeat(4000)],
    [
      'a reply that never ends',
      (id) => `@01 0 ${id} OK IDLE -- 1\\\r\n${`#01 0 ${id} cont ${'9'.repeat(900)}\\\r\n`.repeat(5)}`,
    ],
    ['alerts', () => '!01 1 IDLE --\r\n'.repeat(100)],
  ])('times out under endless babble (%s), and works again afterwards', async (_, babble) => {
    const { line, transport, sim, clock, log } = rig(xyStage());
    sim.silent = true;
    let cancel;
    const talk = () => {
      transport.received.emit(bytes(babble(1)));
      cancel = clock.after(5, talk);
    };
    talk();
    await failsWith(line.send({ address: 1, text: 'get pos' }), 'reply-timeout');
    cancel();
    sim.silent = false;
    expect((await line.send({ address: 1, text: 'get deviceid' })).data).toBe('50998');
    expect(log.entries().every(({ raw }) => raw.length <= 400)).toBe(true);
  });

  it('ends a broadcast that is answered without end', async () => {
    const { line, wire, clock } = rig();
    let cancel;
    const talk = () => {
      wire.send(bytes('@01 0 01 OK IDLE -- 0\r\n'));
      cancel = clock.after(20, talk);
    };
    talk();
    expect(await line.broadcast('')).toHaveLength(200);
    cancel();
  });
});
