import { describe, expect, it } from 'vitest';
import { sleep } from '../../../main/clock';
import { startRecording } from '../../../main/runs/recorder';
import { planScan } from '../../../main/scan/plan-scan';
import { resumeScan, startScan } from '../../../main/scan/start-scan';
import { scanResources } from '../../../main/scan/resources';
import { NO_AREA, preset } from './models';
import { demoProtocol, expectWells, reaching, scanRig, SIX } from './rig';
import { logStage, tripsOf } from './stage-log';

const changed = (list, name, change) =>
  list.map((each) => (each.name === name ? { ...each, ...change } : each));

describe('a run is not resumed', () => {
  it.each([
    [
      'with X and Y swapped',
      ({ axes }) => ({ axes: changed(changed(axes, 'x', { role: 'y' }), 'y', { role: 'x' }) }),
      /The X axis was axis 1 of device 1 on "stage", and is now axis 2/,
    ],
    [
      'with its input on another channel',
      ({ inputs }) => ({ inputs: changed(inputs, 'photodiode', { channel: 1 }) }),
      /"photodiode" was channel 0 of module 1 on "daq", and is now channel 1/,
    ],
    [
      'with its lamp on another relay',
      ({ outputs }) => ({ outputs: changed(outputs, 'lamp', { channel: 2 }) }),
      /"lamp" was channel 0 of module 2 on "daq", and is now channel 2/,
    ],
    [
      'with another approach',
      ({ axes }) => ({ axes: changed(axes, 'x', { approachMm: 0.1 }) }),
      /and is now .* with a one-way approach of 0.1 mm/,
    ],
  ])('%s, and goes on once that is changed back', async (_, change, message) => {
    const { start, bench, store, world, rowsOf } = await scanRig();
    const scan = await start({ lamp: { output: 'lamp' } });
    await reaching(scan, { done: 2 });
    scan.abort();
    await scan.done;
    const before = bench.config;
    await bench.reconfigure({ ...before, ...change(before) });
    const log = logStage(world);
    await expect(resumeScan(bench, scan.runId, { store, home: true })).rejects.toThrow(message);
    expect(tripsOf(log())).toEqual([]);
    await bench.reconfigure(before);
    await (
      await resumeScan(bench, scan.runId, { store, home: true })
    ).done;
    expectWells(rowsOf(scan), SIX);
  });
});

it('Read faster leaves a recording’s channels on, and the plan says what that costs', async () => {
  const { bench, store, clock, start, rowsOf } = await scanRig();
  await bench.axes.home(['x', 'y']);
  const fast = { narrowChannels: true };
  const alone = await planScan(bench, demoProtocol(fast));
  const recording = startRecording(bench, store, {
    intervalS: 0.5,
    count: 12,
    channels: ['pressure', 'gauge 1'],
  });
  const scan = await start(fast);
  const startMs = clock.nowMs();
  expect(alone.warnings).toEqual([]);
  expect(scan.plan.warnings).toEqual([
    expect.stringMatching(
      /leaves "pressure", "gauge 1" on for the recording.* takes 0\.41 s instead of 0\.21 s/,
    ),
  ]);
  expect(scan.plan.durationS - alone.durationS).toBeGreaterThan(1);
  await scan.done;
  expect(Math.abs((clock.nowMs() - startMs) / 1000 / scan.plan.durationS - 1)).toBeLessThan(0.03);
  await recording.done;
  expectWells(rowsOf(scan), SIX);
  const values = store.rows(store.get(1)).flatMap(({ readings }) => readings.map(({ value }) => value));
  expect(values).toEqual(Array(24).fill(expect.any(Number)));
});

it('a time-lapse that starts far from its first position keeps even gaps', async () => {
  const { bench, start, rowsOf } = await scanRig();
  await bench.axes.home(['x', 'y']);
  await bench.axes.get('x').moveTo(120);
  const scan = await start({
    wells: ['A1'],
    tuning: { speedMmPerS: 50 },
    repeat: { times: 4, everyMin: 0.05 },
  });
  await scan.done;
  const timesS = rowsOf(scan).map(({ wallMs }) => wallMs / 1000);
  expect(timesS.slice(1).map((atS, index) => atS - timesS[index])).toEqual(
    Array(3).fill(expect.closeTo(3, 1)),
  );
});

describe('a scan vouches for its outputs', () => {
  it('a lamp that comes on by itself between two reads of the plate pauses it, and is switched off', async () => {
    const { start, world, clock, store, rowsOf } = await scanRig();
    const scan = await start({ wells: ['A1'], lamp: { output: 'lamp' }, repeat: { times: 2, everyMin: 1 } });
    await reaching(scan, { phase: 'waiting' });
    world.relays.powerOnValues[0] = true;
    world.relays.powerCycle();
    const { fault } = await reaching(scan, { phase: 'paused' });
    expect(fault?.message).toMatch(/"lamp"/);
    expect([scan.state.done, world.relays.output(0)]).toEqual([1, false]);
    await sleep(clock, 5000);
    await scan.resume();
    await scan.done;
    expectWells(rowsOf(scan), ['A1', 'A1']);
    expect(store.events(store.get(scan.runId))).toContainEqual(
      expect.objectContaining({ kind: 'pause', text: expect.stringMatching(/"lamp"/) }),
    );
  });

  it('a lamp that only blinked, as its module restarted, spoils the reading too', async () => {
    const { start, world, clock } = await scanRig();
    const scan = await start({ lamp: { output: 'lamp' } });
    await reaching(scan, { done: 2 });
    await sleep(clock, 150);
    expect(world.relays.output(0)).toBe(true);
    world.relays.powerOnValues[0] = true;
    world.relays.powerCycle();
    expect(await reaching(scan, { phase: 'paused' })).toMatchObject({
      phase: 'paused',
      done: 2,
      fault: { message: expect.stringMatching(/restarted while .* had "lamp" on/) },
    });
  });

  it('its own camera pulses are no surprise to the sequence round it', async () => {
    const { bench } = await scanRig();
    const { plate, calibration } = demoProtocol();
    const onPlate = { ...NO_AREA, plate, calibration, wells: ['A1:A2'], focus: undefined };
    const protocol = preset('area_coverslip', { ...onPlate, trigger: { benchOutput: 'lamp' } });
    const resources = scanResources(bench.config, protocol);
    const activity = bench.activities.begin({ kind: 'sequence', label: 'a sequence', ...resources });
    const watch = bench.watchOutputs(activity);
    const scan = await startScan(bench, protocol, { activity, home: true, onFault: 'fail' });
    expect(await scan.done).toMatchObject({ phase: 'completed', problems: [] });
    await expect(watch.confirm()).resolves.toBeUndefined();
    watch.close();
    activity.end();
  });
});

it('a dark reading is taken with the lamp off before each read of the plate, and kept with the run', async () => {
  const { start, world, store, rowsOf } = await scanRig();
  world.voltages.setSource(0, (atMs) => (world.relays.output(0, atMs) ? 4 : 0.125));
  const lamp = { output: 'lamp', dark: true };
  const scan = await start({ wells: ['A1:A2'], lamp, repeat: { times: 2, everyMin: 0.1 } });
  await scan.done;
  expect(rowsOf(scan).map(({ readings }) => readings[0].value)).toEqual([4, 4, 4, 4]);
  expect(store.eventsOfKind(store.get(scan.runId), 'dark')).toMatchObject(
    [1, 2].map((cycle) => ({ subject: 'photodiode', data: { cycle, value: 0.125 } })),
  );
});

it('a listed position without a focus is read at a stated one, which is recorded', async () => {
  const { start, rowsOf, world, clock } = await scanRig();
  const positions = [4, 6, undefined, 5].map((focusMm, index) => ({
    name: `P${index + 1}`,
    stageMm: [20 + index, 20],
    focusMm,
  }));
  const list = { plate: undefined, calibration: undefined, wells: undefined, positions };
  for (const [chosen, expectedMm] of [
    [undefined, 5],
    [4.5, 4.5],
  ]) {
    const scan = await start({ ...list, focusMm: chosen });
    const physicalMm = [];
    scan.read.on(() => physicalMm.push(world.ascii.focus.physicalAt(clock.nowMs())));
    await scan.done;
    const expected = [4, 6, expectedMm, 5].map((mm) => expect.closeTo(mm, 3));
    expect([physicalMm, rowsOf(scan).map(({ zMm }) => zMm)]).toEqual([expected, expected]);
    expect(scan.plan.warnings).toEqual(
      chosen ? [] : [expect.stringMatching(/"P3" has no focus in the list, so 5 mm/)],
    );
  }
});
