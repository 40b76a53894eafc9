import { expect, it } from 'vitest';
import { Bench } from '../../../main/bench/bench';
import { readBenchFile } from '../../../main/bench/bench-file';
import { sleep } from '../../../main/clock';
import { readSequenceFile } from '../../../main/sequence/sequence-file';
import { openTwin, startOnTwin } from '../../../main/sequence/twin-run';
import { simulatedPorts } from '../../../main/simulator/simulated-ports';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { parseSequence } from '../../../shared/sequence/sequence';
import { virtualDemo } from '../../support/demo';
import { closeAfterTest } from '../../support/wires';
import { csvRecords, csvText, openStore } from '../runs/support';

const sequenceOf = (...steps) => parseSequence({ format: 'benchline-sequence', version: 1, steps });

it("has the bench's channels, units, ranges, travel and speeds", async () => {
  const { bench } = await virtualDemo();
  const twin = closeAfterTest(await openTwin(bench));
  expect(twin.io.inputs()).toEqual(bench.io.inputs());
  expect(twin.io.outputs()).toEqual(bench.io.outputs());
  for (const axis of bench.axes.all) {
    const [real, copy] = [await axis.describe(), await twin.axes.get(axis.name).describe()];
    expect(copy.unit).toBe(real.unit);
    expect(copy.travel[1]).toBeCloseTo(real.travel[1], 2);
    expect(copy.speedPerS).toBeCloseTo(real.speedPerS, 1);
  }
});

it('takes both branches of a condition, drives nothing on the bench itself, and ends on Stop all', async () => {
  const { bench, world, clock } = await virtualDemo();
  const store = openStore();
  const switched = [];
  world.relays.outputChanged.on((change) => switched.push(change));
  await (
    await startOnTwin(bench, store, await readSequenceFile('examples/threshold.json'))
  ).done;
  const volts = csvRecords(await csvText(store, 1)).map((row) => Number(row['gauge 1 (V)']));
  expect([volts.length, new Set(volts.map((value) => value > 5)).size, switched]).toEqual([20, 2, []]);

  const endless = await startOnTwin(bench, store, await readSequenceFile('examples/valve-cycle.json'));
  await sleep(clock, 3000);
  await bench.stopAll();
  expect([(await endless.done).status, bench.activities.list()]).toEqual(['aborted', []]);
});

it('stands in for a bench with nothing plugged in, soft limits and all', async () => {
  const options = { clock: new VirtualClock(), ports: simulatedPorts([]) };
  const bench = closeAfterTest(await Bench.open(await readBenchFile('examples/bench.json'), options));
  const store = openStore();
  const move = (axis, position) => ({ step: 'move', axis, position });
  const steps = [
    move('y', 20),
    move('polariser', 45),
    { step: 'set', output: 'valve', value: true },
    { step: 'read', channels: ['pressure'] },
  ];
  expect(await (await startOnTwin(bench, store, sequenceOf(...steps))).done).toEqual({ status: 'completed' });
  expect(store.get(1).simulated).toBe(true);
  expect(csvRecords(await csvText(store, 1))).toMatchObject([
    { 'y (mm)': '20', 'pressure (kPa)': expect.stringMatching(/\d/) },
  ]);
  await expect(startOnTwin(bench, store, sequenceOf(move('y', 96)))).rejects.toThrow(/soft limits/);
});
