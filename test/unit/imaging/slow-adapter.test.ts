import { describe, expect, it } from 'vitest';
import { Bench } from '../../../main/bench/bench';
import { demoOptions } from '../../../main/bench/demo';
import { sleep } from '../../../main/clock';
import { DEMO_PROTOCOL } from '../../../main/scan/demo-protocol';
import { planScan } from '../../../main/scan/plan-scan';
import { startScan } from '../../../main/scan/start-scan';
import { coarseClock } from '../../../main/simulator/coarse-clock';
import { DemoWorld } from '../../../main/simulator/demo-bench';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { wireTimeMs } from '../../../main/simulator/wire';
import { AREA_WITH_FOCUS, LAB_LATENCY_MS, LAB_SCANS } from '../../support/lab-pc';
import { closeAfterTest } from '../../support/wires';
import { expectEveryFrameOnce, expectNothingArmed, microscope } from './support';

const SMALL_AREA = { ...AREA_WITH_FOCUS, areaMm: [8, 8], focus: undefined };

/** `loses` decides which commands never reach the devices. */
async function behindAdapter(overrides = {}) {
  const faults: { loses(text: string): boolean } = { loses: () => false };
  const sent: string[] = [];
  const rig = await microscope(overrides, async (wire) => {
    wire.latencyMs = LAB_LATENCY_MS;
    const host = wire.connect();
    const deliver = host.deliver;
    host.deliver = (bytes) => {
      const text = Buffer.from(bytes).toString();
      sent.push(text);
      if (!faults.loses(text)) deliver(bytes);
    };
    return host;
  });
  return { ...rig, faults, sent };
}

const nth = (count: number, pattern: RegExp) => (text: string) => pattern.test(text) && --count === 0;

describe('a Zaber chain behind a slow adapter', () => {
  it('shares round trips, yet never has a command while it still answers the last', async () => {
    const rig = await behindAdapter();
    const plan = await rig.plan(SMALL_AREA, { focusMap: true });
    let [repliedUntilMs, lastMs, crowded, shared] = [0, -Infinity, 0, 0];
    rig.wire.replyFault = (bytes) => {
      repliedUntilMs = rig.clock.nowMs() + wireTimeMs(bytes.length, 115200);
      return [{ bytes }];
    };
    rig.wire.heard.on(({ startMs }) => {
      if (startMs < repliedUntilMs && repliedUntilMs < rig.clock.nowMs()) crowded++;
      if (startMs - lastMs < LAB_LATENCY_MS / 2) shared++;
      lastMs = startMs;
    });
    await rig.run(plan);
    expectEveryFrameOnce(rig, plan);
    expectNothingArmed(rig);
    expect([crowded, shared > 50]).toEqual([0, true]);
  });

  it.each([1, 2, 7, 20, 41])('stores a block again whose action %d was lost', async (count) => {
    const rig = await behindAdapter();
    const plan = await rig.plan(SMALL_AREA, { focusMap: true });
    rig.faults.loses = nth(count, /stream 2 (line|wait|io|set )/);
    await rig.run(plan);
    expectEveryFrameOnce(rig, plan);
    expectNothingArmed(rig);
  });

  it.each([/action a/, /action b/, /when/])(
    'repeats a lost %s before the trigger is enabled',
    async (lost) => {
      const rig = await behindAdapter();
      const plan = await rig.plan(SMALL_AREA);
      rig.faults.loses = nth(1, lost);
      await rig.run(plan);
      expectEveryFrameOnce(rig, plan);
      const at = (pattern) => rig.sent.findLastIndex((text) => pattern.test(text));
      expect(rig.sent.filter((text) => lost.test(text))).toHaveLength(2);
      expect(at(lost)).toBeLessThan(at(/trigger \d enable/));
    },
  );

  it('feeds a stage that is too full to store', async () => {
    const rig = await behindAdapter({ stage: { bufferCapacity: 10 } });
    const plan = await rig.plan(SMALL_AREA);
    await rig.run(plan);
    expectEveryFrameOnce(rig, plan);
    expect(rig.notes).toEqual([expect.stringContaining('cannot store the scan')]);
  });

  it('never lets the repeat of a lost move undo a later command, or follow a stop', async () => {
    const { faults, roles, line, clock, x } = await behindAdapter();
    const { driver } = roles.x;
    faults.loses = nth(1, /move abs/);
    const first = driver.moveAbsolute(50).catch(() => undefined);
    await sleep(clock, 20);
    await line.send({ address: 1, axis: 1, text: 'move abs 20000000' });
    await first;
    expect(await driver.waitUntilIdle()).toBe(20);

    faults.loses = nth(1, /move abs/);
    const second = driver.moveAbsolute(50).catch((error) => error.code);
    await sleep(clock, 20);
    await driver.stop();
    await sleep(clock, 3000);
    expect([await second, x.physicalAt(clock.nowMs())]).toEqual(['move-interrupted', 20]);
  });
});

describe('a bench on a PC with slow adapters and coarse timers', () => {
  async function labBench(latencyMs = LAB_LATENCY_MS) {
    const world = new DemoWorld(new VirtualClock());
    for (const wire of Object.values(world.wires)) wire.latencyMs = latencyMs;
    const options = { ...demoOptions(world), simulated: false, clock: coarseClock(world.clock) };
    const bench = closeAfterTest(await Bench.open({ ...world.config, simulated: false }, options));
    await bench.axes.home(['x', 'y', 'focus']);
    return bench;
  }

  it('shows each round trip, and warns before a scan only where replies are late', async () => {
    const [slow, quick] = [await labBench(), await labBench(0)];
    for (const bench of [slow, quick]) {
      const stop = bench.io.startPolling();
      await sleep(bench.clock, 5000);
      stop();
    }
    expect(slow.line('daq').state.roundTrip.totalMs).toBeCloseTo(16, 0);
    for (const idle of ['stage', 'old stages'])
      expect(slow.line(idle).state.roundTrip?.totalMs, idle).toBeGreaterThan(15);
    expect(quick.line('daq').state.roundTrip.delayMs).toBeCloseTo(1, 0);
    expect((await planScan(slow, DEMO_PROTOCOL)).warnings).toEqual([
      expect.stringContaining('Replies come late on "daq" and "stage"'),
    ]);
    expect((await planScan(quick, DEMO_PROTOCOL)).warnings).toEqual([]);
  });

  it.each(LAB_SCANS)('foresees how long it takes: $name', async ({ protocol }) => {
    const bench = await labBench();
    const scan = await startScan(bench, protocol, { onFault: 'fail' });
    const startMs = bench.clock.nowMs();
    expect((await scan.done).fault).toBeUndefined();
    expect((1000 * scan.plan.durationS) / (bench.clock.nowMs() - startMs)).toBeCloseTo(1, 1);
  });
});
