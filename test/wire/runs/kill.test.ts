import { DatabaseSync } from '@photostructure/sqlite';
import { buildSync } from 'esbuild';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import { RunStore } from '../../../main/runs/store';
import { resumeScan } from '../../../main/scan/start-scan';
import { seededRandom } from '../../../main/simulator/random';
import { virtualDemo } from '../../support/demo';
import { tempDir } from '../../support/temp';
import { openStore } from '../../unit/runs/support';

const KILLS = 50;
const VICTIM = resolve('.cache', 'kill-victim.cjs');

/** Each row that the victim had made: its run, its elapsed time, and the time on the victim's clock. */
async function killAfter(lineCount: number, args: string[]): Promise<number[][]> {
  const child = spawn(process.execPath, [VICTIM, ...args], { stdio: ['ignore', 'pipe', 'inherit'] });
  let text = '';
  child.stdout.setEncoding('utf8').on('data', (more) => {
    if ((text += more).split('\n').length > lineCount) child.kill('SIGKILL');
  });
  await once(child, 'close');
  expect(child.killed).toBe(true);
  return text
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
}

it(
  `loses at most a second in each of ${KILLS} kills of a recording and a scan, and the scan resumes`,
  { timeout: 300_000 },
  async () => {
    const external = ['@photostructure/sqlite', 'serialport'];
    buildSync({
      entryPoints: ['test/wire/runs/kill-victim.ts'],
      outfile: VICTIM,
      bundle: true,
      platform: 'node',
      mainFields: ['module', 'main'],
      external,
    });
    const dir = tempDir();
    const random = seededRandom(7);
    let unfinished: number | undefined;
    for (let kill = 0; kill < KILLS; kill++) {
      const made = await killAfter(1 + Math.floor(random() * 40), [dir, String(unfinished ?? '')]);
      const store = new RunStore(dir);
      const runs = store.list();
      for (const id of new Set(made.map(([id]) => id))) {
        const stored = new Set(store.rows(store.get(id)).map((row) => row.elapsedMs));
        const older = made.filter(([run, , atMs]) => run === id && atMs < made.at(-1)[2] - 1000);
        expect(older.filter(([, elapsedMs]) => !stored.has(elapsedMs))).toEqual([]);
      }
      expect(runs.filter(({ kind }) => kind === 'log').map(({ status }) => status)).toEqual(
        Array(kill + 1).fill('interrupted'),
      );
      unfinished = runs.find(({ kind, status }) => kind === 'scan' && status === 'interrupted')?.id;
      store.close();
    }

    const store = openStore(dir);
    if (unfinished)
      await (
        await resumeScan((await virtualDemo()).bench, unfinished, { store, home: true })
      ).done;
    const scans = store.list({ kind: 'scan' });
    expect(scans.some((scan) => store.events(scan).some(({ text }) => text.startsWith('Resumed')))).toBe(
      true,
    );
    for (const { id, status } of scans) {
      const rows = store.rows(store.get(id));
      expect([status, rows.length, new Set(rows.map(({ well }) => well)).size]).toEqual([
        'completed',
        96,
        96,
      ]);
      expect(rows.every((row, index) => row.elapsedMs >= (rows[index - 1]?.elapsedMs ?? 0))).toBe(true);
    }
    expect(new DatabaseSync(store.path).prepare('PRAGMA integrity_check').all()).toMatchObject([
      { integrity_check: 'ok' },
    ]);
  },
);
