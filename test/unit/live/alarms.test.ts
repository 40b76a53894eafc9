import { describe, expect, it } from 'vitest';
import { Bench } from '../../../main/bench/bench';
import { demoOptions } from '../../../main/bench/demo';
import { Monitor } from '../../../main/bench/monitor';
import { sleep } from '../../../main/clock';
import { DemoWorld } from '../../../main/simulator/demo-bench';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import type { AlarmConfig } from '../../../shared/bench/io-config';
import type { BenchEvent } from '../../../shared/bench/state';
import { closeAfterTest } from '../../support/wires';

const VALVE = 3;
const PUMP = 1;
const CLOSE_VALVE = { output: 'valve', value: false };

/** The demo bench with an alarm on "gauge 1", whose voltage the test sets. */
async function benchWith(alarm: AlarmConfig | undefined) {
  const clock = new VirtualClock();
  const world = new DemoWorld(clock);
  let volts = 3;
  world.voltages.setSource(3, () => volts);
  const configWith = (next: AlarmConfig | undefined) => ({
    ...world.config,
    inputs: world.config.inputs.map((input) => ({
      ...input,
      alarm: input.name === 'gauge 1' ? next : undefined,
    })),
  });
  const bench = closeAfterTest(await Bench.open(configWith(alarm), demoOptions(world)));
  const events: BenchEvent[] = [];
  bench.events.on((event) => events.push(event));
  const wait = (ms = 1500) => sleep(clock, ms);
  return {
    bench,
    world,
    wait,
    change: (next?: AlarmConfig) => bench.reconfigure(configWith(next)),
    said: (...kinds: string[]) => events.filter(({ kind }) => kinds.includes(kind)).map(({ text }) => text),
    causes: () => bench.alarms.active().map(({ cause }) => cause),
    async gauge(next: number) {
      volts = next;
      await wait();
    },
  };
}

describe('alarms', () => {
  it('trips once past a limit, and clears only beyond the hysteresis', async () => {
    const { gauge, causes, said } = await benchWith({ low: 1, high: 5, hysteresis: 0.5 });
    const seen = [];
    for (const volts of [5, 5.1, 4.9, 5.1, 4.6, 4.4, 0.9, 1.4, 1.6]) {
      await gauge(volts);
      seen.push(causes().join());
    }
    expect(seen).toEqual(['', 'high', 'high', 'high', 'high', '', 'low', 'low', '']);
    expect(said('alarm', 'alarm-cleared')).toEqual([
      '"gauge 1" is 5.1 V, above its limit of 5 V.',
      '"gauge 1" is 4.4 V, no longer too high.',
      '"gauge 1" is 0.9 V, below its limit of 1 V.',
      '"gauge 1" is 1.6 V, no longer too low.',
    ]);
  });

  it('closes a valve that a sequence owns, holds it shut, and does not reopen it', async () => {
    const { bench, world, gauge, wait } = await benchWith({ high: 5, set: CLOSE_VALVE });
    const activity = bench.activities.begin({ kind: 'sequence', label: 'a sequence', outputs: ['valve'] });
    await bench.io.setOutput('valve', true, { activity });
    await gauge(6);
    expect(world.relays.output(VALVE)).toBe(false);
    await expect(bench.io.setOutput('valve', true, { activity })).rejects.toThrow(/alarm on "gauge 1"/);
    await wait(200);
    expect(world.relays.output(VALVE)).toBe(false);
    await gauge(3);
    expect(world.relays.output(VALVE)).toBe(false);
    await bench.io.setOutput('valve', true, { activity });
    await wait();
    expect(world.relays.output(VALVE)).toBe(true);
    activity.end();
  });

  it('trips when a reading jumps off the scale', async () => {
    const { gauge, causes } = await benchWith({ low: -5, high: 5 });
    await gauge(50);
    expect(causes()).toEqual(['high']);
    await gauge(-50);
    expect(causes()).toEqual(['low']);
  });

  it('trips when the sensor goes silent, each time that it does', async () => {
    const { bench, world, wait, causes } = await benchWith({ silentS: 3, set: CLOSE_VALVE });
    for (let round = 0; round < 2; round++) {
      await bench.io.setOutput('valve', true);
      await wait(4000);
      world.voltages.powerOff();
      await wait(2500);
      expect([causes(), world.relays.output(VALVE)]).toEqual([[], true]);
      await wait(1500);
      expect([causes(), world.relays.output(VALVE)]).toEqual([['silent'], false]);
      world.voltages.powerOn();
      await wait(12_000);
      expect(causes()).toEqual([]);
    }
  });

  it('keeps trying an output that cannot be reached, and says so once', async () => {
    const { world, gauge, wait, said } = await benchWith({ high: 5, set: { output: 'pump', value: true } });
    world.relays.powerOff();
    await gauge(6);
    await wait(5000);
    expect(said('alarm').filter((text) => text.includes('could not set "pump"'))).toHaveLength(1);
    world.relays.powerOn();
    await wait(12_000);
    expect(world.relays.output(PUMP)).toBe(true);
  });

  it('stops all, and then sets its own output', async () => {
    const { bench, world, gauge, said } = await benchWith({
      high: 5,
      stopAll: true,
      set: { output: 'pump', value: true },
    });
    await bench.io.setOutput('valve', true);
    const activity = bench.activities.begin({ kind: 'scan', label: 'a scan' });
    activity.signal.addEventListener('abort', activity.end);
    await gauge(6);
    expect(activity.signal.aborted).toBe(true);
    expect([world.relays.output(VALVE), world.relays.output(PUMP)]).toEqual([false, true]);
    expect(said('stop-all')).toEqual(['Stopped by an alarm: "gauge 1" is 6 V, above its limit of 5 V.']);
  });

  it('yields to Stop all', async () => {
    const { bench, world, gauge, wait } = await benchWith({ high: 5, set: { output: 'pump', value: true } });
    await gauge(6);
    expect(world.relays.output(PUMP)).toBe(true);
    await bench.stopAll();
    await wait();
    expect(world.relays.output(PUMP)).toBe(false);
  });

  it('follows limits that are set, changed and removed while the bench is open', async () => {
    const { change, wait, causes } = await benchWith(undefined);
    const seen = [];
    for (const alarm of [{ high: 2 }, { high: 4 }, { low: 4 }, undefined]) {
      await change(alarm);
      await wait();
      seen.push(causes().join());
    }
    expect(seen).toEqual(['high', '', 'low', '']);
  });
});

describe('the monitor', () => {
  it('shows a dead module as missing, with the reason and a gap, never as its last value', async () => {
    const { bench, world, wait } = await benchWith(undefined);
    const monitor = new Monitor(bench);
    const gauge = () => monitor.state().inputs.find(({ name }) => name === 'gauge 1');
    await wait();
    expect(gauge()).toMatchObject({ value: 3, unit: 'V' });
    world.voltages.powerOff();
    await wait(3000);
    expect(gauge()).toMatchObject({ value: null, reason: expect.stringMatching(/\w+/) });
    expect(monitor.view(10_000, 500).points.get('gauge 1').values.at(-1)).toBeNaN();
    monitor.close();
  });
});
