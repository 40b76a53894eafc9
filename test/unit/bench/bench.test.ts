import { describe, expect, test } from 'vitest';
import { Bench } from '../../../main/bench/bench';
import { demoOptions } from '../../../main/bench/demo';
import { PortSearches } from '../../../main/bench/discovery/port-searches';
import { sendTyped } from '../../../main/bench/terminal';
import { sleep } from '../../../main/clock';
import { DemoWorld } from '../../../main/simulator/demo-bench';
import { demoWellCentreMm, demoWellVolts } from '../../../main/simulator/demo-plate';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { goToPlace } from '../../../main/wizard/stage-place';
import { onlyLines } from '../../../shared/bench/wiring';
import { virtualDemo } from '../../support/demo';
import { closeAfterTest } from '../../support/wires';

const VALVE = 3;
const fresh = async (bench, name) => (await bench.io.read([name], { fresh: true }))[0].value;

test('opening, polling and closing a bench only read', async () => {
  const world = new DemoWorld(new VirtualClock());
  const commands: string[] = [];
  world.rs485.commands.on((command) => commands.push(command));
  const bench = await Bench.open(world.config, demoOptions(world));
  bench.io.startPolling();
  bench.axes.startPolling();
  await sleep(world.clock, 3000);
  await bench.close();

  expect(commands.length).toBeGreaterThan(50);
  expect(
    commands.filter((command) => !/^(#0[13]|\$0\d([MF256]|X2|[68]C?\d)|~0\d[02D])$/.test(command)),
  ).toEqual([]);
  expect(
    world.ascii.stage.heard.filter((command) =>
      /\b(move|home|set|stop|tools|system (reset|restore))\b/.test(command),
    ),
  ).toEqual([]);
  expect(world.binary.linear.heard.filter(({ command }) => command < 50 || command > 63)).toEqual([]);
});

test('the photodiode reads the well under the objective, and pressure follows the valve', async () => {
  const { bench, clock } = await virtualDemo();
  await bench.axes.home(['x', 'y']);
  const [xMm, yMm] = demoWellCentreMm(2, 4);
  await bench.axes.move([
    { axis: 'x', position: xMm },
    { axis: 'y', position: yMm },
  ]);
  expect(await fresh(bench, 'photodiode')).toBeCloseTo(demoWellVolts(2, 4), 2);
  expect(await fresh(bench, 'pressure')).toBeCloseTo(0, 1);
  await bench.io.setOutput('valve', true);
  await sleep(clock, 60_000);
  expect(await fresh(bench, 'pressure')).toBeCloseTo(120, 1);
});

describe('Stop all', () => {
  async function busyDemo() {
    const demo = await virtualDemo();
    const { bench, clock } = demo;
    await bench.axes.home(['focus', 'slider']);
    await bench.io.setOutput('valve', true);
    await bench.io.setOutput('setpoint', 4);
    const moves = ['focus', 'slider'].map((name) =>
      bench.axes
        .get(name)
        .moveTo(24)
        .catch((error) => error.code),
    );
    await sleep(clock, 150);
    return { ...demo, moves };
  }

  test('halts both protocols and sets every safe state', async () => {
    const { bench, world, clock, moves } = await busyDemo();
    expect(await bench.stopAll()).toEqual([]);
    await sleep(clock, 5000);
    for (const code of await Promise.all(moves)) expect(code).toMatch(/aborted|move-interrupted/);
    expect(world.ascii.focus.physicalAt(clock.nowMs())).toBeLessThan(20);
    expect(world.binary.linear.stage.physicalAt()).toBeLessThan(5);
    expect([world.relays.output(VALVE), world.analogOutput.output(0)]).toEqual([false, 0]);
  });

  test('reaches the other lines at once when one is dead, and says which it missed', async () => {
    const { bench, world, clock } = await busyDemo();
    world.wires.ascii.unplug({ silently: true });
    const stopping = bench.stopAll();
    await sleep(clock, 20);
    expect(world.relays.output(VALVE)).toBe(false);
    expect(world.binary.linear.heard.map(({ command }) => command)).toContain(23);
    expect(await stopping).toEqual([expect.stringContaining('"stage"')]);
  });

  test('ends a scan and leaves a recording running', async () => {
    const { bench } = await virtualDemo();
    const scan = bench.activities.begin({ kind: 'scan', label: 'the scan', axes: ['x'] });
    const recording = bench.activities.begin({ kind: 'recording', label: 'the recording' });
    scan.signal.addEventListener('abort', scan.end);
    await bench.stopAll();
    expect([scan.signal.aborted, recording.signal.aborted]).toEqual([true, false]);
    recording.end();
  });
});

test('no scan or sequence begins while an alarm that stops all is tripped', async () => {
  const { bench, world, clock } = await virtualDemo();
  const begin = (kind) => () => bench.activities.begin({ kind, label: 'the run' }).end();
  const config = structuredClone(bench.config);
  config.inputs.find(({ name }) => name === 'door').alarm = { low: 0.5, stopAll: true };
  await bench.reconfigure(config);
  world.digitalInputs.setInput(0, false);
  await sleep(clock, 1000);
  for (const kind of ['scan', 'sequence']) expect(begin(kind)).toThrow(/Stopped by an alarm: "door" is 0/);
  expect(begin('recording')).not.toThrow();
  world.digitalInputs.setInput(0, true);
  await sleep(clock, 1000);
  expect(begin('scan')).not.toThrow();
});

test('what a run owns is locked against manual control and the terminal', async () => {
  const { bench } = await virtualDemo();
  const scan = bench.activities.begin({ kind: 'scan', label: 'the scan', axes: ['x'], outputs: ['lamp'] });
  const attempts = [
    bench.io.setOutput('lamp', true),
    bench.axes.home(['x']),
    sendTyped(bench, 'stage', '/home'),
    sendTyped(bench, 'daq', '#020001'),
  ];
  const outcomes = await Promise.allSettled(attempts);
  scan.end();
  for (const { reason } of outcomes) expect(reason?.message).toMatch(/is in use by the scan/);
  expect(await sendTyped(bench, 'daq', '$02M')).toEqual(['!027060']);
});

describe.each([
  ['with a close event', false],
  ['without a close event', true],
])('an adapter unplugged %s', (_how, silently) => {
  test.each([
    ['rs485', 'daq'],
    ['ascii', 'stage'],
    ['binary', 'old stages'],
  ])(
    'on the %s line is shown, found again under a new name, and the gap is marked',
    async (key, lineName) => {
      const world = new DemoWorld(new VirtualClock());
      const wire = world.wires[key];
      let path = 'COM3';
      const ports = {
        list: async () => [{ path, description: '', serialNumber: 'FT42' }],
        open: async (endpoint, { baud }) => (expect(endpoint).toBe(path), wire.connect(baud)),
      };
      const config = onlyLines(world.config, [lineName]);
      Object.assign(config.lines[0], { endpoint: path, serialNumber: 'FT42' });
      const bench = closeAfterTest(await Bench.open(config, { clock: world.clock, ports }));
      const marks: string[] = [];
      bench.events.on(({ kind, text }) => text.startsWith(`The line "${lineName}"`) && marks.push(kind));
      bench.io.startPolling();
      bench.axes.startPolling();
      await sleep(world.clock, 1000);

      wire.unplug({ silently });
      await sleep(world.clock, 30_000);
      expect(bench.lines[0].state.status).toBe('down');
      for (const { name } of config.inputs) expect(bench.io.latest(name).value).toBeNull();
      for (const { quality } of bench.axes.states()) expect(quality).toBe('failed');

      path = 'COM9';
      wire.plugIn();
      await sleep(world.clock, 5000);
      expect(bench.lines[0].state).toMatchObject({ status: 'open', endpoint: 'COM9' });
      for (const { name } of config.inputs) expect(bench.io.latest(name).value).not.toBeNull();
      for (const { quality } of bench.axes.states()) expect(quality).toBe('live');
      expect(marks).toEqual(['gap', 'restored']);
    },
  );
});

test('Stop all ends a search of the line, and then makes its outputs safe', async () => {
  const { bench, world, clock } = await virtualDemo();
  await bench.io.setOutput('valve', true);
  const searching = new PortSearches().run(bench, [bench.line('daq').state.endpoint], false);
  await sleep(clock, 200);
  expect([await bench.stopAll(), world.relays.output(VALVE)]).toEqual([[], false]);
  await searching;
});

test('Stop all just after "go to this well" leaves the stage where it is', async () => {
  const { bench, world } = await virtualDemo();
  const going = goToPlace(bench, { stageMm: [10, 20] }, true);
  await Promise.all([expect(going).rejects.toMatchObject({ code: 'aborted' }), bench.stopAll()]);
  expect(world.ascii.stage.heard.filter((command) => /\b(move|home)\b/.test(command))).toEqual([]);
});
