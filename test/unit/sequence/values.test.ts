import { describe, expect, it } from 'vitest';
import { sleep } from '../../../main/clock';
import { readSequenceFile } from '../../../main/sequence/sequence-file';
import { startOnTwin } from '../../../main/sequence/twin-run';
import { hasReference, referencePath } from '../../support/reference';
import {
  answering,
  demo,
  f,
  part,
  reached,
  read,
  RELAY,
  remember,
  repeat,
  sequenceOf,
  set,
  VOLTS,
  wait,
} from './rig';

const ask = (name, rest = {}) => ({ step: 'ask', message: `The ${name}?`, for: 'number', name, ...rest });
const column = (rows, heading) => rows.map((row) => row[heading]).filter((cell) => cell !== '');

describe('filling to 20 kPa above the start', () => {
  async function fill(path: string) {
    const { run, world, rows, switched } = await demo();
    let openedMs = Infinity;
    world.relays.outputChanged.on(({ atMs }) => (openedMs = Math.min(openedMs, atMs)));
    world.voltages.setSource(VOLTS.pressure, (atMs) => 1.75 + Math.max(0, atMs - openedMs) / 10_000);
    expect(await run(await readSequenceFile(path))).toEqual({ status: 'completed' });
    const found = await rows();
    expect(column(found, 'start (kPa)').map(Number)).toEqual([expect.closeTo(35, 1)]);
    const start = Number(found[0]['start (kPa)']);
    const pressures = column(found, 'pressure (kPa)').map(Number);
    expect(pressures.findIndex((kPa) => kPa > start + 20)).toBe(pressures.length - 1);
    expect(switched).toEqual(['valve on', 'valve off']);
  }

  it('as the template has it', () => fill('examples/fill.json'));
  it.skipIf(!hasReference)('as the reference example has it', () =>
    fill(referencePath('examples/sequence_relative.json')),
  );
});

describe('a formula', () => {
  it('can stand for any number', async () => {
    const { start, rows, store } = await demo();
    const running = await start(
      [
        ask('n'),
        { step: 'move', axis: 'x', position: f('[n] * 2') },
        repeat(f('[n]'), { step: 'move', axis: 'x', position: f('[n] / 2'), relative: true }),
        remember('end', '[x]'),
        {
          step: 'sweep',
          output: 'setpoint',
          from: f('[n]'),
          to: f('[n]^2'),
          points: f('[n] + 1'),
          steps: [read('gauge 2')],
        },
        set('setpoint', f('[setpoint] - 1')),
        { step: 'if', channel: 'gauge 2', is: 'above', value: f('[n] + 0.9'), then: [wait(f('[n] * 100'))] },
        { step: 'check', channel: 'gauge 2', low: f('[setpoint] / 2 - 0.01'), high: f('[n] + 1.01') },
      ],
      { home: true },
    );
    expect(await answering(running, ['3,0'])).toEqual({ status: 'completed', verdict: 'pass' });
    const found = await rows();
    expect(Number(column(found, 'end')[0])).toBeCloseTo(10.5, 3);
    expect(column(found, 'setpoint (V)').slice(-6)).toEqual(['3', '5', '7', '9', '8', '8']);
    expect(store.get(1).durationS).toBeGreaterThan(300);
  });

  it('can use a computed channel', async () => {
    const { run, world, rows } = await demo(
      {},
      { computed: [{ name: 'twice', formula: '2 * [gauge 1]', unit: 'V' }] },
    );
    world.voltages.setSource(VOLTS['gauge 1'], () => 2);
    const outcome = await run([
      remember('a', '[twice] + 1'),
      { step: 'check', channel: 'twice', high: f('[a] - 1') },
    ]);
    expect(outcome.verdict).toBe('pass');
    expect((await rows())[0]).toMatchObject({ 'twice (V)': '4', a: '5' });
  });

  it('can use it on the twin too', async () => {
    const { bench, store, world } = await demo(
      {},
      {
        computed: [{ name: 'twice', formula: '2 * [gauge 1]', unit: 'V', alarm: { low: 19, stopAll: true } }],
      },
    );
    world.voltages.setSource(VOLTS['gauge 1'], () => 9.9);
    await sleep(bench.clock, 4000);
    const steps = [wait(2), { step: 'check', value: f('[twice] - 2 * [gauge 1]'), low: -0.01, high: 0.01 }];
    const running = await startOnTwin(bench, store, sequenceOf(steps));
    expect(await running.done).toEqual({ status: 'completed', verdict: 'pass' });
  });

  it.each([
    [set('setpoint', f('[n]')), /^Step 3: .*0 to 10 V, so it cannot give 60 V/],
    [{ step: 'sweep', output: 'setpoint', from: 1, to: f('[n]'), points: 60, steps: [] }, /0 to 10 V/],
    [{ step: 'move', axis: 'x', position: f('[n]') }, /"x" cannot go to 60 mm/],
    [{ step: 'move', axis: 'x', position: f('[n]'), relative: true }, /"x" cannot go to 60 mm/],
    [{ step: 'sweep', axis: 'x', from: 1, to: f('[n]'), points: 60, steps: [] }, /"x" cannot go to 60 mm/],
    [wait(f('-[n]')), /must be from 0 to .* gives -60/],
    [repeat(f('[n] / 7'), set('pump', true)), /must be a whole number/],
    [set('setpoint', f('1 / ([n] - 60)')), /has no value: division by zero/],
    [set('setpoint', f('[temperature] / 10')), /has no value: "temperature" is missing/],
  ])('is held to the limits before anything is set or moved: %j', async (step, message) => {
    const { start, world, switched, clock } = await demo({ x: { limitsMm: [0, 50] } });
    world.thermocouples.setSource(0, () => NaN);
    const running = await start([{ step: 'home', axes: ['x'] }, ask('n'), step]);
    await reached(running, ({ wanted }) => wanted);
    const before = world.ascii.x.physicalAt(clock.nowMs());
    world.analogOutput.outputChanged.on(({ value }) => switched.push(`setpoint ${value}`));
    running.answer('60');
    expect(await running.done).toEqual({ status: 'failed', message: expect.stringMatching(message) });
    expect([switched, world.ascii.x.physicalAt(clock.nowMs())]).toEqual([[], before]);
  });

  it('fails a check when it has no value, also as a limit', async () => {
    const { run, world } = await demo();
    world.thermocouples.setSource(0, () => NaN);
    for (const fields of [
      { value: f('0 * [temperature]'), high: 1 },
      { channel: 'pressure', high: f('[temperature]') },
    ])
      expect((await run([{ step: 'check', ...fields }])).verdict).toBe('fail');
  });
});

it('Ask takes only an answer that will do, once, and keeps it as a column', async () => {
  const { start, rows } = await demo();
  const running = await start([
    ask('mass', { unit: 'g', low: 1, high: 2000 }),
    ask('lot', { for: 'text' }),
    read('door'),
  ]);
  await reached(running, ({ wanted }) => wanted);
  expect(() => running.answer('heavy')).toThrow('Enter a number.');
  expect(() => running.answer('2001')).toThrow('It must be 1 to 2000 g.');
  expect(() => running.answer('1,000')).toThrow(/1000/);
  const { id } = running.state.wanted;
  running.answer(' 12,5 ', id);
  await reached(running, ({ wanted }) => wanted?.kind === 'text');
  running.answer('12,5', id);
  expect(() => running.answer(' ')).toThrow('Type an answer.');
  running.answer('Los 7ä');
  await running.done;
  expect(await rows()).toMatchObject([{ 'mass (g)': '12.5', lot: '' }, { lot: 'Los 7ä' }]);
});

it('a sweep says what to plot against what', async () => {
  const { run, store } = await demo();
  await run(await readSequenceFile('examples/sweep.json'));
  await run([read('gauge 2'), set('setpoint', 1)]);
  expect([store.get(1).xy, store.get(2).xy]).toEqual([{ x: 'setpoint', y: ['gauge 2'] }, undefined]);
});

describe('parts', () => {
  const level = (rest = {}) => ({
    step: 'check',
    name: 'level',
    channel: 'gauge 1',
    low: 1,
    high: 3,
    ...rest,
  });
  const summary = (store) =>
    store
      .parts(store.get(1))
      .map(({ serial, verdict, checks }) => [serial, verdict, ...checks.map(({ value }) => value)]);

  async function testing(steps, volts: Record<string, number>) {
    const rig = await demo();
    const running = await rig.start(steps);
    rig.world.voltages.setSource(VOLTS['gauge 1'], () => volts[running.state.part?.serial] ?? 0);
    return { ...rig, running, done: answering(running, Object.keys(volts)) };
  }

  it('of the template all pass on the demo bench', async () => {
    const { running, done } = await testing(await readSequenceFile('examples/five-parts.json'), {
      A: 0,
      B: 0,
      C: 0,
      D: 0,
      E: 0,
    });
    expect(await done).toEqual({ status: 'completed', verdict: 'pass' });
    expect(running.state.verdicts).toEqual({ pass: 5, fail: 0, incomplete: 0 });
  });

  it('each have their own verdict, until there are no more, and one that fails ends with its valve shut', async () => {
    const steps = [
      {
        step: 'repeat',
        forever: true,
        steps: [
          part(
            set('valve', true),
            level({ onFail: 'next-part' }),
            set('valve', false),
            set('pump', true),
            set('pump', false),
          ),
        ],
      },
      set('lamp', true),
    ];
    const { done, store, switched } = await testing(steps, { A: 2, B: 4, C: 3 });
    expect(await done).toEqual({ status: 'completed', verdict: 'fail' });
    expect(summary(store)).toEqual([
      ['A', 'pass', 2],
      ['B', 'fail', 4],
      ['C', 'pass', 3],
    ]);
    const whole = ['valve on', 'valve off', 'pump on', 'pump off'];
    expect(switched).toEqual([...whole, 'valve on', 'valve off', ...whole, 'lamp on', 'lamp off']);
  });

  it('fail on a wait that never ends', async () => {
    const until = {
      step: 'wait-until',
      channel: 'gauge 1',
      is: 'above',
      value: 1,
      timeoutS: 2,
      onTimeout: 'next-part',
    };
    const { done, store, world } = await testing([repeat(2, part(set('valve', true), until, level()))], {
      A: 0.5,
      B: 2,
    });
    expect((await done).verdict).toBe('fail');
    expect(summary(store)).toEqual([
      ['A', 'fail', 0.5],
      ['B', 'pass', 2],
    ]);
    expect(world.relays.output(RELAY.valve)).toBe(false);
  });

  it('keep a failure when a later check of the same name passes', async () => {
    const { done, store } = await testing([part(level(), level({ high: 5 }))], { A: 4 });
    await done;
    expect(store.parts(store.get(1))).toMatchObject([
      { verdict: 'fail', checks: [{ high: 3, passed: false }] },
    ]);
  });

  it('do not pass when cut short, or without a check, and neither does a run without any', async () => {
    const cut = await testing([repeat(2, part(level(), wait(5), level()))], { A: 2, B: 2 });
    await reached(cut.running, ({ number, part }) => number === '1.1.2' && part.serial === 'B');
    expect((await cut.running.abort()).verdict).toBeUndefined();
    expect(summary(cut.store)).toEqual([
      ['A', 'pass', 2],
      ['B', 'incomplete', 2],
    ]);
    const never = { step: 'if', channel: 'gauge 1', is: 'above', value: 9, then: [level()] };
    const unchecked = await testing([part(never)], { A: 2 });
    expect(await unchecked.done).toEqual({
      status: 'completed',
      message: 'The run cannot pass. Part A is incomplete. No check was made.',
    });
    const none = await testing([{ step: 'repeat', forever: true, steps: [part(level())] }], {});
    expect(await none.done).toEqual({
      status: 'completed',
      message: 'The run cannot pass. No part was tested.',
    });
  });
});
