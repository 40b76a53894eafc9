import { describe, expect, it } from 'vitest';
import { sequenceProblems } from '../../../shared/sequence/check';

const x = { name: 'x', unit: 'mm', microstep: 0.001, travel: [0, 100], softLimits: [0, 50], homed: true };

const parts = (axis = {}) => ({
  inputs: [
    { name: 'gauge', kind: 'analog', unit: 'V' },
    { name: 'door', kind: 'digital', unit: '' },
  ],
  outputs: [
    { name: 'valve', kind: 'relay', safe: false },
    { name: 'fan', kind: 'relay' },
    { name: 'setpoint', kind: 'analog', unit: 'V', range: [0, 10], safe: 0 },
  ],
  axes: [
    { name: 'x', position: 10, description: { ...x, ...axis } },
    { name: 'y', problem: 'The line "stage" is down.' },
  ],
});

const problems = (steps, axis?) =>
  sequenceProblems(steps, parts(axis)).map(({ number, level, message }) => `${number} ${level}: ${message}`);

const wait = { step: 'wait', seconds: 1 };
const by = (position) => ({ step: 'move', axis: 'x', position, relative: true });
const to = (position) => ({ step: 'move', axis: 'x', position });
const home = { step: 'home', axes: ['x'] };
const repeat = (times, ...steps) => ({ step: 'repeat', times, steps });
const branch = (then, otherwise) => ({
  step: 'if',
  channel: 'gauge',
  is: 'above',
  value: 5,
  then,
  else: otherwise,
});

describe('a step that the bench cannot do', () => {
  it.each([
    [{ step: 'read', channels: ['gage'] }, /no input "gage". Choose one of "gauge", "door"/],
    [{ step: 'read', channels: [] }, /at least one channel/],
    [{ step: 'set', output: 'valve', value: 3 }, /is a relay/],
    [{ step: 'set', output: 'setpoint', value: true }, /give it a number/],
    [{ step: 'set', output: 'setpoint', value: 10.5 }, /10.5 V: its range is 0 to 10 V/],
    [{ step: 'sweep', output: 'setpoint', from: -1, to: 5, points: 3, steps: [] }, /-1 V: its range/],
    [{ step: 'sweep', axis: 'x', output: 'setpoint', from: 0, to: 5, points: 3, steps: [] }, /either/],
    [{ step: 'sweep', axis: 'x', from: 60, to: 5, points: 3, steps: [] }, /60 mm: its soft limits/],
    [{ step: 'wait-until', channel: 'gauge', is: 'on', timeoutS: 1 }, /not a digital input/],
    [{ step: 'wait-until', channel: 'gauge', is: 'above', timeoutS: 1 }, /Give the value/],
    [{ step: 'repeat', times: 2, forever: true, steps: [wait] }, /exactly one/],
    [{ step: 'repeat', forever: true, steps: [] }, /nothing to repeat/],
    [{ step: 'move', axis: 'y', position: 1 }, /"stage" is down/],
    [{ step: 'check', channel: 'gauge' }, /Give a lower limit/],
    [{ step: 'check', channel: 'gauge', low: 2, high: 1 }, /Swap them/],
    [{ step: 'ask', message: ' ' }, /Type what/],
  ])('is named by its number: %j', (step, message) => {
    const found = problems([wait, branch([wait], [step])]);
    expect(found).toEqual([expect.stringMatching(/^2\.2 error: /)]);
    expect(found[0]).toMatch(message);
  });
});

describe("an axis's path", () => {
  it('is followed through relative moves in nested repeats, up to the last lap', () => {
    expect(problems([repeat(4, repeat(5, by(2)))])).toEqual([]);
    expect(problems([repeat(4, repeat(5, by(2))), by(0.01)])).toEqual([
      expect.stringMatching(/^2 error.*50.01 mm/),
    ]);
    expect(problems([repeat(3, repeat(7, by(2)))])).toEqual([expect.stringMatching(/^1.1.1 error.*52 mm/)]);
    expect(problems([repeat(1000, by(40), by(-40))])).toEqual([]);
    expect(problems([repeat(2, by(10), to(45))])).toEqual([expect.stringMatching(/^1.1 error.*55 mm/)]);
  });

  it('is left to the run where it depends on a reading or on time', () => {
    expect(problems([repeat(1000, branch([by(1)], [by(-1)]))])).toEqual([]);
    expect(problems([{ step: 'repeat', forever: true, steps: [by(1)] }])).toEqual([
      expect.stringMatching(/^1 warning: Each lap shifts "x" by 1 mm/),
    ]);
  });

  it('must be homed on every way that leads to a move', () => {
    const unhomed = { homed: false };
    expect(problems([to(5), to(6)], unhomed)).toEqual([expect.stringMatching(/^1 error.*not homed/)]);
    expect(problems([branch([home], [wait]), to(5)], unhomed)).toEqual([expect.stringMatching(/^2 error/)]);
    expect(problems([branch([home], [home]), to(5)], unhomed)).toEqual([]);
    expect(problems([home, by(-1)], unhomed)).toEqual([expect.stringMatching(/-1 mm: its travel/)]);
  });
});

it('warns of an output without a safe state, and of a step that is never reached', () => {
  const fan = { step: 'set', output: 'fan', value: true };
  expect(problems([{ step: 'repeat', forever: true, steps: [fan, fan] }, wait])).toEqual([
    expect.stringMatching(/^1.1 warning: "fan" has no safe state/),
    expect.stringMatching(/^2 warning: .*never reached/),
  ]);
});

it('warns of a limit that is in another unit than its channel', () => {
  const ask = { step: 'ask', message: 'Limit?', for: 'number', name: 'most', unit: 'mV' };
  const check = (formula) => ({ step: 'check', channel: 'gauge', high: { formula } });
  expect(problems([ask, check('[most]'), check('[most] / 1000')])).toEqual([
    '2 warning: [most] is in mV, but "gauge" is in V. Nothing is converted.',
  ]);
});
