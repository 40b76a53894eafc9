import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { DEMO_PROTOCOL } from '../../../main/scan/demo-protocol';
import { startScan } from '../../../main/scan/start-scan';
import { cliPath, runCli, startCli } from '../../support/cli';
import { servedDemo, virtualDemo } from '../../support/demo';
import { tempDir, tempFile } from '../../support/temp';
import { csvRecords, openStore } from '../../unit/runs/support';

const isWindows = process.platform === 'win32';
const until = (check) => vi.waitFor(check, { timeout: 40_000, interval: 50 });
const sequenceFile = (...steps) => tempFile('s.json', { format: 'benchline-sequence', version: 1, steps });
const VALVE = 3;

describe('log, runs and export', () => {
  it('record through a port, list the run and export the same CSV', async () => {
    const { benchFile, world } = await servedDemo();
    world.voltages.setSource(2, () => 1.5);
    const data = ['--data-dir', tempDir()];
    const log = await runCli([
      'log',
      '--bench',
      benchFile,
      '--interval',
      '0,1',
      '--count',
      '12',
      '--sample-id',
      'S9',
      ...data,
    ]);
    expect(log.status).toBe(0);
    expect(csvRecords(log.stdout)).toHaveLength(12);
    expect(csvRecords(log.stdout).at(-1)).toMatchObject({ 'pressure (kPa)': '30', door: '1' });
    const runs = await runCli(['runs', '--json', ...data]);
    expect(JSON.parse(runs.stdout)).toMatchObject([
      { id: 1, status: 'completed', sampleId: 'S9', simulated: true },
    ]);
    expect((await runCli(['export', 'latest', ...data])).stdout).toBe(log.stdout);
    expect(await runCli(['export', '2', ...data])).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/no run 2/),
    });
  });

  it.skipIf(isWindows)('share the store with another process, which sees a live run as running', async () => {
    const dir = tempDir();
    const store = openStore(dir);
    const { child, done } = startCli([
      'log',
      '--demo',
      '--interval',
      '0.1',
      '--out',
      join(dir, 'a.csv'),
      '--data-dir',
      dir,
    ]);
    await until(() => expect(store.list()[0].rowCount).toBeGreaterThan(1));
    expect(store.get(1).status).toBe('running');
    await expect(store.delete(1)).rejects.toThrow(/still running/);
    child.kill('SIGINT');
    expect((await done).status).toBe(0);
    expect(store.get(1).status).toBe('completed');
    expect(csvRecords(readFileSync(join(dir, 'a.csv')))).toHaveLength(store.get(1).rowCount);
  });

  it('print a resumed scan whole, with its break marked', async () => {
    const dir = tempDir();
    const scan = await startScan(
      (await virtualDemo()).bench,
      { ...DEMO_PROTOCOL, wells: ['A1:A2'] },
      { store: openStore(dir), home: true },
    );
    scan.read.on(() => scan.abort());
    await scan.done;
    const { stdout } = await runCli(['scan', '--demo', '--resume', '1', '--data-dir', dir]);
    expect(csvRecords(stdout)).toMatchObject([
      { well: 'A1' },
      { well: 'A2', note: expect.stringMatching(/Resumed after/) },
    ]);
  });

  it('refuse a destination that cannot be written before anything is recorded', async () => {
    const dir = tempDir();
    const { status, stderr } = await runCli([
      'log',
      '--demo',
      '--out',
      join(dir, 'gone', 'a.csv'),
      '--data-dir',
      dir,
    ]);
    expect([status, openStore(dir).list()]).toEqual([1, []]);
    expect(stderr).toMatch(/its folder does not exist/);
  });

  // A limit on file size refuses writes as a full disk does, and needs no privileges.
  it.skipIf(isWindows)('stop on a full disk with every row kept, and leave no partial export', () => {
    const dir = tempDir();
    const limited = (blocks: number, ...args: string[]) =>
      spawnSync(
        'sh',
        [
          '-c',
          `ulimit -f ${blocks}; exec "$@"`,
          'sh',
          process.execPath,
          cliPath(),
          ...args,
          '--data-dir',
          dir,
        ],
        { encoding: 'utf8' },
      );
    const log = limited(300, 'log', '--demo', '--interval', '0');
    expect(log.status).toBe(1);
    expect(log.stderr).toMatch(/The run was stopped.*disk is full/);
    const store = openStore(dir);
    expect(store.list()).toMatchObject([{ status: 'failed', rowCount: csvRecords(log.stdout).length }]);

    const out = tempDir();
    const exported = limited(1, 'export', '1', '--out', join(out, 'a.csv'));
    expect([exported.status, readdirSync(out)]).toEqual([1, []]);
    expect(exported.stderr).toMatch(/a\.(csv|run\.json): the disk is full/);
  });
});

describe('run', () => {
  it.skipIf(isWindows)('closes the valve, stops the stage and writes the CSV on SIGTERM', async () => {
    const { benchFile, world } = await servedDemo();
    const out = join(tempDir(), 'a.csv');
    const file = sequenceFile(
      { step: 'read', channels: ['door'] },
      { step: 'set', output: 'valve', value: true },
      { step: 'move', axis: 'polariser', position: 0 },
      {
        step: 'repeat',
        forever: true,
        steps: [{ step: 'sweep', axis: 'polariser', from: 350, to: 0, points: 2, steps: [] }],
      },
    );
    const { child, done } = startCli(['run', '--bench', benchFile, file, '--home', '--out', out]);
    const { stage } = world.binary.rotary;
    await until(() => expect([world.relays.output(VALVE), stage.isMoving]).toEqual([true, true]));
    child.kill('SIGTERM');
    expect((await done).status).toBe(1);
    await until(() => expect(stage.isMoving).toBe(false));
    expect([350, 0]).not.toContain(stage.physicalAt());
    expect(world.relays.output(VALVE)).toBe(false);
    expect(csvRecords(readFileSync(out))).toMatchObject([{ door: '1' }]);
  });

  it('takes an answer from standard input, and exits with 1 when a check fails', async () => {
    const file = sequenceFile(
      { step: 'ask', message: 'Which lot?' },
      { step: 'check', channel: 'door', high: 0 },
    );
    const { child, done } = startCli(['run', '--demo', file]);
    child.stdin.write('lot 7\n');
    const { status, stdout, stderr } = await done;
    expect(status).toBe(1);
    expect(stderr).toMatch(/Which lot\?[^]*FAIL: 1 of 1 checks failed/);
    expect(csvRecords(stdout)[0].note).toContain('answered "lot 7"');
  });
});
