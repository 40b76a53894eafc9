import { chromium, expect } from '@playwright/test';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { electronCommand } from '../e2e/support/app';
import type { Row } from './row';
import { bareApp, median } from './window/electron-app';

const ROUNDS = 9;
/** A debugger slows a start, so it only attaches after this, and reads the times that the page kept. */
const LEFT_ALONE_MS = 3000;

/** From starting the process until the page's heading is on the screen, and until its last timed element is. */
async function startMs(
  { executablePath, args }: { executablePath: string; args: string[] },
  more: string[] = [],
) {
  const spawnedMs = Date.now();
  const child = spawn(executablePath, [...args, ...more, '--disable-gpu', '--remote-debugging-port=0']);
  try {
    let output = '';
    child.stderr.on('data', (text) => (output += text));
    await expect.poll(() => output, { timeout: 60_000 }).toMatch(/ws:\/\/\S+\s/);
    await sleep(LEFT_ALONE_MS);
    const browser = await chromium.connectOverCDP(/ws:\/\/\S+/.exec(output)[0], { noDefaults: true });
    const paintedMs = await browser
      .contexts()[0]
      .pages()[0]
      .evaluate<number[]>(
        `new Promise((resolve) => new PerformanceObserver((list) => resolve(list.getEntries().map(({ startTime }) => performance.timeOrigin + startTime)))
          .observe({ type: 'element', buffered: true }))`,
      );
    await browser.close();
    return { headingMs: Math.min(...paintedMs) - spawnedMs, lastMs: Math.max(...paintedMs) - spawnedMs };
  } finally {
    child.kill();
    await once(child, 'exit');
  }
}

export async function run(): Promise<Row[]> {
  const dir = mkdtempSync(join(tmpdir(), 'benchline-start-'));
  const empty = bareApp('empty-window', '<!doctype html><h1 elementtiming="heading">Empty</h1>');
  const starts = [
    () => startMs(empty),
    () => startMs(electronCommand(), [`--data-dir=${join(dir, 'first')}`]),
    () => startMs(electronCommand(), [`--data-dir=${join(dir, 'demo')}`, '--demo']),
  ];
  const times = starts.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, start] of starts.entries()) times[index].push(await start());
  }
  rmSync(dir, { recursive: true, force: true, maxRetries: 5 });
  const [theirs, first, demo] = times.map((each) => median(each.map(({ headingMs }) => headingMs)));
  const listed = median(times[2].map(({ lastMs }) => lastMs));
  const row = { beside: 'an empty Electron window', theirs, unit: 'ms', target: { atMost: 2 } };
  return [
    { work: 'Start to a usable window, with no bench', ours: first, ...row },
    { work: 'Start to the Devices screen of the demo bench', ours: demo, ...row },
    { work: "The same, until the bench's lines are listed too", ours: listed, ...row, target: undefined },
  ];
}
