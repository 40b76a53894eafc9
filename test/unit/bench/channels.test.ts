import { describe, expect, it } from 'vitest';
import { parseBench, readBenchFile } from '../../../main/bench/bench-file';
import { demoConfig } from '../../../main/simulator/demo-config';
import { editMustWait, followRenames } from '../../../shared/bench/channel-edit';
import { onlyLines } from '../../../shared/bench/wiring';
import { followRanges } from '../../../shared/dcon/follow-settings';
import { hasReference, referencePath } from '../../support/reference';
import { at, benchFile, standardBench, valuesOf } from '../bench-io/rig';

const SUM = { name: 'sum', formula: '[pressure] + 2 * [light]', unit: 'kPa' };
const edited = (config, change) => {
  const next = structuredClone(config);
  change(next);
  return parseBench(followRenames(config, next));
};

describe('a computed channel', () => {
  it('is read and polled like an input, also through another', async () => {
    const { io, wait } = await standardBench({ computed: [{ name: 'half', formula: '[sum] / 2' }, SUM] });
    expect(valuesOf(await io.read(['half', 'light', 'sum'], { fresh: true }))).toEqual([42, 1.5, 84]);
    expect(io.freshReadMs(['half'])).toBe(io.freshReadMs(['pressure', 'light']));
    io.startPolling();
    await wait(300);
    expect(io.latest('half').value).toBe(42);
  });

  it('is missing, with the reason, when an input is, and then trips its interlock', async () => {
    const alarm = { high: 100, set: { output: 'valve', value: false } };
    const { io, adc, relays, wait } = await standardBench({ computed: [{ ...SUM, alarm }] });
    await io.setOutput('valve', true);
    adc.setSource(2, () => 50);
    expect(valuesOf(await io.read(['sum'], { fresh: true }))).toEqual([
      expect.stringMatching(/^"pressure" is missing: .+/),
    ]);
    await wait(2500);
    expect(relays.output(3)).toBe(false);
  });

  it('keeps its total with nobody looking and across a rename, until it is reset', async () => {
    const { bench, io, wait } = await standardBench({
      computed: [{ name: 'dose', formula: 'total([light])' }],
    });
    const dose = async () => (await io.read(['dose'], { fresh: true }))[0].value;
    await wait(2000);
    const first = await io.read(['dose'], { fresh: true });
    await bench.reconfigure(edited(bench.config, (config) => (config.inputs[0].name = 'glow')));
    expect(bench.config.computed[0].formula).toBe('total([glow])');
    await wait(4000);
    const second = await io.read(['dose'], { fresh: true });
    expect(second[0].value - first[0].value).toBeCloseTo((1.5 * (second[0].atMs - first[0].atMs)) / 1000, 6);
    io.resetComputed('dose');
    expect(await dose()).toBeLessThan(2);
  });

  it.each([
    [
      [
        { name: 'a', formula: '[b]' },
        { name: 'b', formula: '[a] + [x]' },
      ],
      /circle \("a" uses "b" uses "a"\)/,
    ],
    [[{ name: 'a', formula: '[y]' }], /"a" needs a channel named "y"/],
    [[{ name: 'a', formula: '[x] +* 2' }], /"a" has a mistake at character 6/],
    [[{ name: 'x', formula: '[x]' }], /both named "x"/],
    [[{ name: 'a', formula: '3' }], /uses no channel/],
  ])('%j is refused', (computed, message) => {
    expect(() => parseBench(benchFile({ inputs: [at(1, 0, 'x')], computed }))).toThrow(message);
  });

  it('keeps its meaning, or says so, when a module takes another range', () => {
    const alarm = { high: 1, set: { output: 'heater', value: 2 } };
    const config = parseBench(
      benchFile({
        inputs: [at(1, 0, 'x')],
        computed: [{ name: 'a', formula: '[x]', alarm }],
        outputs: [at(3, 0, 'heater')],
      }),
    );
    const units = { inputs: new Map([['x', 'V']]), outputs: new Map([['heater', 'V']]) };
    const follow = (address, model, range) =>
      followRanges(
        config,
        { line: 'daq', address },
        { model, units },
        { rangeCodes: [range], format: 'engineering' },
      );
    expect(follow(1, '7017', 0x0b).config.inputs[0].scale).toEqual({ gain: 0.001, unit: 'V', from: 'mV' });
    expect(follow(1, '7017', 0x0d).notes).toEqual([
      'Correct the formula of "a", and any alarm on it: it will get "x" in mA.',
    ]);
    expect(follow(3, '7024', 0x30).config.computed[0].alarm).toEqual({ high: 1 });
  });

  it('has its line opened by a command that moves a stage which it would stop', () => {
    const computed = [{ name: 'a', formula: '[pressure]', alarm: { high: 1, stopAll: true } }];
    expect(onlyLines({ ...demoConfig(), computed }, ['stage']).computed).toEqual(computed);
  });

  it('has its line opened by a command that sets the output which it guards', () => {
    const config = parseBench({
      ...benchFile({}),
      lines: ['daq', 'relays'].map((name) => ({ name, endpoint: name, protocol: 'dcon' })),
      inputs: [at(1, 0, 'x')],
      computed: [{ name: 'a', formula: '[x]', alarm: { high: 1, set: { output: 'valve', value: false } } }],
      outputs: [{ ...at(1, 0, 'valve'), line: 'relays' }],
    });
    expect(onlyLines(config, ['relays']).lines).toHaveLength(2);
  });
});

it.skipIf(!hasReference)('the example benches with formulas and profiles load', async () => {
  const computed = await readBenchFile(referencePath('examples/bench_computed.json'));
  expect(computed.computed).toMatchObject([{ name: 'drop', alarm: { high: 80 } }]);
  expect((await readBenchFile(referencePath('examples/bench_profiles.json'))).profiles).toHaveLength(2);
});

describe('during a run', () => {
  it.each([
    ['adding an input', (config) => config.inputs.push(at(1, 5, 'new')), undefined],
    ['adding a formula', (config) => config.computed.push({ name: 'new', formula: '[light]' }), undefined],
    ['an alarm', (config) => (config.inputs[0].alarm = { high: 2 }), undefined],
    ['renaming what it does not read', (config) => (config.inputs[2].name = 'lid'), undefined],
    [
      'renaming what its formula reads',
      (config) => (config.inputs[0].name = 'glow'),
      /"light" is in use by the run/,
    ],
    ['scaling', (config) => delete config.inputs[1].scale, /"pressure" is in use/],
    ['its formula', (config) => (config.computed[0].formula = '[light]'), /"sum" is in use/],
    ['another module', (config) => config.inputs.push(at(9, 0, 'new')), /The bench is in use/],
  ])('%s', async (_, change, refusal) => {
    const { bench } = await standardBench({ computed: [SUM] });
    const run = { id: 1, kind: 'recording', label: 'the run', axes: [], outputs: [], inputs: ['sum'] };
    const why = editMustWait(bench.config, edited(bench.config, change), [run]);
    expect(why).toEqual(refusal && expect.stringMatching(refusal));
  });
});

describe('switching inputs off', () => {
  it('for a scan leaves on what a recording or an alarm reads, and says what that costs', async () => {
    const inputs = [at(1, 0, 'light'), at(1, 1, 'a', { alarm: { high: 5 } }), at(1, 2, 'b'), at(1, 3, 'c')];
    const { bench, io, adc, wait } = await standardBench({ inputs });
    const record = (name) =>
      bench.activities.begin({ kind: 'recording', label: 'a recording', inputs: [name] });
    const first = record('b');
    expect(io.keptOn(['light'])).toEqual([
      { channel: 'b', why: 'a recording' },
      { channel: 'a', why: 'the alarm on "a"' },
    ]);
    const timeMs = (keptOff) => io.freshReadMs(['light'], { unusedDisabled: true, keptOff });
    expect(timeMs(false) - timeMs(true)).toBeGreaterThan(190);
    const restore = await io.disableUnused(['light']);
    expect(adc.mask).toBe(0b0111);
    const second = record('c');
    await wait(100);
    expect(adc.mask).toBe(0b1111);
    await restore();
    expect(adc.mask).toBe(0xff);
    for (const recording of [first, second]) recording.end();
  });

  it('by choice spares those with a name, and every input can be looked at', async () => {
    const { io, adc, wait } = await standardBench({}, ({ adc }) => adc.setSource(5, () => -2));
    const module = io.moduleAt('daq', 1);
    await wait(1000);
    expect(valuesOf(await module.readEveryInput())).toEqual([1.5, 0, 4, 0, 0, -2, 0, 0]);
    await module.enableInputs(Array(8).fill(false));
    expect(adc.mask).toBe(0b101);
    expect((await module.readEveryInput())[5].value).toBeNull();
  });
});

describe('a counter', () => {
  async function counting() {
    const rig = await standardBench({ inputs: [at(2, 1, 'drops', { kind: 'counter' })] });
    const count = async (pulses: number) => {
      for (let edge = 0; edge < 2 * pulses; edge++) rig.relays.setInput(1, edge % 2 === 0);
      return valuesOf(await rig.io.read(['drops'], { fresh: true }))[0];
    };
    expect(await count(65_499)).toBe(65_499);
    return { ...rig, count };
  }

  it('goes on counting across the end of its span, with a note', async () => {
    const { count, events } = await counting();
    expect([await count(50), await count(1)]).toEqual([65_549, 65_550]);
    expect(events.at(-1).text).toBe('The counter of "drops" passed 65535. The count goes on from there.');
  });

  it('starts over after a restart that looks just like that, and fails the run that reads it', async () => {
    const { bench, count, relays, wait, events } = await counting();
    const activity = bench.activities.begin({ kind: 'sequence', label: 'the test', inputs: ['drops'] });
    const watch = bench.watchOutputs(activity);
    relays.powerCycle();
    await wait(2000);
    expect([await count(13), await count(1)]).toEqual(['the I-7060 at address 2 has restarted', 14]);
    expect(events.at(-1).text).toMatch(/counts from 0 again, after 65499/);
    expect(watch.signal.reason.message).toBe('The count of "drops" started over during the test.');
    activity.end();
  });
});
