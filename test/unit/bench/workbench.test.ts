import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { demoOptions } from '../../../main/bench/demo';
import { Workbench } from '../../../main/bench/workbench';
import { sleep } from '../../../main/clock';
import { DEMO_PROTOCOL } from '../../../main/scan/demo-protocol';
import { startScan } from '../../../main/scan/start-scan';
import { DemoWorld } from '../../../main/simulator/demo-bench';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { tempDir, tempFile } from '../../support/temp';

const VALVE = 3;

async function start({ dataDir = tempDir(), world = new DemoWorld(new VirtualClock()) } = {}) {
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
const renameAxis = (config) => ((config.axes[0].name = 'across'), config);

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

test.each([
  ['a port', (config) => (config.lines[0].endpoint = 'another rig')],
  ['a travel height', (config) => (config.axes[2].travelHeight = { positionMm: 1 })],
  ['a one-way approach', (config) => (config.axes[0].approachMm = 0.1)],
])('%s cannot change under a scan or a sequence, but can under a recording', async (_, change) => {
  const { workbench } = await withFile();
  const { activities } = workbench.require();
  const edit = () => workbench.updateConfig((config) => (change(config), config));
  const sequence = activities.begin({ kind: 'sequence', label: 'the sequence', inputs: ['pressure'] });
  const refusal = await edit().catch(({ message }) => message);
  sequence.end();
  expect(refusal).toBe('The bench is in use by the sequence. Stop that first.');
  const recording = activities.begin({ kind: 'recording', label: 'the recording' });
  await edit().finally(recording.end);
});

test('a line that is given another port says so, for a recording to keep', async () => {
  const { workbench } = await withFile();
  const texts = [];
  workbench.require().events.on(({ text }) => texts.push(text));
  await workbench.updateConfig((config) => ((config.lines[0].endpoint = 'another rig'), config));
  expect(texts[0]).toBe('The line "daq" is opened again with other settings, on another rig.');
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

test.each([
  ['an edit', (workbench) => workbench.updateConfig(renameAxis)],
  ['another bench', (workbench) => workbench.openDemo()],
  ['quitting', (workbench) => workbench.shutDown()],
])('nothing can start or switch on a bench that %s is about to close', async (_why, close) => {
  const { workbench, world } = await withFile();
  const bench = workbench.require();
  await sleep(world.clock, 1);
  const closing = close(workbench);
  expect(() => bench.activities.begin({ kind: 'recording', label: 'the recording' }).end()).toThrow(
    /closing/,
  );
  await expect(bench.io.setOutput('valve', true)).rejects.toThrow(/closing/);
  await closing;
  expect(world.relays.output(VALVE)).toBe(false);
});

test('a bench stays usable after an edit that could not be saved', async () => {
  const { workbench, world, path } = await withFile();
  rmSync(dirname(path), { recursive: true });
  await expect(workbench.updateConfig(renameAxis)).rejects.toThrow(/Could not write/);
  await workbench.require().io.setOutput('valve', true);
  expect(world.relays.output(VALVE)).toBe(true);
});

test.each([
  ['Stop all', (workbench) => workbench.stopAll()],
  ['quitting', (workbench) => workbench.shutDown()],
])('%s while an edit reopens the bench still makes the outputs safe', async (_what, stop) => {
  const { workbench, world } = await withFile();
  await workbench.require().io.setOutput('valve', true);
  const stopped = new Promise((resolve) => {
    const cancel = workbench.require().changed.on(() => {
      if (workbench.require().line('daq').state.status !== 'closed') return;
      cancel();
      resolve(stop(workbench));
    });
  });
  await workbench.updateConfig(renameAxis);
  expect([await stopped, world.relays.output(VALVE)]).toEqual([[], false]);
});

test('a valve that stays open through an edit keeps its watchdog', async () => {
  const { workbench, world } = await withFile();
  await workbench.updateConfig((config) => ({
    ...config,
    modules: [{ line: 'daq', address: 2, watchdogS: 2 }],
  }));
  expect(world.relays.watchdog.enabled).toBe(false);
  await workbench.require().io.setOutput('valve', true);
  await workbench.updateConfig(renameAxis);
  expect([world.relays.watchdog.enabled, world.relays.output(VALVE)]).toEqual([true, true]);
});

const limitX = (config) => ((config.axes[0].limitsMm = [0, 50]), config);

test('the soft limits of an axis that a scan owns cannot be changed, but those of another can', async () => {
  const { workbench, path } = await withFile();
  const scan = await startScan(workbench.require(), DEMO_PROTOCOL, { home: true });
  scan.pause();
  await expect(workbench.updateConfig(limitX)).rejects.toThrow(/"x" is in use by the scan/);
  await workbench.updateConfig((config) => ((config.axes[3].limitsMm = [0, 5]), config));
  const { axes } = JSON.parse(readFileSync(path, 'utf8'));
  expect([axes[0].limitsMm, axes[3].limitsMm]).toEqual([undefined, [0, 5]]);
});

test('a scan cannot be planned against soft limits that are being replaced', async () => {
  const { workbench } = await withFile();
  let starting;
  const start = () => startScan(workbench.require(), DEMO_PROTOCOL, { home: true }).catch((error) => error);
  await workbench.updateConfig((config) => {
    queueMicrotask(() => (starting = start()));
    return limitX(config);
  });
  expect((await starting).message).toMatch(/"x" is in use by setting up x/);
  expect((await start()).message).toMatch(/beyond its soft limits of 0 to 50 mm/);
});

async function withOpenValve() {
  const started = await withFile();
  const warnings: string[] = [];
  started.workbench.leftUnsafe.on(({ message }) => warnings.push(message));
  await started.workbench.require().io.setOutput('valve', true);
  return { ...started, warnings };
}

test.each([
  ['an edit', (workbench) => workbench.updateConfig(renameAxis)],
  ['opening its file', (workbench, path) => workbench.openFile(path)],
])(
  'a stop that dead lines missed is named when %s reopens the bench, and not sent unasked',
  async (_why, reopen) => {
    const { workbench, world, path, warnings } = await withOpenValve();
    const wires = [world.wires.rs485, world.wires.ascii];
    for (const wire of wires) wire.unplug();
    await workbench.stopAll();
    await reopen(workbench, path);
    expect(warnings).toEqual([
      expect.stringMatching(
        /may not be safe\..*(safe state was never set on "valve"|"valve" could not be set).*stages on "stage"/,
      ),
    ]);

    for (const wire of wires) wire.plugIn();
    await sleep(world.clock, 5000);
    expect(world.relays.output(VALVE)).toBe(true);
    expect([await workbench.stopAll(), world.relays.output(VALVE)]).toEqual([[], false]);
  },
);

test('a safe state that was made up for is no cause for a warning', async () => {
  const { workbench, world, warnings } = await withOpenValve();
  world.wires.rs485.unplug();
  await workbench.stopAll();
  world.wires.rs485.plugIn();
  await sleep(world.clock, 5000);
  await workbench.updateConfig(renameAxis);
  expect([warnings, world.relays.output(VALVE)]).toEqual([[], false]);
});

test('an open valve is named when an edit removes it, and not when that only renames it', async () => {
  const { workbench, warnings } = await withOpenValve();
  await workbench.updateConfig((config) => ((config.outputs[0].name = 'inlet'), config));
  expect(warnings).toEqual([]);
  await workbench.updateConfig((config) => ({ ...config, outputs: [] }));
  expect(warnings).toEqual([expect.stringMatching(/safe\. "inlet" is not in its safe state[^"]*$/)]);
});
