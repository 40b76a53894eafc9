import { expect, test } from 'vitest';
import { parseBench } from '../../../main/bench/bench-file';
import { planScan } from '../../../main/scan/plan-scan';
import { DemoWorld } from '../../../main/simulator/demo-bench';
import { withSpareLines } from '../../../main/simulator/demo-config';
import { demoWellVolts } from '../../../main/simulator/demo-plate';
import { elisaPlateVolts } from '../../../main/simulator/elisa-plate';
import { adam4117 } from '../../../main/simulator/modbus/models';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { demoProtocol, runScan } from '../scan/rig';
import { openOn } from './rig';

const CONVERSION_ROUND_MS = 800;

test('a scan reads each well from a Modbus module and a text instrument, in the time that was planned', async () => {
  const world = new DemoWorld(new VirtualClock());
  const { x, y } = world.ascii;
  const light = (atMs: number) => elisaPlateVolts(x.physicalAt(atMs), y.physicalAt(atMs), false);
  // The module holds what it saw as its last round of conversions began.
  const heldLight = (atMs: number) => light(atMs - (atMs % CONVERSION_ROUND_MS));
  adam4117(world.modbus.add({ unit: 9 }), [heldLight]);
  world.balance.loadG = light;
  const config = withSpareLines(world.config);
  config.modules.push({ line: 'modbus', address: 9, profile: 'ADAM-4117' });
  const profiled = [
    { name: 'by Modbus', line: 'modbus', address: 9, channel: 0 },
    { name: 'by text', line: 'balance', address: 0, channel: 0 },
  ];
  const { bench } = await openOn(
    Object.values(world.wires),
    parseBench({ ...config, inputs: [...config.inputs, ...profiled] }),
  );
  await bench.axes.home(['x', 'y']);
  const protocol = demoProtocol({ wells: ['A1:B12'], read: profiled.map(({ name }) => name) });
  const { durationS } = await planScan(bench, protocol);
  const startMs = bench.clock.nowMs();
  const readings = await runScan(bench, protocol);
  expect((bench.clock.nowMs() - startMs) / 1000 / durationS).toBeCloseTo(1, 1);
  expect(readings).toHaveLength(24);
  for (const { point, channels } of readings) {
    const volts = expect.closeTo(demoWellVolts(point.row, point.column), 2);
    expect(channels.map(({ value }) => value)).toEqual([volts, volts]);
  }
});
