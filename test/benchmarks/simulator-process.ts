import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readBenchFile } from '../../main/bench/bench-file';
import { bundled } from './bundled';

/** `benchline simulate` in a process of its own, so that it takes no time from what is being measured. */
export async function simulatorProcess({ pty = true, latencyMs = 0 } = {}) {
  const dir = mkdtempSync(join(tmpdir(), 'benchline-bench-'));
  const benchFile = join(dir, 'bench.json');
  const flags = [
    '--precise',
    '--latency',
    String(latencyMs),
    '--write-bench',
    benchFile,
    ...(pty ? ['--pty'] : []),
  ];
  const child = spawn(process.execPath, [await bundled('app/cli/main.ts'), 'simulate', ...flags]);
  const exited = once(child, 'exit');
  await Promise.race([once(child.stdout, 'data'), exited]);
  return {
    benchFile,
    config: await readBenchFile(benchFile),
    async close() {
      child.kill();
      await exited;
      rmSync(dir, { recursive: true });
    },
  };
}
