import { parse } from 'csv-parse/sync';
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { Bench } from '../../../main/bench/bench';
import { RunStore } from '../../../main/runs/store';
import { cliPath, runCli, startCli } from '../../support/cli';
import { servedDemo } from '../../support/demo';
import { tempDir } from '../../support/temp';
import { closeAfterTest } from '../../support/wires';
import { demoProtocol, expectWells, SIX } from '../../unit/scan/rig';
import { allWells, orderWells, wellName } from '../../../shared/plate/wells';

const isWindows = process.platform === 'win32';
const PATIENT = { timeout: 40_000, interval: 20 };

function protocolFile(changes = {}) {
  const path = join(tempDir(), 'protocol.json');
  writeFileSync(path, JSON.stringify(demoProtocol(changes)));
  return path;
}

const rowsOf = (csv: string) =>
  parse(csv, { columns: true, bom: true }).map((record) => ({
    well: record.well,
    xMm: Number(record.x_mm),
    yMm: Number(record.y_mm),
    readings: [{ value: Number(record['photodiode (V)']) }],
  }));

describe('benchline plan', () => {
  it('prints an imaging plan as JSON, and writes its frames', async () => {
    const tiles = join(tempDir(), 'TileConfiguration.txt');
    const { status, stdout } = await runCli([
      'plan',
      '--demo',
      'examples/continuous_slide.json',
      '--json',
      '--tiles',
      tiles,
    ]);
    const plan = JSON.parse(stdout);
    expect([status, plan.points.length, plan.points[0]]).toEqual([0, 90, { xMm: 50, yMm: 10 }]);
    expect(plan).toMatchObject({
      direction: 'y',
      passes: 5,
      speedMmPerS: 20,
      durationS: expect.closeTo(15.4, 0),
      warnings: [expect.stringMatching(/Nyquist/)],
    });
    expect(readFileSync(tiles, 'utf8').match(/^frame_/gm)).toHaveLength(90);
  });

  it('exits with 2 for a plate beyond the travel', async () => {
    const { status, stdout, stderr } = await runCli([
      'plan',
      '--demo',
      protocolFile({ calibration: [{ well: 'A1', stageMm: [120, 5] }] }),
    ]);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(/A3 needs the axis "x" at 138 mm/);
  });
});

describe('benchline scan', () => {
  it('reads the whole demo plate', { timeout: 180_000 }, async () => {
    const out = join(tempDir(), 'plate.csv');
    expect(await runCli(['scan', '--demo', '--out', out])).toMatchObject({ status: 0, stdout: '' });
    expectWells(
      rowsOf(readFileSync(out, 'utf8')),
      orderWells(allWells({ rows: 8, columns: 12 }), 'snake').map(wellName),
    );
  });

  it('refuses an unhomed stage, survives a kill, and resumes with the devices put back', async () => {
    const { benchFile, config } = await servedDemo({ pty: !isWindows });
    const [dir, file] = [tempDir(), protocolFile({ tuning: { speedMmPerS: 200 }, settleMs: 200 })];
    const command = ['scan', '--bench', benchFile, '--data-dir', dir];
    expect(await runCli([...command, file])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/not homed.*--home/),
    });

    const store = closeAfterTest(new RunStore(dir));
    const first = startCli([...command, file, '--home']);
    await vi.waitUntil(() => store.list()[0]?.rowCount > 0, PATIENT);
    first.child.kill('SIGKILL');
    await first.done;
    expect(store.list()).toMatchObject([{ id: 1, status: 'interrupted' }]);

    const second = await runCli([...command, '--resume', '1']);
    expect(second.status, second.stderr).toBe(0);
    expectWells(rowsOf(second.stdout), SIX);
    expect(store.events(store.get(1))).toMatchObject([
      { kind: 'gap', text: 'Resumed after the run was interrupted.' },
    ]);
    const bench = closeAfterTest(await Bench.open(config));
    expect([await bench.axes.get('x').driver.get('speed'), await bench.io.bus('daq').send('$016')]).toEqual([
      expect.closeTo(750, 1),
      '!01FF',
    ]);
  });

  it.skipIf(isWindows)(
    'keeps its rows and leaves the lamp off after Ctrl-C, and after a pulled adapter',
    async () => {
      const { benchFile, world } = await servedDemo();
      const command = ['scan', '--bench', benchFile, '--data-dir', tempDir(), '--home'];
      const first = startCli([...command, protocolFile({ lamp: { output: 'lamp', warmUpMs: 500 } })]);
      await vi.waitUntil(() => first.output.stdout.includes(',A1,') && world.relays.output(0), PATIENT);
      first.child.kill('SIGINT');
      const interrupted = await first.done;
      const kept = rowsOf(interrupted.stdout).length;
      expectWells(rowsOf(interrupted.stdout), SIX.slice(0, kept));
      expect([interrupted.status, world.relays.output(0)]).toEqual([1, false]);

      const second = startCli([...command, '--resume', '1']);
      await vi.waitUntil(() => second.output.stdout.includes(`,${SIX[kept]},`), PATIENT);
      world.wires.ascii.unplug();
      const { status, stdout, stderr } = await second.done;
      expectWells(rowsOf(stdout), SIX.slice(0, rowsOf(stdout).length));
      expect([status, world.relays.output(0)]).toEqual([1, false]);
      expect(stderr).toMatch(/of 6 are done.*--resume 1/);
    },
  );

  // A limit on file size refuses writes as a full disk does, and needs no privileges.
  it.skipIf(isWindows)(
    'stops on a full disk, with what was written kept and the channels put back',
    async () => {
      const { benchFile, config } = await servedDemo();
      const dir = tempDir();
      const args = [
        cliPath(),
        'scan',
        '--bench',
        benchFile,
        '--home',
        protocolFile({ wells: ['A1:H12'] }),
        '--data-dir',
        dir,
      ];
      const failure = await promisify(execFile)('sh', [
        '-c',
        'ulimit -f 300; exec "$@"',
        'sh',
        process.execPath,
        ...args,
      ]).catch((error) => error);
      expect(failure).toMatchObject({
        code: 1,
        stderr: expect.stringMatching(/The run was stopped.*disk is full/),
      });
      const store = closeAfterTest(new RunStore(dir));
      const { status, rowCount } = store.get(1);
      expect([status, rowCount > 0 && rowCount < 96]).toEqual(['failed', true]);
      expectWells(
        store.rows(store.get(1)),
        rowsOf(failure.stdout).map(({ well }) => well),
      );
      expect(
        await closeAfterTest(await Bench.open(config))
          .io.bus('daq')
          .send('$016'),
      ).toBe('!01FF');
    },
  );
});
