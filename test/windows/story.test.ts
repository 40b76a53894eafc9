import { parse } from 'csv-parse/sync';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { systemClock } from '../../main/clock';
import { DemoWorld } from '../../main/simulator/demo-bench';
import { demoProtocol, expectWells, SIX } from '../unit/scan/rig';
import { onComPort, windowsPrompt } from './wine';

const PATIENT = { timeout: 60_000, interval: 50 };
const GAUGE_1 = 3;
const VALVE = 3;
const BENCH = ['--bench', 'bench.json'];

const rowsOf = (csv: string) => parse(csv, { columns: true, bom: true, relax_column_count: true });

test('the command line does the whole job over COM ports', { timeout: 400_000 }, async () => {
  const world = new DemoWorld(systemClock);
  world.voltages.setSource(GAUGE_1, () => 2.5);
  // From COM10 on, Windows needs another form of the name.
  const names = Object.fromEntries(Object.values(world.wires).map(({ name }, at) => [name, `COM${8 + at}`]));
  const plugIn = (wire) => onComPort(wire, names[wire.name]);
  const [modules] = await Promise.all(Object.values(world.wires).map(plugIn));

  const { folder, start, startNode } = windowsPrompt();
  const lines = world.config.lines.map((line) => ({ ...line, endpoint: names[line.endpoint] }));
  writeFileSync(join(folder, 'bench.json'), JSON.stringify({ ...world.config, lines }));
  writeFileSync(join(folder, 'protocol.json'), JSON.stringify(demoProtocol()));
  const benchline = async (...args: string[]) => {
    const { status, stdout, stderr } = await start(...args).done;
    expect(status, `benchline ${args.join(' ')}\n${stderr}`).toBe(0);
    return stdout;
  };
  expect((await startNode('-p', 'process.platform').done).stdout.trim()).toBe('win32');

  const discover = async (...args: string[]) =>
    JSON.parse(await benchline('discover', ...args, '--json')).map(({ model }) => model);
  expect(await discover('COM8', '--protocol', 'dcon', '--baud', '115200', '--addresses', '1-2')).toEqual([
    expect.stringContaining('7017'),
    expect.stringContaining('7060'),
  ]);
  expect(await discover('COM9')).toContainEqual(expect.stringMatching(/^X-ADR/));
  expect(await discover('COM10')).toHaveLength(2);
  expect(await start('discover', 'COM77').done).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('There is no port COM77'),
  });

  const logged = rowsOf(await benchline('log', ...BENCH, '--interval', '0', '--count', '3'));
  expect(logged.map((row) => row['gauge 1 (V)'])).toEqual(['2.5', '2.5', '2.5']);

  await benchline('set', ...BENCH, 'valve', 'on');
  expect(world.relays.output(VALVE)).toBe(true);
  await benchline('set', ...BENCH, 'valve', 'off');
  expect(world.relays.output(VALVE)).toBe(false);

  expect(parseFloat(await benchline('move', ...BENCH, 'x', '12.5mm', '--home'))).toBeCloseTo(12.5, 3);
  expect(world.ascii.x.physicalAt(systemClock.nowMs())).toBeCloseTo(12.5, 2);
  expect(parseFloat(await benchline('move', ...BENCH, 'slider', '2mm', '--home'))).toBeCloseTo(2, 3);

  await benchline('scan', ...BENCH, 'protocol.json', '--home', '--out', 'Platte ä.csv');
  const scanned = readFileSync(join(folder, 'Platte ä.csv'), 'utf8');
  const wells = rowsOf(scanned).map((row) => ({
    well: row.well,
    xMm: Number(row.x_mm),
    yMm: Number(row.y_mm),
    readings: [{ value: Number(row['photodiode (V)']) }],
  }));
  expectWells(wells, SIX);

  writeFileSync(join(folder, 'again.csv'), 'an older file');
  await benchline('export', 'latest', '--out', 'again.csv');
  expect(readFileSync(join(folder, 'again.csv'), 'utf8')).toBe(scanned);

  // Unplugged during a log: the gap has its reason, and the readings come back with the adapter.
  const log = start('log', ...BENCH, '--interval', '0.2');
  const untilRow = (matches) =>
    vi.waitFor(
      () => expect(rowsOf(log.output().stdout).some(matches), log.output().stdout).toBe(true),
      PATIENT,
    );
  await untilRow((row) => row['gauge 1 (V)'] === '2.5');
  await modules.close();
  await untilRow((row) => row['gauge 1 (V)'] === '' && /COM8/.test(row.note));
  world.voltages.setSource(GAUGE_1, () => 7.5);
  await plugIn(world.wires.rs485);
  await untilRow((row) => row['gauge 1 (V)'] === '7.5');
});
