import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PlateViewer } from '../../main/analysis/plate-viewer';
import { emptyBench } from '../../main/bench/bench-file';
import { openDemoBench } from '../../main/bench/demo';
import { systemClock } from '../../main/clock';
import { RunStore } from '../../main/runs/store';
import { allWells, wellName } from '../../shared/plate/wells';
import type { Row } from './row';

const WHOLE = { rows: 32, columns: 48 };
const QUARTER = { rows: 16, columns: 24 };
const TRIALS = 20;
const ALLOWANCE_MS = 10;
const ANALYSIS = {
  channel: 'density',
  blank: { label: 'Type', is: 'blank' },
  standards: { label: 'Type', is: 'standard', concentration: 'Conc' },
  fit: '4pl',
  groupBy: 'Sample',
  kinetics: { use: 'steepest' },
};

/** A stored kinetic run, whose slopes lie on a 4PL: standards in the first two columns, and blanks in the third. */
async function storePlate(store: RunStore, plate, cycles: number): Promise<number> {
  const wells = allWells(plate).map(({ row, column }) => {
    const type = column < 2 ? 'standard' : column === 2 ? 'blank' : 'sample';
    const conc = type === 'blank' ? 0 : 1000 / 2 ** (row % 8);
    const values = [type, `${row} ${column >> 1}`, type === 'standard' ? String(conc) : ''];
    return { well: wellName({ row, column }), values, slope: conc / (conc + 100) };
  });
  const labels = {
    columns: ['Type', 'Sample', 'Conc'],
    wells: wells.map(({ well, values }) => ({ well, values })),
  };
  const writer = store.begin(
    {
      kind: 'scan',
      name: 'Kinetics',
      simulated: true,
      channels: [{ name: 'density', unit: 'OD' }],
      places: ['well', 'cycle'],
      plate,
      labels: labels.columns,
      recipe: { labels, analysis: ANALYSIS },
      bench: emptyBench(),
      devices: [],
      appVersion: '0',
    },
    systemClock,
  );
  const startMs = systemClock.nowMs();
  for (let cycle = 1; cycle <= cycles; cycle++) {
    wells.forEach(({ well, values, slope }, index) => {
      const minutes = cycle + index / wells.length;
      const readings = [{ channel: 'density', value: slope * minutes + 0.001 * Math.sin(index * cycle) }];
      writer.addRow({ well, cycle, labels: values, readings }, startMs + 60_000 * minutes);
    });
    await sleep(0);
  }
  writer.finish();
  return writer.id;
}

/** All that the window asks for, from the rows on disk. */
async function analyse(store: RunStore, id: number) {
  const viewer = new PlateViewer(store);
  const { result } = await viewer.plate(id);
  if (result.fit.status !== 'ok') throw new Error(result.fit.problem);
  await viewer.curves(id, ANALYSIS.channel);
}

async function bestMs(work: () => Promise<unknown>) {
  let best = Infinity;
  for (let round = 0; round < 3; round++) {
    const startMs = performance.now();
    await work();
    best = Math.min(best, performance.now() - startMs);
  }
  return best;
}

/** From when the press was due, so that time in which the analysis held the thread counts, until the stages hear it. */
async function worstStopMs({ bench, world }) {
  let worst = 0;
  for (let trial = 0; trial < TRIALS; trial++) {
    const waitMs = 100 + 13 * trial;
    const dueMs = systemClock.nowMs() + waitMs;
    await sleep(waitMs);
    let heardMs: number;
    const cancel = world.wires.ascii.heard.on(
      ({ bytes, endMs }) => Buffer.from(bytes).includes('stop') && (heardMs ??= endMs),
    );
    await bench.stopAll();
    cancel();
    worst = Math.max(worst, heardMs - dueMs);
  }
  return worst;
}

export async function run(): Promise<Row[]> {
  const dir = mkdtempSync(join(tmpdir(), 'benchline-analysis-'));
  const store = new RunStore(dir);
  const demo = await openDemoBench();
  try {
    const whole = await storePlate(store, WHOLE, 100);
    const quarters = [
      { beside: '4 × (384 wells × 100 cycles)', id: await storePlate(store, QUARTER, 100) },
      { beside: '4 × (1536 wells × 25 cycles)', id: await storePlate(store, WHOLE, 25) },
    ];
    const ours = await bestMs(() => analyse(store, whole));
    const rows: Row[] = [];
    for (const { beside, id } of quarters) {
      const theirs = 4 * (await bestMs(() => analyse(store, id)));
      rows.push({
        work: 'Analysis of 1536 wells × 100 cycles',
        beside,
        ours,
        theirs,
        unit: 'ms',
        target: { atMost: 1.5 },
      });
    }
    const idleMs = await worstStopMs(demo);
    let busy = true;
    const load = (async () => {
      while (busy) await analyse(store, whole);
    })();
    const loadedMs = await worstStopMs(demo).finally(() => (busy = false));
    await load;
    return [
      ...rows,
      {
        work: `Stop all during that analysis (worst of ${TRIALS})`,
        beside: `with no analysis, plus ${ALLOWANCE_MS} ms`,
        ours: loadedMs,
        theirs: idleMs + ALLOWANCE_MS,
        unit: 'ms',
        target: { atMost: 1 },
      },
    ];
  } finally {
    await demo.bench.close();
    store.close();
    rmSync(dir, { recursive: true });
  }
}
