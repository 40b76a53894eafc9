import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Bench } from '../../main/bench/bench';
import { parseBench } from '../../main/bench/bench-file';
import { sleep } from '../../main/clock';
import { startRecording } from '../../main/runs/recorder';
import { RunStore } from '../../main/runs/store';
import { SimulatedDconLine } from '../../main/simulator/dcon/line';
import { wave } from '../../main/simulator/demo-signals';
import { simulatedPorts } from '../../main/simulator/simulated-ports';
import { VirtualClock } from '../../main/simulator/virtual-clock';
import { SimulatedWire } from '../../main/simulator/wire';
import type { Row } from './row';

const HOUR_MS = 3_600_000;

function openBench(clock: VirtualClock) {
  const wire = new SimulatedWire('rs485', clock, 115200);
  const line = new SimulatedDconLine(wire);
  const inputs = [1, 2, 3, 4].flatMap((address) => {
    const module = line.analogInput('7017', { address });
    return Array.from({ length: 8 }, (_, channel) => {
      // Clear of zero, which the driver reads again in case the module has restarted, at the cost of a beat.
      module.setSource(channel, wave(5, 4, 60_000 + 1000 * channel));
      return { name: `${address}.${channel}`, line: 'daq', address, channel };
    });
  });
  const lines = [{ name: 'daq', endpoint: wire.name, protocol: 'dcon', baud: wire.baud }];
  const config = parseBench({ format: 'benchline-bench', version: 1, lines, inputs });
  return Bench.open(config, { clock, ports: simulatedPorts([wire]), simulated: true });
}

function memoryMb() {
  globalThis.gc();
  const { heapUsed, external, rss } = process.memoryUsage();
  return { held: (heapUsed + external) / 1e6, process: rss / 1e6 };
}

/** From the modules' bytes to the store. Eight channels share ten conversions a second, so 1 Hz is nearly all there is. */
export async function run(): Promise<Row[]> {
  const dir = mkdtempSync(join(tmpdir(), 'benchline-bench-'));
  const clock = new VirtualClock();
  const bench = await openBench(clock);
  const store = new RunStore(dir);
  try {
    const recording = startRecording(bench, store, { intervalS: 1 });
    await sleep(clock, 2 * HOUR_MS);
    const early = memoryMb();
    await sleep(clock, 22 * HOUR_MS);
    const late = memoryMb();
    const { status } = await recording.stop();
    if (status !== 'completed' || recording.run.rowCount < 86_400)
      throw new Error('The recording lost rows.');
    const work = 'Recording 32 channels at 1 Hz for a simulated 24 h';
    const common = { beside: 'the same after 2 h', unit: 'MB' };
    return [
      { ...common, work: `${work}: heap`, ours: late.held, theirs: early.held, target: { atMost: 1.1 } },
      {
        ...common,
        work: `${work}: process memory`,
        ours: late.process,
        theirs: early.process,
        target: { atMost: 1.2 },
      },
    ];
  } finally {
    await bench.close();
    store.close();
    rmSync(dir, { recursive: true });
  }
}
