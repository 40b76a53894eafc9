import { DatabaseSync } from '@photostructure/sqlite';
import { describe, expect, it } from 'vitest';
import { sleep } from '../../../main/clock';
import { DEMO_PROTOCOL } from '../../../main/scan/demo-protocol';
import { readSequenceFile } from '../../../main/sequence/sequence-file';
import { demo, reached, read, RELAY, set, wait } from './rig';

describe('the templates', () => {
  it('threshold switches the relay that each recorded reading calls for', async () => {
    const { start, world, rows } = await demo();
    const running = await start(await readSequenceFile('examples/threshold.json'));
    const before: boolean[][] = [];
    running.run.rowAdded.on(() =>
      before.push([world.relays.output(RELAY.pump), world.relays.output(RELAY.lamp)]),
    );
    expect(await running.done).toEqual({ status: 'completed' });
    const above = (await rows()).map((row) => Number(row['gauge 1 (V)']) > 5);
    expect(above).toHaveLength(20);
    expect(new Set(above).size).toBe(2);
    expect(before.slice(1)).toEqual(above.slice(0, -1).map((high) => [high, !high]));
    expect([world.relays.output(RELAY.pump), world.relays.output(RELAY.lamp)]).toEqual([false, false]);
  });

  it('valve cycle reads each gauge into its own row, and closes the valve when aborted with it open', async () => {
    const { start, switched, rows } = await demo();
    const running = await start(await readSequenceFile('examples/valve-cycle.json'));
    await reached(running, ({ number, laps }) => number === '1.3' && laps[0].lap === 2);
    expect((await running.abort()).status).toBe('aborted');
    expect(switched).toEqual(['valve on', 'valve off', 'valve on', 'valve off']);
    expect((await rows()).map((row) => [row['gauge 1 (V)'] !== '', row['gauge 2 (V)'] !== ''])).toEqual([
      [true, false],
      [false, true],
      [true, false],
    ]);
  });
});

describe('readings', () => {
  it('after each change of an output are fresh, and come with its value', async () => {
    const { run, rows } = await demo();
    await run([{ step: 'sweep', output: 'setpoint', from: 10, to: 0, points: 6, steps: [read('gauge 2')] }]);
    const found = await rows();
    expect(found.map((row) => row['setpoint (V)'])).toEqual(['10', '8', '6', '4', '2', '0']);
    for (const row of found)
      expect(Number(row['gauge 2 (V)'])).toBeCloseTo(Number(row['setpoint (V)']) / 2, 2);
  });

  it('after each move are fresh, and come with the reported position', async () => {
    const { run, rows, world } = await demo();
    world.voltages.setSource(0, (atMs) => world.binary.linear.stage.physicalAt(atMs));
    await run([{ step: 'sweep', axis: 'slider', from: 1, to: 9, points: 5, steps: [read('photodiode')] }], {
      home: true,
    });
    const found = await rows();
    expect(found.map((row) => Number(row['slider (mm)']).toFixed(2))).toEqual([
      '1.00',
      '3.00',
      '5.00',
      '7.00',
      '9.00',
    ]);
    for (const row of found) expect(Number(row['photodiode (V)'])).toBeCloseTo(Number(row['slider (mm)']), 2);
  });

  it('that are missing are stored as such, fail a check, and never choose a branch', async () => {
    const { run, rows, world, switched } = await demo();
    world.thermocouples.setSource(0, () => NaN);
    const outcome = await run([
      { step: 'check', channel: 'temperature', high: 30 },
      { step: 'if', channel: 'temperature', is: 'above', value: 30, then: [], else: [set('pump', true)] },
    ]);
    expect(outcome).toMatchObject({ status: 'failed', verdict: 'fail' });
    expect(outcome.message).toMatch(/^Step 2: "temperature" gave no reading to decide on/);
    expect((await rows()).map((row) => row['temperature (°C)'])).toEqual(['', '']);
    expect(switched).toEqual([]);
  });

  it('are not reused by an If after a wait, or from one lap to the next', async () => {
    const { run, rows } = await demo();
    const decide = { step: 'if', channel: 'door', is: 'on', then: [] };
    await run([
      read('door'),
      decide,
      wait(1),
      decide,
      { step: 'repeat', times: 2, steps: [decide, read('door')] },
    ]);
    expect(await rows()).toHaveLength(6);
  });
});

describe('steps', () => {
  it('of every kind run, and a scan becomes a run of its own', async () => {
    const { start, store, rows, world } = await demo();
    const running = await start(await readSequenceFile('test/fixtures/v1/sequence.json'), {
      tags: { sampleId: 'S1' },
    });
    await reached(running, ({ question }) => question === 'Load the 5 µM plate');
    running.answer('lot 7');
    expect(await running.done).toEqual({ status: 'completed', verdict: 'pass' });
    const [first] = await rows();
    expect(Number(first['x (mm)'])).toBeCloseTo(12.5, 3);
    expect(first.note).toContain('answered "lot 7"');
    expect(store.get(2)).toMatchObject({ kind: 'scan', status: 'completed', parentId: 1, sampleId: 'S1' });
    expect((await rows(2)).map((row) => row.well)).toEqual(['A1', 'A2']);
    expect(world.relays.output(RELAY.valve)).toBe(false);
  });

  it('wait until a reading holds, and stop or go on at the timeout', async () => {
    const { run, rows, switched } = await demo();
    const until = (value, rest = {}) => ({
      step: 'wait-until',
      channel: 'pressure',
      is: 'above',
      value,
      timeoutS: 5,
      ...rest,
    });
    await run([set('valve', true), until(60)]);
    const pressures = (await rows()).map((row) => Number(row['pressure (kPa)']));
    expect(pressures.findIndex((kPa) => kPa > 60)).toBe(pressures.length - 1);
    const outcome = await run([
      until(500, { onTimeout: 'continue' }),
      set('lamp', true),
      until(500),
      set('pump', true),
    ]);
    expect(outcome.message).toMatch(/^Step 3: "pressure" was not above 500 kPa within 5 s/);
    expect(switched.slice(2)).toEqual(['lamp on', 'lamp off']);
  });

  it('repeat for a time, even when a lap takes none', async () => {
    const { run, store } = await demo();
    await run([{ step: 'repeat', seconds: 0.2, steps: [wait(0)] }]);
    expect(store.get(1).durationS).toBeCloseTo(0.2, 1);
  });

  it('check limits: one failure fails the run, and an abort is no pass', async () => {
    const { run, start, switched, rows } = await demo();
    const check = (low, rest = {}) => ({ step: 'check', channel: 'temperature', low, high: 40, ...rest });
    expect(await run([check(30), check(10), check(30, { onFail: 'stop' }), set('pump', true)])).toMatchObject(
      {
        status: 'completed',
        verdict: 'fail',
      },
    );
    expect(switched).toEqual([]);
    expect((await rows())[1].note).toMatch(
      /^Check 2 passed: temperature is 2\d(\.\d+)? °C, and must be 10 to 40 °C/,
    );
    const running = await start([check(10), wait(60), check(30)]);
    await reached(running, ({ number }) => number === '2');
    expect((await running.abort()).verdict).toBeUndefined();
  });
});

describe('control', () => {
  it('steps one at a time, resumes, and pauses between steps', async () => {
    const { start, switched, clock } = await demo();
    const running = await start([set('lamp', true), set('pump', true), wait(5), set('valve', true)], {
      paused: true,
    });
    const pausedAt = (number) =>
      reached(running, (state) => state.phase === 'paused' && state.number === number);
    await pausedAt('1');
    await running.step();
    await pausedAt('2');
    await sleep(clock, 2000);
    expect(switched).toEqual(['lamp on']);
    await running.resume();
    await reached(running, ({ number }) => number === '3');
    running.pause();
    await pausedAt('4');
    expect(switched).toEqual(['lamp on', 'pump on']);
    expect((await running.abort()).status).toBe('aborted');
    expect(switched.slice(2).sort()).toEqual(['lamp off', 'pump off']);
  });

  it.each(['abort', 'Stop all'])(
    '%s in a move stops the axis, closes the valve and frees both',
    async (how) => {
      const { start, bench, world, clock } = await demo();
      const running = await start([set('valve', true), { step: 'move', axis: 'slider', position: 100 }], {
        home: true,
      });
      await reached(running, ({ number }) => number === '2');
      await sleep(clock, 1000);
      await expect(bench.io.setOutput('valve', false)).rejects.toMatchObject({ code: 'in-use' });
      await (how === 'abort' ? running.abort() : bench.stopAll());
      expect((await running.done).status).toBe('aborted');
      await sleep(clock, 200);
      const { stage } = world.binary.linear;
      expect([stage.isMoving, world.relays.output(RELAY.valve)]).toEqual([false, false]);
      expect(stage.physicalAt()).toBeLessThan(20);
      expect(bench.activities.list()).toEqual([]);
    },
  );

  it('fails, naming the output, when a safe state cannot be set, and sets the others', async () => {
    const { start, world } = await demo();
    const running = await start([set('valve', true), set('setpoint', 5), wait(1)]);
    await reached(running, ({ number }) => number === '3');
    world.relays.powerOff();
    const { status, message } = await running.done;
    expect([status, world.analogOutput.output(0)]).toEqual(['failed', 0]);
    expect(message).toMatch(/may not be safe.*valve/);
  });

  it('that fails on a pulled cable closes the valve once the cable is back', async () => {
    const { start, world, clock } = await demo();
    const running = await start([set('valve', true), wait(1), set('valve', false)]);
    await reached(running, ({ number }) => number === '2');
    world.wires.rs485.unplug();
    await sleep(clock, 10_000);
    world.wires.rs485.plugIn();
    const { status, message } = await running.done;
    expect([status, world.relays.output(RELAY.valve)]).toEqual(['failed', false]);
    expect(message).toMatch(/^Step 3: /);
    expect(message).not.toMatch(/may not be safe/);
  });

  it('pauses inside a scan step, and leaves the bench safe when the run cannot be saved', async () => {
    const { start, world, clock, store } = await demo();
    const running = await start([set('valve', true), { step: 'scan', protocol: DEMO_PROTOCOL }], {
      home: true,
    });
    await reached(running, ({ scan }) => scan?.done === 2);
    running.pause();
    await reached(running, ({ phase }) => phase === 'paused');
    const pausedAt = running.state.scan.done;
    await sleep(clock, 3000);
    expect(running.state.scan.done).toBe(pausedAt);
    await running.resume();
    await reached(running, ({ scan }) => scan?.done === 5);
    const db = new DatabaseSync(store.path);
    db.exec('DROP TABLE events');
    db.close();
    running.run.addEvent('note', 'This cannot be saved.');
    expect(await running.done).toMatchObject({
      status: 'failed',
      message: expect.stringMatching(/^The run was stopped/),
    });
    expect(world.relays.output(RELAY.valve)).toBe(false);
  });

  it('refuses a sequence with a bad last step before the first one runs', async () => {
    const { start, switched, store, bench, world } = await demo();
    const move = (position) => [set('valve', true), { step: 'move', axis: 'x', position }];
    const startedAt = world.ascii.x.physicalAt(bench.clock.nowMs());
    await expect(start(move(10))).rejects.toMatchObject({ code: 'not-homed' });
    await expect(start(move(131), { home: true })).rejects.toThrow(/Step 2: "x" cannot go to 131 mm/);
    expect([switched, store.list(), bench.activities.list()]).toEqual([[], [], []]);
    expect(world.ascii.x.physicalAt(bench.clock.nowMs())).toBe(startedAt);
  });
});
