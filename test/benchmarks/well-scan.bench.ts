import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Bench } from '../../main/bench/bench';
import { openDemoBench } from '../../main/bench/demo';
import { RunStore } from '../../main/runs/store';
import { DEMO_PROTOCOL } from '../../main/scan/demo-protocol';
import { startScan } from '../../main/scan/start-scan';
import { VirtualClock } from '../../main/simulator/virtual-clock';
import { wireTimeMs } from '../../main/simulator/wire';
import { planProtocol } from '../../shared/scan/planner';
import { PRESETS } from '../../shared/scan/presets';
import type { Row } from './row';
import { simulatorProcess } from './simulator-process';

const WITHIN_3_PERCENT = { atLeast: 0.97, atMost: 1.03 };
const SCANS = 500;
/** The conversion in progress must end, then a whole new one: 2 × 100 ms with one channel enabled. */
const CONVERSION_S = 0.2;
/** One move, the alert that ends it, and one reading. The other axis's command can hide behind the motion. */
const FEWEST_BYTES = ['/1 1 move abs 23420114\n', '!01 1 IDLE --\r\n', '#010\r', '>+08.250\r'].join(
  '',
).length;

async function timed(bench: Bench, store: RunStore, protocol) {
  await bench.axes.home(['x', 'y', 'focus']);
  const scan = await startScan(bench, protocol, { store });
  const startMs = bench.clock.nowMs();
  const { fault } = await scan.done;
  if (fault) throw new Error(fault.message);
  return { plan: scan.plan, tookS: (bench.clock.nowMs() - startMs) / 1000 };
}

const estimateRow = (what: string, { plan, tookS }): Row => ({
  work: `Estimate for ${what}`,
  beside: 'the run',
  ours: plan.durationS,
  theirs: tookS,
  unit: 's',
  target: WITHIN_3_PERCENT,
});

function limitRow(what: string, { plan, tookS }): Row {
  const stage = { ...plan.stage, moveOverheadS: wireTimeMs(FEWEST_BYTES, 115_200) / 1000, checkS: 0 };
  const limit = planProtocol(plan.protocol, stage, { readS: CONVERSION_S, switchS: 0 });
  return {
    work: `Reading ${what}`,
    beside: 'motion, settling, conversion and the fewest bytes',
    ours: tookS,
    theirs: limit.durationS,
    unit: 's',
    target: { atMost: 1.05 },
  };
}

async function throughPseudoTerminals(store: RunStore): Promise<Row[]> {
  const simulator = await simulatorProcess();
  try {
    await using bench = await Bench.open(simulator.config);
    const result = await timed(bench, store, DEMO_PROTOCOL);
    return [limitRow('96 wells', result), estimateRow('reading 96 wells', result)];
  } finally {
    await simulator.close();
  }
}

async function inVirtualTime(store: RunStore): Promise<Row[]> {
  const [wells, area] = PRESETS;
  const protocols = {
    'the 96-well preset': wells,
    'averaged reads with a lamp': { ...DEMO_PROTOCOL, samples: 3, lamp: { output: 'lamp', warmUpMs: 50 } },
    'area mode paced by the PC': { ...area, trigger: { benchOutput: 'lamp' } },
  };
  const { bench } = await openDemoBench({ clock: new VirtualClock() });
  const plate384 = {
    ...DEMO_PROTOCOL,
    plate: 'slas-384',
    calibration: [{ well: 'A1', stageMm: [12.13, 8.99] }],
  };
  const rows = [limitRow('384 wells (virtual time)', await timed(bench, store, plate384))];
  for (const [what, protocol] of Object.entries(protocols)) {
    rows.push(estimateRow(`${what} (virtual time)`, await timed(bench, store, protocol)));
  }
  await bench.close();
  return rows;
}

function heapMb() {
  globalThis.gc();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

async function manyScans(store: RunStore): Promise<Row> {
  const { bench } = await openDemoBench({ clock: new VirtualClock() });
  const wells = {
    ...DEMO_PROTOCOL,
    wells: ['A1:B6'],
    lamp: { output: 'lamp' },
    tuning: { speedMmPerS: 500 },
  };
  const imaging = { ...PRESETS[1], areaMm: [5, 5] };
  let earlyMb = NaN;
  for (let count = 1; count <= SCANS; count++) {
    await timed(bench, store, count % 5 === 0 ? imaging : wells);
    // By now the code is compiled and the wire logs are full.
    if (count === 100) earlyMb = heapMb();
  }
  const lateMb = heapMb();
  await bench.close();
  return {
    work: `Heap after ${SCANS} scans of 12 wells or 6 frames`,
    beside: 'after 100',
    ours: lateMb,
    theirs: earlyMb,
    unit: 'MB',
    target: { atMost: 1.1 },
  };
}

export async function run(): Promise<Row[]> {
  const dir = mkdtempSync(join(tmpdir(), 'benchline-scans-'));
  const store = new RunStore(dir);
  try {
    return [
      ...(await throughPseudoTerminals(store)),
      ...(await inVirtualTime(store)),
      await manyScans(store),
    ];
  } finally {
    store.close();
    rmSync(dir, { recursive: true });
  }
}
