import { describe, expect, it } from 'vitest';
import { sleep } from '../../../main/clock';
import { planScan } from '../../../main/scan/plan-scan';
import { readProtocolFile } from '../../../main/scan/protocol-file';
import { scanResources } from '../../../main/scan/resources';
import { resumeScan } from '../../../main/scan/start-scan';
import { demoWellVolts } from '../../../main/simulator/demo-plate';
import { grid } from './models';
import { demoProtocol, expectWells, reaching, runScan, scanRig, SIX } from './rig';

const TUNING = { speedMmPerS: 100, accelerationMmPerS2: [1000, 2000], settlingMs: 7 };
const masks = ({ io }) => io.bus('daq').send('$016');
const settings = async ({ axes }) => {
  const { driver } = axes.get('y');
  return [
    await driver.get('speed'),
    await driver.get('acceleration'),
    await driver.getSetting('cloop.settle.period'),
  ];
};

describe('a well scan', () => {
  it('reads the example protocol right, with every channel converting, in the time that was planned', async () => {
    const { bench, clock } = await scanRig();
    const protocol = await readProtocolFile('examples/wells_96.json');
    await bench.axes.home(['x', 'y']);
    const [{ durationS }, startMs] = [await planScan(bench, protocol), clock.nowMs()];
    const readings = await runScan(bench, protocol);
    expect((clock.nowMs() - startMs) / 1000 / durationS).toBeCloseTo(1, 1);
    expect(readings).toHaveLength(96);
    for (const { point, channels } of readings)
      expect(channels[0].value).toBeCloseTo(demoWellVolts(point.row, point.column), 2);
  });

  it('stores each well with its labels, and what is needed to repeat it', async () => {
    const { start, rowsOf, store, bench } = await scanRig();
    const labels = { columns: ['Drug'], wells: [{ well: 'b02', values: ['=none'] }] };
    const scan = await start({ labels }, { details: { operator: 'night shift' } });
    const phases = new Set();
    scan.changed.on(({ phase }) => phases.add(phase));
    expect(await scan.done).toMatchObject({ phase: 'completed', done: 6, total: 6, leftS: 0, problems: [] });
    expect([...phases]).toEqual(['running', 'ending', 'completed']);
    expectWells(rowsOf(scan), SIX);
    expect(rowsOf(scan).map((row) => row.labels?.[0])).toEqual([
      undefined,
      undefined,
      undefined,
      undefined,
      '=none',
      undefined,
    ]);
    expect(store.get(scan.runId)).toMatchObject({
      status: 'completed',
      name: 'Demo plate',
      operator: 'night shift',
      places: ['well', 'xMm', 'yMm'],
      recipe: demoProtocol({ labels }),
    });
    expect(bench.activities.list()).toEqual([]);
  });

  it('averages separate conversions, and gives their deviation', async () => {
    const { bench, world } = await scanRig();
    world.voltages.setSource(0, (atMs) => atMs / 10_000);
    const [{ channels }] = await runScan(bench, demoProtocol({ wells: ['A1'], samples: 3 }), { home: true });
    // A ramp of 0.01 V a conversion: samples that shared a conversion would give less.
    expect(channels[0].deviation).toBeGreaterThan(0.0095);
    expect(channels[0].deviation).toBeLessThan(0.0205);
  });

  it('keeps the lamp on for each reading, warmed up, and off between', async () => {
    const { bench, world } = await scanRig();
    const switched = [];
    world.relays.outputChanged.on(({ value }) => switched.push(value));
    world.voltages.setSource(0, (atMs) =>
      world.relays.output(0, atMs) && world.relays.output(0, atMs - 299) ? 5 : 0,
    );
    const readings = await runScan(
      bench,
      demoProtocol({ wells: ['A1:A2'], lamp: { output: 'lamp', warmUpMs: 300 } }),
      { home: true },
    );
    expect(readings.map(({ channels }) => channels[0].value)).toEqual([5, 5]);
    expect(switched).toEqual([true, false, true, false]);
  });

  it('stores a reading that fails as missing, warns of it first, and goes on', async () => {
    const { start, rowsOf, world, clock } = await scanRig();
    world.thermocouples.setSource(0, () => NaN);
    await sleep(clock, 1000);
    const scan = await start({ wells: ['A1:A2'], read: ['photodiode', 'temperature'], samples: 2 });
    expect((await scan.done).phase).toBe('completed');
    expect(scan.plan.warnings).toEqual([expect.stringMatching(/"temperature" gives no reading now/)]);
    expectWells(rowsOf(scan), ['A1', 'A2']);
    expect(rowsOf(scan)[1].readings[1]).toEqual({
      channel: 'temperature',
      value: null,
      reason: expect.stringMatching(/open|range/),
    });
  });

  it('repeats the plate on time, and counts down meanwhile', async () => {
    const { start, rowsOf } = await scanRig();
    const scan = await start({ wells: ['A1:A2'], repeat: { times: 3, everyMin: 0.2 } });
    expect(await reaching(scan, { phase: 'waiting' })).toMatchObject({
      cycle: 2,
      done: 2,
      total: 6,
      leftS: expect.closeTo(24, 0),
    });
    await scan.done;
    const rows = rowsOf(scan);
    expectWells(rows, ['A1', 'A2', 'A1', 'A2', 'A1', 'A2']);
    expect(rows.map(({ cycle }) => cycle)).toEqual([1, 1, 2, 2, 3, 3]);
    expect(Math.abs(rows[4].elapsedMs - rows[2].elapsedMs - 12_000)).toBeLessThan(5);
  });

  it('follows a focus map, keeps its start in the run, and returns there', async () => {
    const { start, rowsOf, bench, store } = await scanRig();
    const focus = { kind: 'map', offsetsUm: grid(8, 12, (row, column) => 100 * row - 10 * column) };
    await expect(start({ focus })).rejects.toThrow(/focus axis is not homed/);
    await bench.axes.home(['focus']);
    await bench.axes.get('focus').moveTo(5);
    const scan = await start({ focus });
    await scan.done;
    expect(rowsOf(scan).map(({ zMm }) => zMm)).toEqual(
      [5, 4.99, 4.98, 5.08, 5.09, 5.1].map((mm) => expect.closeTo(mm, 3)),
    );
    expect(await bench.axes.get('focus').position()).toBeCloseTo(5, 3);
    expect(store.get(scan.runId).recipe.focus.startMm).toBeCloseTo(5, 3);
  });

  it('runs under the activity of a sequence, and leaves that running', async () => {
    const { start, bench, store } = await scanRig();
    const activity = bench.activities.begin({
      kind: 'sequence',
      label: 'a sequence',
      ...scanResources(bench.config, demoProtocol()),
    });
    await expect(start()).rejects.toMatchObject({ code: 'in-use' });
    const scan = await start({ wells: ['A1'] }, { activity, parentId: 7 });
    expect((await scan.done).phase).toBe('completed');
    expect([store.get(scan.runId).parentId, bench.activities.list().length]).toEqual([7, 1]);
    activity.end();
  });
});

it('refuses a scan that cannot run, before any move and with nothing stored', async () => {
  const { start, world, store, bench } = await scanRig();
  const refusals = [
    [{}, { home: false }, 'not-homed', /"x" and "y" are not homed/],
    [
      { wells: ['A1:H12'], calibration: [{ well: 'A1', stageMm: [20, 40] }] },
      {},
      'out-of-range',
      /H12 needs the axis "y" at 103 mm/,
    ],
    [{ plate: 'slas-384' }, {}, 'invalid-input', /wrong plate/],
    [{ read: ['fotodiode'] }, {}, 'unknown-name', /"fotodiode"/],
    [{ lamp: { output: 'lamp', on: 5 } }, {}, 'invalid-input', /lamp/],
  ];
  for (const [changes, options, code, message] of refusals) {
    await expect(start(changes, options)).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  }
  expect(world.ascii.stage.heard.filter((text) => /move|home\b(?!\.)|\bset /.test(text))).toEqual([]);
  expect([store.list(), bench.activities.list()]).toEqual([[], []]);
});

describe('pausing', () => {
  it('finishes the well in hand, keeps the stage locked, and goes on at the next', async () => {
    const { start, rowsOf, clock, bench } = await scanRig();
    const scan = await start();
    await reaching(scan, { done: 2 });
    await sleep(clock, 100);
    scan.pause();
    expect(scan.state.phase).toBe('pausing');
    expect(await reaching(scan, { phase: 'paused' })).toMatchObject({ done: 3, fault: undefined });
    await sleep(clock, 2000);
    await expect(bench.axes.get('x').moveTo(1)).rejects.toMatchObject({ code: 'in-use' });
    expect(scan.state.done).toBe(3);
    await Promise.all([scan.resume(), scan.resume()]);
    expect((await scan.done).phase).toBe('completed');
    expectWells(rowsOf(scan), SIX);
  });

  it('takes effect at once between repeats, which keep their times', async () => {
    const { start, rowsOf, clock } = await scanRig();
    const scan = await start({ wells: ['A1'], repeat: { times: 2, everyMin: 0.1 } });
    await reaching(scan, { phase: 'waiting' });
    const askedMs = clock.nowMs();
    scan.pause();
    await reaching(scan, { phase: 'paused' });
    expect(clock.nowMs()).toBe(askedMs);
    await scan.resume();
    await scan.done;
    const [first, second] = rowsOf(scan);
    expect((second.elapsedMs - first.elapsedMs) / 1000).toBeCloseTo(6, 0);
  });
});

describe('however a scan ends', () => {
  it.each([
    ['at its last well', 'completed', () => undefined],
    ['by Abort', 'aborted', ({ scan }) => scan.abort()],
    ['by Stop all', 'aborted', ({ bench }) => bench.stopAll()],
    ['by its signal', 'aborted', ({ controller }) => controller.abort()],
    [
      'while paused',
      'aborted',
      ({ scan }) => (scan.pause(), reaching(scan, { phase: 'paused' }).then(() => scan.abort())),
    ],
    ['by a listener that throws', 'failed', ({ scan }) => scan.changed.on(() => JSON.parse('{'))],
    ['by a stall with nobody to resume', 'failed', ({ world }) => world.ascii.x.stall()],
  ])('%s, the lamp is off and the tuning and channels are put back', async (_, phase, end) => {
    const { start, rowsOf, bench, world, clock, store } = await scanRig();
    const [before, controller] = [await settings(bench), new AbortController()];
    const scan = await start(
      { tuning: TUNING, lamp: { output: 'lamp' } },
      { signal: controller.signal, onFault: 'fail' },
    );
    await reaching(scan, { done: 1 });
    expect([await settings(bench), await masks(bench)]).toEqual([
      [expect.closeTo(100, 1), expect.closeTo(2000, -1), 7],
      '!0101',
    ]);
    await sleep(clock, 300);
    expect(world.relays.output(0)).toBe(true);
    await end({ scan, bench, world, controller });
    const state = await scan.done;
    expect(state).toMatchObject({ phase, problems: [] });
    expect([await settings(bench), await masks(bench), world.relays.output(0)]).toEqual([
      before,
      '!01FF',
      false,
    ]);
    expect([store.get(scan.runId).status, bench.activities.list()]).toEqual([phase, []]);
    expectWells(rowsOf(scan), SIX.slice(0, state.done));
  });

  it('a moving stage is stopped', async () => {
    const { start, world, clock } = await scanRig();
    const scan = await start({ wells: ['A1', 'A12'], tuning: { speedMmPerS: 20 } });
    await reaching(scan, { done: 1 });
    await sleep(clock, 1000);
    scan.abort();
    await scan.done;
    await sleep(clock, 1000);
    expect(world.ascii.x.isMoving).toBe(false);
    expect(world.ascii.x.physicalAt(clock.nowMs())).toBeLessThan(36);
  });

  it('a speed that the stage refuses fails it before any move', async () => {
    const { start, world } = await scanRig();
    const scan = await start({ tuning: { speedMmPerS: 90_000 } });
    expect(scan.plan.warnings.join()).toMatch(/harder than its own 750 mm\/s/);
    expect(await scan.done).toMatchObject({
      phase: 'failed',
      fault: { message: expect.stringMatching(/refused to set the speed of "x" to 90000 mm\/s/) },
    });
    expect(world.ascii.stage.heard.filter((text) => /move|home\b(?!\.)/.test(text))).toEqual([]);
  });
});

describe('a run that ended early', () => {
  it('resumes at its first unread well, in step with its repeats, and only once', async () => {
    const { start, rowsOf, bench, store } = await scanRig();
    const first = await start({ wells: ['A1:A2'], repeat: { times: 3, everyMin: 0.1 } });
    await reaching(first, { done: 3 });
    first.abort();
    await first.done;
    const second = await resumeScan(bench, first.runId, { store });
    expect(await second.done).toMatchObject({ phase: 'completed', done: 6 });
    const rows = rowsOf(first);
    expectWells(rows, ['A1', 'A2', 'A1', 'A2', 'A1', 'A2']);
    expect(Math.abs(rows[4].wallMs - rows[2].wallMs - 6000)).toBeLessThan(100);
    await expect(resumeScan(bench, first.runId, { store })).rejects.toThrow(/every well has been read/);
  });

  it('is not resumed with other scaling', async () => {
    const { start, bench, store } = await scanRig();
    const scan = await start({ read: ['pressure'] });
    scan.abort();
    await scan.done;
    const inputs = bench.config.inputs.map((input) =>
      input.scale ? { ...input, scale: { ...input.scale, gain: 21 } } : input,
    );
    await bench.reconfigure({ ...bench.config, inputs });
    await expect(resumeScan(bench, scan.runId, { store, home: true })).rejects.toThrow(
      /"pressure" was 20 × reading, in kPa, and is now 21 × reading/,
    );
  });
});

it('asks an XY stage once for each well whether both axes stood still', async () => {
  const { start, rowsOf, world } = await scanRig();
  const wholeDevice = [];
  world.wires.ascii.heard.on(({ bytes }) => {
    if (/^\/\d+ 0 \d+ get pos/.test(Buffer.from(bytes).toString())) wholeDevice.push(bytes);
  });
  const scan = await start();
  await scan.done;
  expectWells(rowsOf(scan), SIX);
  expect(wholeDevice).toHaveLength(6);
});
