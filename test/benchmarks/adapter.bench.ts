// A PC as labs have it: a USB adapter that hands replies over every 16 ms, and timers that tick every 15.6 ms.

import { Bench } from '../../main/bench/bench';
import { systemClock } from '../../main/clock';
import { startScan } from '../../main/scan/start-scan';
import { coarseClock } from '../../main/simulator/coarse-clock';
import { LAB_LATENCY_MS, LAB_SCANS } from '../support/lab-pc';
import type { Row } from './row';
import { simulatorProcess } from './simulator-process';
import { stopRows } from './stop-all.bench';
import { ourVisit, scriptVisitS } from './well-visits.bench';

const BEHIND = `behind a ${LAB_LATENCY_MS} ms adapter`;
const onLabPc = (config) => Bench.open(config, { clock: coarseClock(systemClock) });

async function timeScans(opened: Bench) {
  await using bench = opened;
  const results = [];
  for (const { protocol } of LAB_SCANS) {
    await bench.axes.home(['x', 'y', 'focus']);
    const scan = await startScan(bench, protocol, { onFault: 'fail' });
    const startMs = performance.now();
    const { fault } = await scan.done;
    if (fault) throw new Error(fault.message);
    results.push({ tookS: (performance.now() - startMs) / 1000, plannedS: scan.plan.durationS });
  }
  return results;
}

async function withSimulator<Result>(latencyMs: number, work: (config) => Promise<Result>) {
  const simulator = await simulatorProcess({ latencyMs });
  return work(simulator.config).finally(simulator.close);
}

async function scanRows(): Promise<Row[]> {
  const ideal = await withSimulator(0, async (config) => timeScans(await Bench.open(config)));
  const slow = await withSimulator(LAB_LATENCY_MS, async (config) => timeScans(await onLabPc(config)));
  const estimate = (work: string, { plannedS, tookS }): Row => ({
    work: `Estimate, ${work}`,
    beside: 'the run',
    ours: plannedS,
    theirs: tookS,
    unit: 's',
    target: { atLeast: 0.95, atMost: 1.05 },
  });
  return LAB_SCANS.flatMap(({ name, atMost, protocol }, index) => [
    {
      work: `${name}, ${BEHIND}`,
      beside: 'the same on an ideal wire',
      ours: slow[index].tookS,
      theirs: ideal[index].tookS,
      unit: 's',
      target: { atMost },
    },
    estimate(`${name}, ${BEHIND}`, slow[index]),
    // The other topics have the other estimates on an ideal wire.
    ...(protocol.focus ? [estimate(name, ideal[index])] : []),
  ]);
}

async function visitRows(config): Promise<Row[]> {
  const rows: Row[] = [];
  for (const wells of [96, 384]) {
    const { tookS, pathMm } = await ourVisit(await onLabPc(config), `slas-${wells}`);
    rows.push({
      work: `Visiting ${wells} wells, ${BEHIND}`,
      beside: 'a zaber-motion script behind it',
      ours: tookS,
      theirs: await scriptVisitS(config, pathMm),
      unit: 's',
      target: { atMost: 0.8 },
    });
  }
  return rows;
}

export async function run(): Promise<Row[]> {
  const stops = await stopRows({ latencyMs: LAB_LATENCY_MS, clock: coarseClock(systemClock) });
  return [
    ...(await scanRows()),
    ...(await withSimulator(LAB_LATENCY_MS, visitRows)),
    ...stops.map((row) => ({ ...row, work: `${row.work}, ${BEHIND}` })),
  ];
}
