import { execFile, fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Bench } from '../../main/bench/bench';
import { parseBench } from '../../main/bench/bench-file';
import { startRecording } from '../../main/runs/recorder';
import { RunStore } from '../../main/runs/store';
import { peerPython } from '../peers/python.mjs';
import { bundled } from './bundled';
import type { Row } from './row';

const SECONDS = 6;
const ROUNDS = 3;
const EIGHT = [0, 1, 2, 3, 4, 5, 6, 7];
const CASES = [
  {
    protocol: 'dcon',
    work: 'Polling 64 channels while recording',
    script: 'polling.py',
    beside: 'a bare pyserial loop',
    atLeast: 0.95,
  },
  {
    protocol: 'modbus-rtu',
    profile: 'M-7017',
    work: 'Polling 64 Modbus channels while recording',
    script: 'modbus.py',
    beside: 'a bare pymodbus loop',
    atLeast: 1,
  },
];

const median = (values: number[]) => values.sort((a, b) => a - b)[values.length >> 1];

/** Good readings a second that reach the store, as with `benchline log --interval 0`. */
async function record({ endpoint, baud }, { protocol, profile }, store: RunStore) {
  const inputs = EIGHT.flatMap((index) =>
    EIGHT.map((channel) => ({ name: `${index}.${channel}`, line: 'daq', address: index + 1, channel })),
  );
  const lines = [{ name: 'daq', endpoint, protocol, baud }];
  const modules = EIGHT.map((index) => ({ line: 'daq', address: index + 1, profile }));
  await using bench = await Bench.open(
    parseBench({ format: 'benchline-bench', version: 1, lines, modules, inputs }),
  );
  const startMs = performance.now();
  const { run, done } = startRecording(bench, store, { intervalS: 0, durationS: SECONDS });
  await done;
  const elapsedS = (performance.now() - startMs) / 1000;
  const stored = store
    .rows(store.get(run.run.id))
    .flatMap(({ readings }) => readings.filter(({ value }) => value !== null));
  return stored.length / elapsedS;
}

async function measure(setup: (typeof CASES)[number]): Promise<Row[]> {
  const { protocol, work, beside, atLeast } = setup;
  const python = peerPython();
  const dir = mkdtempSync(join(tmpdir(), 'benchline-bench-'));
  const store = new RunStore(dir);
  const simulator = fork(await bundled('test/benchmarks/polling-modules.ts'), [protocol]);
  try {
    const [line] = await once(simulator, 'message');
    const [recorded, looped] = [[], []];
    for (let round = 0; round < ROUNDS; round++) {
      recorded.push(await record(line, setup, store));
      const script = [`test/benchmarks/${setup.script}`, line.endpoint, line.baud, SECONDS].map(String);
      looped.push(Number((await promisify(execFile)(python, script)).stdout));
    }
    const limit = (8 * 1000) / line.exchangeMs;
    const common = { work, ours: median(recorded), unit: 'readings/s' };
    return [
      { ...common, beside, theirs: median(looped), target: { atLeast } },
      { ...common, beside: "the wire's limit", theirs: limit, target: { atLeast: 0.9 } },
    ];
  } finally {
    simulator.disconnect();
    store.close();
    rmSync(dir, { recursive: true });
  }
}

export async function run(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const setup of CASES) rows.push(...(await measure(setup)));
  return rows;
}
