import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setImmediate as nextTurn, setTimeout as delay } from 'node:timers/promises';
import { Bench } from '../../main/bench/bench';
import { systemClock } from '../../main/clock';
import { beginRun } from '../../main/runs/begin-run';
import { exportRun } from '../../main/runs/export/export-run';
import { startRecording } from '../../main/runs/recorder';
import { RunStore } from '../../main/runs/store';
import { seededRandom } from '../../main/simulator/random';
import { onlyLines } from '../../shared/bench/wiring';
import type { Row } from './row';
import { simulatorProcess } from './simulator-process';

const CHANNELS = Array.from({ length: 32 }, (_, index) => ({ name: `channel ${index}`, unit: 'V' }));
const RECORDING_MS = 4000;

async function fill(bench: Bench, store: RunStore, readingCount: number) {
  const random = seededRandom(1);
  const run = beginRun(bench, store, { kind: 'log', name: 'Large', channels: CHANNELS, recipe: {} });
  for (let row = 0; row < readingCount / CHANNELS.length; row++) {
    run.addRow({
      readings: CHANNELS.map(({ name }) => ({
        channel: name,
        value: Math.round(random() * 2e4 - 1e4) / 1e3,
      })),
    });
    if (row % 100 === 0) await nextTurn();
  }
  run.finish();
  return run.id;
}

async function rowsPerSecond(bench: Bench, store: RunStore) {
  const { run, done } = startRecording(bench, store, { intervalS: 0, durationS: RECORDING_MS / 1000 });
  await done;
  return run.rowCount / (RECORDING_MS / 1000);
}

export async function run(): Promise<Row[]> {
  const dir = mkdtempSync(join(tmpdir(), 'benchline-bench-'));
  const simulator = await simulatorProcess();
  const bench = await Bench.open(onlyLines(simulator.config, ['daq']));
  const store = new RunStore(dir);
  try {
    const [small, large] = [await fill(bench, store, 1e6), await fill(bench, store, 1e7)];
    const path = join(dir, 'large.csv');
    let peakBytes = 0;
    const onProgress = () => (peakBytes = Math.max(peakBytes, process.memoryUsage.rss()));
    const timed = async (id: number) => {
      const startMs = systemClock.nowMs();
      await exportRun(store, id, path, {}, { onProgress });
      return (systemClock.nowMs() - startMs) / 1000;
    };
    await timed(small);
    const [smallS, largeS] = [await timed(small), await timed(large)];

    const alone = await rowsPerSecond(bench, store);
    const cancel = new AbortController();
    const exporting = (async () => {
      for (;;) await exportRun(store, large, path, {}, { signal: cancel.signal });
    })().catch(() => undefined);
    await delay(200);
    const beside = await rowsPerSecond(bench, store);
    cancel.abort();
    await exporting;

    const work = 'Exporting 10 million readings';
    return [
      {
        work: `${work}: peak memory of the process`,
        beside: 'the limit',
        ours: peakBytes / 1e6,
        theirs: 300,
        unit: 'MB',
        target: { atMost: 1 },
      },
      {
        work: `${work}: time`,
        beside: '10 × the time for 1 million',
        ours: largeS,
        theirs: 10 * smallS,
        unit: 's',
        target: { atMost: 1.2 },
      },
      {
        work: "Recording at the line's full rate during that export",
        beside: 'the same recording alone',
        ours: beside,
        theirs: alone,
        unit: 'rows/s',
        target: { atLeast: 0.9 },
      },
    ];
  } finally {
    await bench.close();
    store.close();
    await simulator.close();
    rmSync(dir, { recursive: true });
  }
}
