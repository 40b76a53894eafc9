import { execFileSync } from 'node:child_process';
import { Bench } from '../../main/bench/bench';
import { openDemoBench } from '../../main/bench/demo';
import { DEMO_PROTOCOL } from '../../main/scan/demo-protocol';
import { planScan } from '../../main/scan/plan-scan';
import { standAt } from '../../main/scan/stand';
import { VirtualClock } from '../../main/simulator/virtual-clock';
import { wireTimeMs } from '../../main/simulator/wire';
import { jointMoveS } from '../../shared/scan/trapezoid';
import type { Row } from './row';
import { simulatorProcess } from './simulator-process';

/** One move and the alert that ends it. The other axis's command can hide behind the motion. */
const FEWEST_BYTES = '/1 1 move abs 23420114\n!01 1 IDLE --\r\n'.length;

/** The scan's own step from well to well, without the reading, which a stage library does not do. */
export async function ourVisit(opened: Bench, plate: string) {
  await using bench = opened;
  await bench.axes.home(['x', 'y']);
  const calibration = [{ well: 'A1', stageMm: [12.5, 10.5] }];
  const { points, stage } = await planScan(bench, { ...DEMO_PROTOCOL, plate, calibration });
  const activity = bench.activities.begin({ kind: 'scan', label: 'the benchmark', axes: ['x', 'y'] });
  const stretch = { bench, activity, signal: activity.signal };
  await standAt(stretch, stage, points[0]);
  const startMs = bench.clock.nowMs();
  for (const point of points.slice(1)) await standAt(stretch, stage, point);
  const tookS = (bench.clock.nowMs() - startMs) / 1000;
  activity.end();
  return { tookS, stage, pathMm: points.map(({ xMm, yMm }) => [xMm, yMm]) };
}

function limitS(stage, pathMm) {
  const bytesS = wireTimeMs(FEWEST_BYTES, 115_200) / 1000;
  return pathMm.slice(1).reduce((sum, toMm, at) => sum + jointMoveS(stage, pathMm[at], toMm) + bytesS, 0);
}

export async function scriptVisitS(config, pathMm, ...pollMs: string[]) {
  const { peerPython } = await import('../peers/python.mjs');
  const { endpoint } = config.lines.find(({ protocol }) => protocol === 'zaber-ascii');
  const input = JSON.stringify(pathMm);
  return Number(execFileSync(peerPython(), ['test/peers/visit_wells.py', endpoint, ...pollMs], { input }));
}

export async function run(): Promise<Row[]> {
  const simulator = await simulatorProcess();
  const rows: Row[] = [];
  try {
    for (const wells of [96, 384]) {
      const plate = `slas-${wells}`;
      const { tookS, stage, pathMm } = await ourVisit(await Bench.open(simulator.config), plate);
      const row = (beside: string, theirs: number, atMost: number): Row => ({
        work: `Visiting ${wells} wells`,
        beside,
        ours: tookS,
        theirs,
        unit: 's',
        target: { atMost },
      });
      const limit = row('motion and the fewest bytes', limitS(stage, pathMm), 1.08);
      // Without this machine's timers and terminals, what is left is the cost of our commands.
      const virtual = await ourVisit((await openDemoBench({ clock: new VirtualClock() })).bench, plate);
      rows.push(
        row('a zaber-motion script', await scriptVisitS(simulator.config, pathMm), 1),
        row('the same script, polling every 1 ms', await scriptVisitS(simulator.config, pathMm, '1'), 1),
        limit,
        { ...limit, work: `${limit.work} (virtual time)`, ours: virtual.tookS, target: { atMost: 1.05 } },
      );
    }
  } finally {
    await simulator.close();
  }
  return rows;
}
