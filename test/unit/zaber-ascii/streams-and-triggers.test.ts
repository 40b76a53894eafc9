import { describe, expect, it } from 'vitest';
import { sleep } from '../../../main/clock';
import { xyStage } from '../../../main/simulator/zaber-ascii/models';
import { pulseOutputText, setOutputText } from '../../../main/instruments/zaber/ascii/io';
import { AsciiStream, streamAction } from '../../../main/instruments/zaber/ascii/stream';
import {
  AsciiTrigger,
  firingsLeft,
  triggerAction,
  triggerCondition,
} from '../../../main/instruments/zaber/ascii/trigger';
import recording from '../../peers/streams-and-triggers.json';
import { homed, rig } from './support';

async function stage(overrides = {}) {
  const parts = rig(homed(xyStage(overrides)));
  const device = await parts.line.device(1);
  const stream = new AsciiStream(device.channel, 1);
  const offer = async (...actions) => {
    const taken = [];
    for (const action of actions) taken.push(await stream.offer(action));
    return taken;
  };
  return { ...parts, device, stream, offer, x: parts.sim.axes[0] };
}

describe('streams and triggers', () => {
  it("are worded as the vendor's library words them", async () => {
    const { device, sim, stream, offer } = await stage();
    const trigger = new AsciiTrigger(device.channel, 6);
    sim.heard.length = 0;
    await stream.beginStoring(7, 2);
    await offer(streamAction.lineBy([500, -200]), setOutputText(1, true), pulseOutputText(1, 0.5));
    await stream.goLive([2, 1]);
    await offer(
      streamAction.speed(1638400),
      streamAction.acceleration(1000),
      streamAction.lineTo([3000, 4000]),
    );
    await offer(streamAction.wait(5), streamAction.waitForInput(1, false), streamAction.call(7));
    await stream.isLive();
    await device.io.pulseDigitalOutput(2, 12.5);
    await trigger.when(triggerCondition.everyDistance(1, 100));
    await trigger.when(triggerCondition.position(1, '>', 100));
    await trigger.when(triggerCondition.level('do', 1, true));
    await trigger.setAction('a', triggerAction.toggleOutput(1));
    await trigger.setAction('b', undefined);
    await trigger.enable(5);
    await firingsLeft(device.channel);
    await trigger.disable();
    expect(sim.heard).toHaveLength(24);
    expect(Object.values(recording)).toEqual(expect.arrayContaining(sim.heard));
  });

  it('blend lines that run straight on, and stop at a corner', async () => {
    const { device, stream, offer, x, sim, chain, clock } = await stage();
    const speeds = [];
    sim.io.changed.on(() => speeds.push(Math.round(x.carriage.velocityAt(chain.time.nowMs - 1e-6))));
    await stream.goLive([1, 2]);
    await offer(
      'fifo cork',
      'set maxspeed 163840000',
      'line rel 5000000 0',
      'io set do 1 1',
      'line rel 5000000 0',
    );
    await offer('io set do 1 0', 'line rel 0 5000000', 'fifo uncork');
    await sleep(clock, 500);
    expect(speeds).toEqual([100, 0]);
    expect((await device.send('get pos')).data).toBe('57300000 36900000');
  });

  it('say AGAIN when the queue is full, and go on after a disable but not after a stop', async () => {
    const { device, stream, offer, x, clock } = await stage({ queueDepth: 2 });
    await stream.goLive([1]);
    expect(await offer('wait 100', 'line rel 1000000', 'line rel 1000000')).toEqual([true, true, false]);
    await stream.disable();
    await sleep(clock, 500);
    expect(x.physicalAt()).toBeCloseTo(48.3, 9);
    await stream.goLive([1]);
    await offer('wait 100', 'line rel 1000000');
    await device.axis(1).stop();
    await sleep(clock, 500);
    expect([await stream.isLive(), +x.physicalAt().toFixed(6)]).toEqual([false, 48.3]);
  });
});
