import { describe, expect, it } from 'vitest';
import { sleep } from '../../../main/clock';
import { DEMO_PROTOCOL } from '../../../main/scan/demo-protocol';
import { equipmentOf } from '../../../main/sequence/check-sequence';
import { withUnits } from '../../../shared/sequence/units';
import {
  answering,
  demo,
  f,
  part,
  reached,
  RELAY,
  remember,
  repeat,
  sequenceOf,
  set,
  VOLTS,
  wait,
} from './rig';

const noLeak = { step: 'check', channel: 'gauge 1', high: 10 };
const LEAK_TEST = [set('valve', true), wait(5), noLeak, set('valve', false)];
const fillTo = (value) => ({ step: 'wait-until', channel: 'pressure', is: 'above', value, timeoutS: 30 });
const HOLDS_VALVE_SHUT = { 'gauge 1': { alarm: { high: 5, set: { output: 'valve', value: false } } } };

describe('a run vouches for its outputs', () => {
  const DROPS = {
    'its module restarts': ({ relays }) => relays.powerCycle(),
    'its module restarts with the valve on at power-on': ({ relays }) => {
      relays.powerOnValues[RELAY.valve] = true;
      relays.powerCycle();
    },
    'its watchdog trips': ({ relays }) => relays.watchdog.set(true, 1),
    'its module loses power': ({ relays }) => relays.powerOff(),
  };

  it('and passes when they hold', async () => {
    expect(await (await demo()).run(LEAK_TEST)).toEqual({ status: 'completed', verdict: 'pass' });
  });

  it.each(Object.keys(DROPS))('and fails, naming the valve, when %s', async (name) => {
    const { start, world, clock } = await demo();
    const running = await start(LEAK_TEST);
    await reached(running, ({ number }) => number === '2');
    await sleep(clock, 1000);
    DROPS[name](world);
    await reached(running, ({ phase }) => phase === 'ending');
    if (!world.relays.powered) world.relays.powerOn();
    expect(await running.done).toEqual({
      status: 'failed',
      message: expect.stringMatching(/^Step [23]: .*"valve"/),
    });
    expect(world.relays.output(RELAY.valve)).toBe(false);
  });

  it('and passes around a scan that switches its own lamp', async () => {
    const { run, switched } = await demo();
    const scan = {
      step: 'scan',
      protocol: { ...DEMO_PROTOCOL, wells: ['A1', 'A2'], lamp: { output: 'lamp' } },
    };
    const outcome = await run([set('valve', true), scan, wait(1), noLeak], { home: true });
    expect(outcome).toEqual({ status: 'completed', verdict: 'pass' });
    expect(switched).toEqual(['valve on', 'lamp on', 'lamp off', 'lamp on', 'lamp off', 'valve off']);
  });

  it('and fails when an analog output falls back', async () => {
    const { start, world } = await demo();
    const running = await start([set('setpoint', 7.5), wait(5), noLeak]);
    await reached(running, ({ number }) => number === '2');
    world.analogOutput.powerCycle();
    expect(await running.done).toEqual({ status: 'failed', message: expect.stringMatching(/"setpoint"/) });
  });

  it('at whatever moment the module restarts: no part passes whose valve dropped', async () => {
    const { start, world, clock, store } = await demo();
    const steps = [
      part(set('valve', true), wait(0.05), { step: 'check', channel: 'door', high: 1 }, set('valve', false)),
    ];
    let drops = 0;
    for (let afterMs = 0; afterMs < 120; afterMs += 3.5) {
      const running = await start(steps);
      let dropped = false;
      const cancel = clock.after(afterMs, () => {
        dropped = world.relays.output(RELAY.valve) && running.state.number !== '1.4';
        world.relays.powerCycle();
      });
      const { verdict } = await answering(running, ['A']);
      cancel();
      if (dropped) {
        drops++;
        const verdicts = [verdict, store.parts(store.get(running.run.id))[0].verdict];
        expect(verdicts, `after ${afterMs} ms`).toEqual([undefined, 'incomplete']);
      }
      await sleep(clock, 1500);
    }
    expect(drops).toBeGreaterThan(12);
  });
});

describe('an interlock', () => {
  it('refuses a step, which names the alarm, and the valve never opens', async () => {
    const { run, world, switched } = await demo(HOLDS_VALVE_SHUT);
    world.voltages.setSource(VOLTS['gauge 1'], () => 9);
    const outcome = await run([wait(2), ...LEAK_TEST]);
    expect(outcome).toEqual({
      status: 'failed',
      message: expect.stringMatching(/^Step 2: .*"valve".*"gauge 1"/),
    });
    expect(switched).toEqual([]);
  });

  it('that takes an output from a run fails it, also with "Read faster"', async () => {
    const { start, world, switched } = await demo(HOLDS_VALVE_SHUT);
    world.voltages.setSource(VOLTS['gauge 1'], () => 1);
    const steps = [wait(2), set('valve', true), wait(5), { step: 'check', channel: 'pressure', low: 0 }];
    const running = await start({ ...sequenceOf(steps), narrowChannels: true });
    await reached(running, ({ number }) => number === '3');
    world.voltages.setSource(VOLTS['gauge 1'], () => 9);
    expect(await running.done).toEqual({
      status: 'failed',
      message: expect.stringMatching(/"valve" went off.*"gauge 1"/),
    });
    expect(switched).toEqual(['valve on', 'valve off']);
  });

  it('keeps a pause from ending with the valve open again', async () => {
    const { start, world, clock, switched } = await demo(HOLDS_VALVE_SHUT);
    world.voltages.setSource(VOLTS['gauge 1'], () => 1);
    const running = await start([wait(2), set('pump', true), set('valve', true), wait(1), noLeak]);
    await reached(running, ({ number }) => number === '4');
    running.pause();
    await reached(running, ({ phase }) => phase === 'paused');
    await running.makeSafe();
    world.voltages.setSource(VOLTS['gauge 1'], () => 9);
    await sleep(clock, 3000);
    await expect(running.resume()).rejects.toThrow(/"gauge 1"/);
    expect(running.state).toMatchObject({ phase: 'paused', live: [] });
    expect(switched.filter((text) => text === 'valve on')).toHaveLength(1);
    await running.abort();
  });
});

describe('a pause', () => {
  it('in "wait until" goes on reading, and holds only once the valve is shut', async () => {
    const { start, world, clock, rows } = await demo();
    const steps = [set('valve', true), fillTo(60), set('valve', false), noLeak];
    const running = await start({ ...sequenceOf(steps), narrowChannels: true });
    await reached(running, ({ number }) => number === '2');
    running.pause();
    expect(running.state).toMatchObject({ phase: 'pausing', live: [{ name: 'valve', value: true }] });
    await reached(running, ({ phase }) => phase === 'paused');
    expect([running.state.number, running.state.live, world.relays.output(RELAY.valve)]).toEqual([
      '4',
      [],
      false,
    ]);
    await sleep(clock, 10_000);
    await running.resume();
    expect(await running.done).toEqual({ status: 'completed', verdict: 'pass' });
    const found = await rows();
    expect(Math.max(...found.map((row) => Number(row['pressure (kPa)'])))).toBeLessThan(70);
    const paused = found.filter(({ note }) => note.startsWith('Paused'));
    expect(paused.length).toBeGreaterThan(15);
    expect(Number(paused.at(-1)['pressure (kPa)'])).toBeLessThan(5);
  });

  it('names what is live, sets the safe states in reverse and back again, and the run then cannot pass', async () => {
    const { start, world, switched } = await demo();
    const running = await start([set('valve', true), set('setpoint', 5), set('pump', true), wait(1), noLeak]);
    await reached(running, ({ number }) => number === '4');
    running.pause();
    await reached(running, ({ phase }) => phase === 'paused');
    expect(running.state.live.map(({ name, value }) => `${name} ${value}`)).toEqual([
      'valve true',
      'setpoint 5',
      'pump true',
    ]);
    await Promise.all([running.makeSafe(), running.makeSafe()]);
    expect([running.state.live, world.analogOutput.output(0)]).toEqual([[], 0]);
    await Promise.all([running.resume(), running.resume()]);
    expect(world.analogOutput.output(0)).toBe(5);
    expect(switched).toEqual(['valve on', 'pump on', 'pump off', 'valve off', 'valve on', 'pump on']);
    expect(await running.done).toEqual({
      status: 'completed',
      message: expect.stringMatching(/^The run cannot pass. The safe states were set during a pause/),
    });
  });

  it('goes on naming an open valve whose module is silent', async () => {
    const { start, world, bench, clock } = await demo();
    const running = await start(LEAK_TEST);
    await reached(running, ({ number }) => number === '2');
    running.pause();
    world.wires.rs485.unplug();
    await sleep(clock, 1000);
    expect(bench.io.outputs()[0]).toMatchObject({ name: 'valve', value: null });
    expect(running.state.live).toEqual([{ name: 'valve', value: true }]);
    await running.abort();
  });

  it('ends in a failure when the valve drops meanwhile', async () => {
    const { start, world } = await demo();
    const running = await start(LEAK_TEST);
    await reached(running, ({ number }) => number === '2');
    running.pause();
    await reached(running, ({ phase }) => phase === 'paused');
    world.relays.powerCycle();
    expect(await running.done).toEqual({ status: 'failed', message: expect.stringMatching(/"valve"/) });
  });
});

describe('relative moves add up', () => {
  it.each([
    ['x', 10, 1],
    ['x', 100, 0.1],
    ['x', 40, 0.00025],
    ['slider', 10, 1],
    ['slider', 40, 0.00025],
  ])('%s, %d times by %d mm, within a soft limit of 10 mm', async (axis, times, position) => {
    const { run, bench } = await demo({ [axis]: { limitsMm: [0, 10] } });
    const steps = [
      { step: 'home', axes: [axis] },
      repeat(times, { step: 'move', axis, position, relative: true }),
    ];
    expect(await run(steps)).toEqual({ status: 'completed' });
    const { microstep } = await bench.axes.get(axis).describe();
    expect(Math.abs((await bench.axes.get(axis).position()) - times * position)).toBeLessThanOrEqual(
      microstep,
    );
  });
});

describe('a step that was written in kPa', () => {
  it.each([
    [fillTo(120)],
    [{ step: 'if', channel: 'pressure', is: 'above', value: 120, then: [wait(1)] }],
    [{ step: 'check', channel: 'pressure', high: 120 }],
    [{ step: 'check', value: f('[pressure] / 2'), high: 120 }],
    [remember('start', '[pressure]')],
    [set('setpoint', f('[pressure] / 20'))],
    [wait(f('[pressure]'))],
  ])('keeps the run from starting once the scaling is gone: %j', async (step) => {
    const { start, bench, switched, store } = await demo();
    const steps = withUnits([set('valve', true), step], await equipmentOf(bench, []));
    const inputs = bench.config.inputs.map((input) => ({ ...input, scale: undefined }));
    await bench.reconfigure({ ...bench.config, inputs });
    expect(withUnits(steps, await equipmentOf(bench, []))).toBe(steps);
    await expect(start(steps)).rejects.toThrow(
      /Step 2: This step was written in kPa, but ".*pressure.?" is now in V/,
    );
    expect([switched, store.list()]).toEqual([[], []]);
  });
});
