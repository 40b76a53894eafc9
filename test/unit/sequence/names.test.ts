import { describe, expect, it } from 'vitest';
import { sequenceProblems } from '../../../shared/sequence/check';
import { foreignNames, withKeptRenamed, withRenames } from '../../../shared/sequence/rename';
import { withUnits } from '../../../shared/sequence/units';

const parts = {
  inputs: [{ name: 'gauge', kind: 'analog', unit: 'V', range: [-10, 10] }],
  outputs: [{ name: 'setpoint', kind: 'analog', unit: 'V', range: [0, 10], safe: 0 }],
  axes: [],
};
const f = (formula) => ({ formula });
const remember = (name, formula = '[gauge]') => ({ step: 'remember', name, value: f(formula) });
const use = (formula) => ({ step: 'set', output: 'setpoint', value: f(formula) });
const check = { step: 'check', channel: 'gauge', high: 1 };
const part = (...steps) => ({ step: 'part', steps });
const problems = (steps) =>
  sequenceProblems(steps, parts).map(({ number, level, message }) => `${number} ${level}: ${message}`);
const renames = (channels, outputs = {}) => ({
  channels: new Map(Object.entries(channels)),
  outputs: new Map(Object.entries(outputs)),
  axes: new Map(),
});

describe('before the run', () => {
  it.each([
    [[use('[Gauge] + 1')], /^1 error: .*Did you mean \[gauge\]/],
    [[use('rate([gauge])')], /^1 error: .*Make a computed channel/],
    [[use('5 + 6')], /^1 error: .*11 V: its range/],
    [[use('1 / 0')], /^1 error: .*division by zero/],
    [[use('[a]'), remember('a')], /^1 error: "a" may have no value yet/],
    [
      [{ step: 'if', channel: 'gauge', is: 'above', value: 1, then: [remember('a')] }, use('[a]')],
      /^2 error: "a" may have no/,
    ],
    [[part(remember('a'), check), use('[a]')], /^2 error: "a" may have no value yet/],
    [[remember('gauge', '1')], /^1 error: The bench has something named "gauge"/],
    [
      [{ step: 'ask', message: 'Lot', for: 'text', name: 'a' }, use('[a]')],
      /^2 error: .*Nothing is named "a"/,
    ],
    [
      [{ step: 'wait-until', channel: 'gauge', is: 'above', value: f('[gauge] + 1'), timeoutS: 1 }],
      /add a Remember step/,
    ],
    [[part(use('1'))], /^1 error: A part gets its verdict from its checks/],
    [[part(part(check))], /^1.1 error: A part cannot be tested inside another/],
    [[{ ...check, onFail: 'next-part' }], /^1 error: .*no part to fail/],
    [[{ ...check, high: 250 }], /^1 warning: 250 V is beyond what "gauge" can read: -10 to 10 V/],
  ])('%j is pointed out', (steps, message) => {
    expect(problems(steps)).toEqual([expect.stringMatching(message)]);
  });

  it('a limit on kept values is stale once they have another unit', () => {
    const asked = (unit) => ({ step: 'ask', message: 'Length', for: 'number', name: 'a', unit });
    const [, half] = withUnits([asked('mm'), { step: 'check', value: f('[a] / 2'), high: 3 }], parts);
    expect(problems([asked('mm'), half])).toEqual([]);
    expect(problems([asked('µm'), half])).toEqual([
      expect.stringMatching(/^2 error: .*in mm, but "a" is now in µm/),
    ]);
  });
});

describe('a rename', () => {
  it('carries through fields, formulas and their units, at every level', () => {
    const stepsFor = (input, output) =>
      withUnits(
        [
          { step: 'read', channels: [input] },
          part({ ...check, channel: input }, { step: 'set', output, value: f(`[${output}] + [${input}]/2`) }),
        ],
        {
          inputs: [{ ...parts.inputs[0], name: input }],
          outputs: [{ ...parts.outputs[0], name: output }],
          axes: [],
        },
      );
    expect(
      withRenames(stepsFor('gauge', 'setpoint'), renames({ gauge: 'p in' }, { setpoint: 'flow' })),
    ).toEqual(stepsFor('p in', 'flow'));
  });

  it('reaches into a scan step', () => {
    const scanOf = (channel, output) => [
      { step: 'scan', protocol: { kind: 'wells', read: [channel], lamp: { output }, analysis: { channel } } },
    ];
    expect(withRenames(scanOf('a', 'b'), renames({ a: 'c' }, { b: 'd' }))).toEqual(scanOf('c', 'd'));
  });

  it('never makes one name of a channel and a kept value', () => {
    const [kept, used] = withRenames(
      [remember('start'), use('[gauge] - [start]')],
      renames({ gauge: 'start' }),
    );
    expect(kept.name).not.toBe('start');
    expect([kept.value, used.value]).toEqual([f('[start]'), f(`[start] - [${kept.name}]`)]);
  });

  it('of a kept value reaches the steps that use it', () => {
    expect(withKeptRenamed([remember('a'), use('[a]'), { ...check, channel: 'a' }], 'a', 'b')).toEqual([
      remember('b'),
      use('[b]'),
      { ...check, channel: 'b' },
    ]);
  });
});

it('the names that a bench lacks are found in formulas too, and a kept value is not one', () => {
  const steps = [
    remember('a', '[pressure]'),
    use('[a] + [gauge]'),
    { step: 'set', output: 'valve', value: true },
    { step: 'home', axes: ['x'] },
  ];
  expect(foreignNames(steps, parts)).toEqual({ inputs: ['pressure'], outputs: ['valve'], axes: ['x'] });
});
