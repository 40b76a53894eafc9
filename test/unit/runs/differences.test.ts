import { expect, it } from 'vitest';
import { emptyBench } from '../../../main/bench/bench-file';
import { benchDifferences, withScalingOf } from '../../../shared/runs/differences';
import { newRun } from './support';

const benchWith = (input) => ({
  ...emptyBench(),
  inputs: [{ name: 'gauge', line: 'daq', address: 1, channel: 0, ...input }],
});
const device = { line: 'daq', address: 1, model: 'I-7017', firmware: 'B2.1' };
const run = newRun({
  bench: benchWith({ scale: { gain: -20, offset: 100, unit: 'kPa' } }),
  devices: [device],
});

it('finds nothing on the same bench, and names changed scaling, wiring and firmware', () => {
  expect(benchDifferences(run, { config: run.bench, devices: [device], simulated: false })).toEqual({
    scaling: [],
    other: [],
  });
  const devices = [{ ...device, firmware: 'B3.0' }];
  expect(benchDifferences(run, { config: benchWith({ channel: 2 }), devices, simulated: false })).toEqual({
    scaling: ['"gauge" was -20 × reading + 100, in kPa, and is now not scaled.'],
    other: [
      '"gauge" was channel 0 of module 1 on "daq", and is now channel 2 of module 1 on "daq".',
      'Device 1 on "daq" was I-7017, firmware B2.1, and is now I-7017, firmware B3.0.',
    ],
  });
});

it("puts a run's scaling back so that an alarm still trips at the same signal", () => {
  const now = benchWith({
    scale: { gain: 2, offset: 1, unit: 'bar' },
    alarm: { high: 9, hysteresis: 1, stopAll: true },
  });
  expect(withScalingOf(run, now).inputs[0]).toMatchObject({
    scale: { gain: -20, offset: 100, unit: 'kPa' },
    alarm: { low: 20, high: undefined, hysteresis: 10, stopAll: true },
  });
});

it("warns that a run's scaling would change what a newer formula gets", () => {
  const config = { ...benchWith({}), computed: [{ name: 'load', formula: '20 * [gauge]' }] };
  expect(benchDifferences(run, { config, devices: [device], simulated: false }).other).toEqual([
    'The formula of "load" takes "gauge" unscaled, and would get it in kPa. Neither it nor its alarm is converted.',
  ]);
});
