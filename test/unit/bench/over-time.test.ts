import { describe, expect, it, onTestFinished } from 'vitest';
import { Workbench } from '../../../main/bench/workbench';
import { startRecording } from '../../../main/runs/recorder';
import { simulatedPorts } from '../../../main/simulator/simulated-ports';
import { startSequence } from '../../../main/sequence/start-sequence';
import { tempDir, tempFile } from '../../support/temp';
import { at, benchFile, standardBench, valuesOf } from '../bench-io/rig';
import { simulatedLine } from '../dcon/rig';
import { openStore } from '../runs/support';
import { answering, part, remember, repeat, sequenceOf, set, wait } from '../sequence/rig';

const VALVE = 3;
const MEAN = { name: 'mean', formula: 'moving_average([light], 5)' };
const SLOPE = { name: 'slope', formula: 'rate([light], 5)' };
const DOSE = { name: 'dose', formula: 'total([light])' };
const slowPolls = [{ line: 'daq', address: 1, pollHz: 0.2 }];

describe('a fresh reading', () => {
  it.each([
    ['moving_average([light], 5)', 4],
    ['rate([light], 5)', 0],
    ['rate([light])', 0],
    ['moving_average([slope], 2)', 0],
    ['2 * [mean]', 8],
  ])('of %s has nothing in it from before, and takes about as long as was said', async (formula, right) => {
    const { io, adc, clock, wait } = await standardBench({
      computed: [MEAN, SLOPE, { name: 'it', formula }],
    });
    await wait(10_000);
    const startMs = clock.nowMs();
    adc.setSource(0, (atMs) => (atMs < startMs ? 1.5 : 4));
    expect(valuesOf(await io.read(['it'], { fresh: true }))).toEqual([right]);
    expect(Math.abs(clock.nowMs() - startMs - io.freshReadMs(['it']))).toBeLessThan(1000);
  });
});

describe('in a sequence', () => {
  /** `volts` gives the signal from the serial number under test and from whether the valve is open. */
  async function testing(steps, volts, computed = [MEAN, SLOPE]) {
    const { bench, adc, relays, wait } = await standardBench({ computed });
    const store = openStore();
    let serial;
    adc.setSource(0, (atMs) => volts({ serial, isOpen: relays.output(VALVE, atMs), atMs }));
    await wait(10_000);
    const running = await startSequence(bench, store, sequenceOf(steps));
    running.changed.on(({ part }) => (serial = part?.serial));
    const outcome = await answering(running, ['good', 'bad']);
    const run = store.get(1);
    const texts = store.events(run).map(({ text }) => text);
    return { outcome, run, texts, parts: store.parts(run) };
  }
  const bright = { step: 'check', channel: 'mean', low: 3 };
  const ofPart = ({ serial }) => (serial === 'bad' ? 1 : 5);

  it('a part does not pass on the readings of the one before', async () => {
    const { parts, texts } = await testing([repeat(2, part(bright, wait(10)))], ofPart);
    expect(parts[1]).toMatchObject({ serial: 'bad', verdict: 'fail', checks: [{ value: null }] });
    expect(texts).toContainEqual(expect.stringMatching(/back to before this part.*Wait 5 s/));
  });

  it('a wait as long as the window is enough', async () => {
    const { parts, run } = await testing([repeat(2, part(wait(5), bright))], ofPart);
    expect(parts.map(({ verdict, checks }) => [verdict, checks[0].value])).toEqual([
      ['pass', 5],
      ['fail', 1],
    ]);
    expect(run.durationS).toBeLessThan(2 * (5 + 1.5));
  });

  const whenOpen = ({ isOpen }) => (isOpen ? 1 : 5);

  it('a check does not pass on readings from before a valve opened, nor keep that open for its window', async () => {
    const { outcome, run } = await testing([set('valve', true), wait(1), bright], whenOpen);
    expect(outcome.verdict).toBe('fail');
    expect(run.durationS).toBeLessThan(3);
  });

  it('nothing is remembered from them', async () => {
    const { outcome } = await testing([set('valve', true), remember('start', '[mean]')], whenOpen);
    expect(outcome).toEqual({ status: 'failed', message: expect.stringMatching(/before step 1/) });
  });

  it('a wait is not met by them', async () => {
    const until = { step: 'wait-until', channel: 'mean', is: 'above', value: 3, timeoutS: 8 };
    const { outcome } = await testing([set('valve', true), until], whenOpen);
    expect(outcome.message).toMatch(/was not above 3 within 8 s. Its last reading was 1\./);
  });

  it('an If may steer an output by a moving average', async () => {
    const steer = { step: 'if', channel: 'mean', is: 'above', value: 3, then: [set('valve', true)] };
    expect((await testing([repeat(3, steer)], whenOpen)).outcome).toEqual({ status: 'completed' });
  });

  it.each([
    ['2 * [light]', 'above', 30],
    ['100 - [light]', 'below', 80],
    ['moving_average([light], 60)', 'above', 15],
  ])('a wait for %s ends when its input goes off the scale with a valve open', async (formula, is, value) => {
    const until = { step: 'wait-until', channel: 'it', is, value, timeoutS: 600 };
    const volts = ({ isOpen }) => (isOpen ? 50 : 1);
    const { outcome, run } = await testing([set('valve', true), until], volts, [{ name: 'it', formula }]);
    expect(outcome.message).toMatch(/^Step 2: "it" went off its scale .*"light" is missing/);
    expect(run.durationS).toBeLessThan(3);
  });
});

it('an alarm on a computed channel tells when an input goes off the scale on its side', async () => {
  const computed = [
    { name: 'drop', formula: '[pressure] - [light]', alarm: { high: 100 } },
    { name: 'lack', formula: '[light] - [pressure]', alarm: { high: 100 } },
  ];
  const { bench, adc, wait } = await standardBench({ computed });
  adc.setSource(2, () => 50);
  await wait(2000);
  expect(bench.alarms.active()).toMatchObject([{ channel: 'drop', cause: 'high' }]);
});

it('a moving average does not pass over readings that were below the scale', async () => {
  const { io, adc, wait } = await standardBench({ computed: [MEAN] });
  adc.setSource(0, (atMs) => (atMs % 4000 < 2000 ? 1.5 : -50));
  await wait(10_000);
  while (io.latest('light').value === null) await wait(100);
  expect(io.latest('mean').reason).toMatch(/off its scale/);
});

it('a recording between slow polls keeps its own times, and no value from before a failure', async () => {
  const { bench, adc, clock, wait } = await standardBench({ computed: [DOSE], modules: slowPolls });
  await wait(11_000);
  const store = openStore();
  clock.after(1500, () => adc.powerOff());
  await startRecording(bench, store, { channels: ['light', 'dose'], intervalS: 1, count: 3 }).done;
  const rows = store.rows(store.get(1));
  expect(rows[1].elapsedMs).toBeCloseTo(1000, -2);
  expect(rows[2].readings.map(({ value }) => value)).toEqual([null, null]);
});

it('a rate does not span a count that started over', async () => {
  const inputs = [at(2, 1, 'drops', { kind: 'counter' })];
  const computed = [{ name: 'flow', formula: 'rate([drops], 5)' }];
  const { relays, readings, wait } = await standardBench({ inputs, computed });
  for (let edge = 0; edge < 2000; edge++) relays.setInput(1, edge % 2 === 0);
  await wait(10_000);
  relays.powerCycle();
  await wait(10_000);
  const flows = readings.filter(({ channel }) => channel === 'flow').map(({ value }) => value);
  expect(Math.min(...flows)).toBe(0);
  expect(flows.at(-1)).toBe(0);
});

it('a total is not known after the PC has slept', async () => {
  const { io, clock, wait } = await standardBench({ computed: [DOSE] });
  await wait(2000);
  const wallMs = clock.wallMs.bind(clock);
  clock.wallMs = () => wallMs() + 3_600_000;
  await wait(2000);
  expect(io.latest('dose').reason).toMatch(/not known after 3600 s without readings/);
});

describe('an edit that opens the bench again', () => {
  async function running() {
    const { clock, wire, line, wait } = simulatedLine();
    line.analogInput('7017', { address: 1 }).setSource(0, () => 1.5);
    const relays = line.digital('7060', { address: 2 });
    const workbench = new Workbench(tempDir(), { clock, ports: simulatedPorts([wire]) });
    onTestFinished(() => workbench.current.close());
    const inputs = [at(1, 0, 'light'), at(2, 1, 'drops', { kind: 'counter' })];
    await workbench.openFile(tempFile('bench.json', benchFile({ inputs, computed: [DOSE] })));
    const events = [];
    workbench.changed.on(() => workbench.current.events.on(({ text }) => events.push(text)));
    const read = async (name) => (await workbench.current.io.read([name], { fresh: true }))[0];
    await wait(20_000);
    return { workbench, relays, events, read };
  }
  const addModule = (config) => (config.inputs.push(at(9, 0, 'new')), config);

  it('keeps a total, and a count that has passed the end of its span', async () => {
    const { workbench, relays, read } = await running();
    for (const count of [65_000, 66_000]) {
      for (let edge = 0; edge < 2 * (count === 65_000 ? count : 1000); edge++)
        relays.setInput(1, edge % 2 === 0);
      expect((await read('drops')).value).toBe(count);
    }
    const before = await read('dose');
    await workbench.updateConfig(addModule);
    const after = await read('dose');
    expect(after.value - before.value).toBeCloseTo((1.5 * (after.atMs - before.atMs)) / 1000, 0);
    expect((await read('drops')).value).toBe(66_000);
  });

  it.each([
    ['scaling', (config) => (config.inputs[0].scale = { gain: 2, unit: 'lx' })],
    ['model', (config) => config.modules.push({ line: 'daq', address: 1, model: '7017' })],
  ])('says so when another %s makes a total start over', async (_, change) => {
    const { workbench, events, read } = await running();
    await workbench.updateConfig((config) => (change(config), addModule(config)));
    expect((await read('dose')).value).toBeLessThan(10);
    expect(events).toContainEqual(expect.stringMatching(/^"dose" starts from 0 again/));
  });
});
