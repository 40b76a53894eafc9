import { setMaxListeners } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Bench } from '../../main/bench/bench';
import { sleep, systemClock } from '../../main/clock';
import { startRecording } from '../../main/runs/recorder';
import { RunStore } from '../../main/runs/store';
import { serveDemo } from '../support/served-demo';
import type { Row } from './row';

const TRIALS = 20;
const QUEUED_READS = 100;
const ALLOWANCE_MS = 10;

/** For each line: one ordinary exchange, and how to tell its stop, or its first safe state, on the wire. */
const LINES = [
  {
    label: 'Zaber ASCII',
    wire: 'ascii',
    exchange: (bench) => bench.axes.get('focus').driver.position(),
    isStop: (bytes) => bytes.includes('stop'),
  },
  {
    label: 'Zaber Binary',
    wire: 'binary',
    exchange: (bench) => bench.axes.get('slider').driver.position(),
    isStop: (bytes) => bytes.includes(Buffer.from([0, 23, 0, 0, 0, 0])),
  },
  {
    label: 'RS-485',
    wire: 'rs485',
    exchange: (bench) => bench.io.send('daq', '#01'),
    isStop: (bytes) => /^(#0[25]|@02)[0-9A-F]{2}|^#05\d[+-]/.test(bytes.toString('latin1')),
  },
];

async function medianMs(work: () => Promise<unknown>) {
  const times = [];
  for (let count = 0; count < 21; count++) {
    const startMs = performance.now();
    await work();
    times.push(performance.now() - startMs);
  }
  return times.sort((a, b) => a - b)[10];
}

/** Resolves with the time at which the last byte of a line's stop reaches the devices. */
function stopHeard(wire, isStop): Promise<number> {
  return new Promise((resolve) => {
    const cancel = wire.heard.on(({ bytes, endMs }) => {
      if (!isStop(Buffer.from(bytes))) return;
      cancel();
      resolve(endMs);
    });
  });
}

/** Every line is saturated, a recording runs and stages travel. The simulator shares this process, and so its clock. */
async function worstDelaysMs(bench: Bench, world) {
  const load = new AbortController();
  const { signal } = load;
  setMaxListeners(Infinity, signal);
  const keepAsking = async (ask: () => Promise<unknown>) => {
    while (!signal.aborted) await ask().catch((error) => signal.aborted || Promise.reject(error));
  };
  const asking = Array.from({ length: QUEUED_READS }).flatMap(() => [
    keepAsking(() => bench.axes.get('x').driver.position({ signal, priority: 'poll' })),
    keepAsking(() => bench.axes.get('polariser').driver.position({ signal, priority: 'poll' })),
  ]);
  const worst = LINES.map(() => 0);
  for (let trial = 0; trial < TRIALS; trial++) {
    await bench.io.setOutput('valve', true);
    const targets = ['focus', 'slider'].map((axis) => ({ axis, position: trial % 2 ? 0 : 25 }));
    const move = bench.axes.move(targets).catch(() => undefined);
    // Each trial falls at another point of the exchanges in flight.
    await sleep(systemClock, 300 + 7 * trial);
    const heard = LINES.map(({ wire, isStop }) => stopHeard(world.wires[wire], isStop));
    const pressedMs = systemClock.nowMs();
    const problems = await bench.stopAll();
    if (problems.length > 0) throw new Error(problems.join(' '));
    for (const [line, atMs] of (await Promise.all(heard)).entries())
      worst[line] = Math.max(worst[line], atMs - pressedMs);
    await move;
  }
  load.abort();
  await Promise.all(asking);
  return worst;
}

export const run = () => stopRows();

export async function stopRows({ latencyMs = 0, clock = systemClock } = {}): Promise<Row[]> {
  const dir = mkdtempSync(join(tmpdir(), 'benchline-stop-'));
  const served = await serveDemo(dir);
  for (const wire of Object.values(served.world.wires)) wire.latencyMs = latencyMs;
  const bench = await Bench.open(served.config, { clock });
  const store = new RunStore(dir);
  try {
    await bench.axes.home(['focus', 'slider']);
    const exchangeMs = [];
    for (const { exchange } of LINES) exchangeMs.push(await medianMs(() => exchange(bench)));
    bench.io.startPolling({ fast: true });
    bench.axes.startPolling();
    const recording = startRecording(bench, store, {});
    const worst = await worstDelaysMs(bench, served.world);
    await recording.stop();
    return LINES.map(({ label }, line) => ({
      work: `Stop all under full load, ${label} (worst of ${TRIALS})`,
      beside: `one exchange plus ${ALLOWANCE_MS} ms`,
      ours: worst[line],
      theirs: exchangeMs[line] + ALLOWANCE_MS,
      unit: 'ms',
      target: { atMost: 1 },
    }));
  } finally {
    await bench.close();
    store.close();
    await served.close();
    rmSync(dir, { recursive: true });
  }
}
