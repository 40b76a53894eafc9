// Until Ctrl-C: read a gauge, open a valve, read another gauge, close the valve.
// Usage: node valve-cycle.mjs [BENCH_FILE]. Without a file it runs on the demo bench.
import { openBench, openDemoBench } from 'benchline';

const bench = await (process.argv[2] ? openBench(process.argv[2]) : openDemoBench());
let running = true;
process.on('SIGINT', () => (running = false));
try {
  while (running) {
    const before = await bench.read('gauge 1');
    await bench.set('valve', true);
    console.log(`gauge 1: ${before} V, gauge 2: ${await bench.read('gauge 2')} V`);
    await bench.set('valve', false);
  }
} finally {
  await bench.stopAll().finally(() => bench.close());
}
