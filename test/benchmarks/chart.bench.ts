import { _electron } from '@playwright/test';
import { build } from 'esbuild';
import type { Row } from './row';
import { bareApp, median } from './window/electron-app';

const PAGE =
  '<!doctype html><meta charset="utf-8"><link rel="stylesheet" href="chart-page.css"><body><script src="chart-page.js"></script>';

export async function run(): Promise<Row[]> {
  const { dir, executablePath, args } = bareApp('chart-benchmark', PAGE);
  await build({
    entryPoints: ['test/benchmarks/window/chart-page.tsx'],
    outdir: dir,
    bundle: true,
    minify: true,
    jsx: 'automatic',
    target: 'chrome114',
  });
  const electron = await _electron.launch({ executablePath, args: [...args, '--disable-gpu'] });
  try {
    const page = await electron.firstWindow({ timeout: 120_000 });
    await page.waitForFunction('window.redrawMs', undefined, { timeout: 120_000 });
    const times = { ours: [], theirs: [] };
    for (let round = 0; round < 3; round++) {
      for (const who of ['ours', 'theirs']) times[who].push(await page.evaluate(`redrawMs('${who}')`));
    }
    const [ours, theirs] = [median(times.ours), median(times.theirs)];
    return [
      {
        work: 'Chart redraw, 32 traces of 24 h at 10 Hz',
        beside: 'uPlot',
        ours,
        theirs,
        unit: 'ms',
        target: { atMost: 1.5 },
      },
    ];
  } finally {
    electron.process().kill();
  }
}
