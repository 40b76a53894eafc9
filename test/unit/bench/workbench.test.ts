import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { demoOptions } from '../../../main/bench/demo';
import { Workbench } from '../../../main/bench/workbench';
import { createDemoWorld } from '../../../main/simulator/demo-bench';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { tempDir, tempFile } from '../../support/temp';

const VALVE = 3;

async function start({ dataDir = tempDir(), world = createDemoWorld(new VirtualClock()) } = {}) {
  const workbench = new Workbench(dataDir, demoOptions(world));
  onTestFinished(async () => void (await workbench.current?.close()));
  await workbench.restore();
  return { workbench, dataDir, world };
}

async function withFile() {
  const started = await start();
  const path = tempFile('rig.json', started.world.config);
  await started.workbench.openFile(path);
  return { ...started, path };
}

const renameFirstInput = (config) => ((config.inputs[0].name = 'light'), config);

test('a change is saved, and the bench reopens at the next start', async () => {
  const { workbench, dataDir, world, path } = await withFile();
  await Promise.all([
    workbench.updateConfig(renameFirstInput),
    workbench.updateConfig((config) => ({ ...config, name: 'Rig' })),
  ]);
  await workbench.shutDown();
  const { bench } = (await start({ dataDir, world })).workbench.state();
  expect(bench).toMatchObject({ path, config: { name: 'Rig' } });
  expect(bench.config.inputs[0].name).toBe('light');
  expect(bench.lines.map(({ status }) => status)).toEqual(['open', 'open', 'open']);
});

test('renaming a channel leaves outputs as they are, and quitting makes them safe', async () => {
  const { workbench, world } = await withFile();
  await workbench.require().io.setOutput('valve', true);
  await workbench.updateConfig(renameFirstInput);
  expect(world.relays.output(VALVE)).toBe(true);
  expect(await workbench.shutDown()).toEqual([]);
  expect(world.relays.output(VALVE)).toBe(false);
});

test('during a run a limit may change, but not what a name means', async () => {
  const { workbench, path } = await withFile();
  const bench = workbench.require();
  const recording = bench.activities.begin({ kind: 'recording', label: 'the recording' });
  recording.signal.addEventListener('abort', recording.end);
  await expect(workbench.updateConfig(renameFirstInput)).rejects.toThrow(/in use by the recording/);
  await expect(workbench.openDemo()).rejects.toThrow(/in use by the recording/);
  await workbench.updateConfig((config) => ((config.axes[0].limitsMm = [0, 50]), config));
  expect(workbench.current).toBe(bench);
  expect(JSON.parse(readFileSync(path, 'utf8'))).toEqual(bench.config);
});

test('a change that is invalid or cannot be saved is not made', async () => {
  const { workbench, path, world } = await withFile();
  await expect(
    workbench.updateConfig((config) => ((config.inputs[0].name = 'door'), config)),
  ).rejects.toThrow(/two inputs are named "door"/);
  rmSync(join(path, '..'), { recursive: true });
  await expect(workbench.updateConfig(renameFirstInput)).rejects.toThrow(/its folder does not exist/);
  expect(workbench.require().config).toEqual(world.config);
});

test('a bench from a newer release is reported and left untouched, also by a new bench', async () => {
  const { workbench, dataDir } = await start();
  await workbench.openNew();
  const { path } = workbench.state().bench;
  await workbench.shutDown();
  const newer = '{"format": "benchline-bench", "version": 2}';
  writeFileSync(path, newer);

  const again = (await start({ dataDir })).workbench;
  expect(again.state()).toMatchObject({
    bench: undefined,
    problem: expect.stringContaining('Update Benchline'),
  });
  await again.openNew();
  expect(readFileSync(path, 'utf8')).toBe(newer);
});
