import { describe, expect, it } from 'vitest';
import { sleep } from '../../../main/clock';
import { answering, demo, f, part, reached, read, RELAY, remember, repeat, set, VOLTS, wait } from './rig';

const sound = { step: 'check', channel: 'gauge 1', high: 10 };
const PASS = { status: 'completed', verdict: 'pass' };
const cannotPass = (why: RegExp) => ({ status: 'completed', message: expect.stringMatching(why) });

describe('a pause', () => {
  /** Pauses for 10 s after the step with this number. */
  async function pausing(steps, after: string) {
    const rig = await demo();
    const running = await rig.start(steps);
    const done = answering(running, ['A', 'B']);
    await reached(running, ({ number }) => number === after);
    running.pause();
    await reached(running, ({ phase }) => phase === 'paused');
    await sleep(rig.clock, 10_000);
    await running.resume();
    return { ...rig, outcome: await done };
  }
  const filled = { step: 'wait-until', channel: 'pressure', is: 'above', value: 60, timeoutS: 10 };

  it.each([
    ['after a wait', [set('valve', true), wait(2), sound], '2'],
    ['before a wait', [set('valve', true), wait(2), set('valve', false), sound], '1'],
    ['before a wait with a time limit', [set('valve', true), filled, set('valve', false), sound], '1'],
    [
      'between two values, after a long soak',
      [wait(250), remember('a', '[door]'), wait(2), remember('b', '[door]'), set('lamp', true), sound],
      '3',
    ],
  ])('%s keeps a run from passing', async (_, steps, after) => {
    const { outcome, rows } = await pausing(steps, after);
    expect(outcome).toEqual(cannotPass(/^The run cannot pass. A pause added 10 s to the \d+ s of step/));
    expect((await rows()).at(-1).note).toMatch(/A pause added/);
  });

  it.each([
    ['before the test', [read('door'), set('valve', true), wait(2), sound], '1'],
    ['after the last check', [set('valve', true), wait(2), sound, set('lamp', true)], '3'],
    ['between two tests', [wait(2), sound, set('valve', true), wait(2), sound], '2'],
    ['that is short beside the wait', [set('valve', true), wait(250), sound], '1'],
  ])('%s does no harm', async (_, steps, after) => {
    expect((await pausing(steps, after)).outcome).toEqual(PASS);
  });

  it('makes only its own part incomplete', async () => {
    const { store } = await pausing([repeat(2, part(set('valve', true), wait(2), sound))], '1.1.2');
    expect(store.parts(store.get(1)).map(({ verdict }) => verdict)).toEqual(['incomplete', 'pass']);
  });

  it('takes no laps from a repeat for a time', async () => {
    const cycle = [set('lamp', true), wait(1), set('lamp', false)];
    const { switched } = await pausing([{ step: 'repeat', seconds: 4.9, steps: cycle }], '1.3');
    expect(switched.filter((text) => text === 'lamp on')).toHaveLength(5);
  });
});

it('a PC that sleeps during a wait keeps the run from passing', async () => {
  const { start, clock } = await demo();
  const running = await start([set('valve', true), wait(5), sound]);
  await reached(running, ({ number }) => number === '2');
  await sleep(clock, 1000);
  const wallMs = clock.wallMs.bind(clock);
  clock.wallMs = () => wallMs() + 600_000;
  expect(await running.done).toEqual(cannotPass(/The PC's sleep added 10 min.* to the 5 s of step 2/));
});

describe('an output that the run has not set', () => {
  it('keeps it from passing when an alarm switches it', async () => {
    const { start, world, store } = await demo({
      'gauge 1': { alarm: { high: 5, set: { output: 'pump', value: true } } },
    });
    world.voltages.setSource(VOLTS['gauge 1'], () => 1);
    await sleep(world.clock, 2000);
    const running = await start([part(set('valve', true), wait(5), sound)]);
    const done = answering(running, ['A']);
    await reached(running, ({ number }) => number === '1.2');
    world.voltages.setSource(VOLTS['gauge 1'], () => 9);
    expect(await done).toEqual(cannotPass(/The alarm on "gauge 1" set "pump" on/));
    expect(store.parts(store.get(1))[0].verdict).toBe('incomplete');
  });

  it.each([
    ['pump', true, false, 'relays'],
    ['setpoint', 5, 0, 'analogOutput'],
  ])('is watched when the run owns it and finds it on: %s', async (name, on, off, module) => {
    const { bench, start, run, world } = await demo();
    const steps = [wait(5), sound, set(name, off)];
    await bench.io.setOutput(name, on);
    expect(await run(steps)).toEqual(PASS);
    await bench.io.setOutput(name, on);
    const running = await start(steps);
    await reached(running, ({ number }) => number === '1');
    world[module].powerCycle();
    expect(await running.done).toEqual({ status: 'failed', message: expect.stringContaining(`"${name}"`) });
  });
});

describe('a stage', () => {
  const place = [
    { step: 'home', axes: ['x'] },
    { step: 'move', axis: 'x', position: 20 },
  ];
  async function nudging(step) {
    const rig = await demo();
    const running = await rig.start([...place, step, wait(1), sound]);
    await reached(running, ({ number }) => number === '3');
    await rig.bench.axes.line('stage').sendText('/1 1 move rel 20000');
    if (running.state.wanted) await sleep(rig.clock, 2000).then(() => running.answer(''));
    return running.done;
  }

  it('that has left its place keeps the run from passing', async () => {
    expect(await nudging(wait(2))).toEqual(cannotPass(/"x" went from 20 mm to 2\d[.\d]* mm/));
  });

  it('may be adjusted while the operator is asked', async () => {
    expect(await nudging({ step: 'ask', message: 'Centre the part with the knob.' })).toEqual(PASS);
  });
});

it('"wait until" does not go on filling once its reading has jumped off the scale', async () => {
  const { run, world, store } = await demo();
  world.voltages.setSource(VOLTS.pressure, (atMs) => (world.relays.output(RELAY.valve, atMs) ? 50 : 0));
  const fill = { step: 'wait-until', channel: 'pressure', is: 'above', value: f('180'), timeoutS: 600 };
  expect(await run([set('valve', true), fill, set('valve', false)])).toEqual({
    status: 'failed',
    message: 'Step 2: "pressure" went off its scale before it was seen above 180 kPa.',
  });
  expect(store.get(1).durationS).toBeLessThan(3);
});

it('a serial number that comes again is pointed out', async () => {
  const { start, rows } = await demo();
  const running = await start([repeat(3, wait(0.1), part(sound))]);
  await answering(running, ['A', 'B', 'A']);
  expect(running.state.part).toMatchObject({
    verdict: 'pass',
    warning: 'A was tested before, as part 1: PASS.',
  });
  expect((await rows()).filter(({ note }) => note.includes('tested before'))).toMatchObject([{ part: '3' }]);
});
