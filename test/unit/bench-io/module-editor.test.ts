import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { ModuleEditor } from '../../../main/instruments/dcon/module-editor';
import { Workbench } from '../../../main/bench/workbench';
import { forNext } from '../../../main/simulator/dcon/faults';
import { simulatedPorts } from '../../../main/simulator/simulated-ports';
import { tempDir } from '../../support/temp';
import { simulatedLine } from '../dcon/rig';
import { at, benchFile, valuesOf } from './rig';

async function editing(rig, parts, address = 1) {
  const dir = tempDir();
  const path = join(dir, 'bench.json');
  writeFileSync(path, JSON.stringify(benchFile(parts, rig.wire.baud)));
  const workbench = new Workbench(dir, { clock: rig.clock, ports: simulatedPorts([rig.wire]) });
  onTestFinished(async () => void (await workbench.shutDown()));
  await workbench.openFile(path);
  const editor = new ModuleEditor(workbench, { line: 'daq', address });
  const { settings } = await editor.sheet();
  return {
    workbench,
    editor,
    apply: (change) => editor.apply({ ...settings, ...change }),
    read: async (name) => valuesOf(await workbench.require().io.read([name]))[0],
    saved: () => JSON.parse(readFileSync(path, 'utf8')),
  };
}

const intoInit = async (rig, module, on = true) => {
  module.initSwitch = on;
  module.powerCycle();
  await rig.wait(500);
};

describe('the bench follows', () => {
  it('a new address, and does not poll a module that is recalibrating', async () => {
    const rig = simulatedLine();
    rig.line.analogInput('4017', { address: 1 }).setSource(0, () => 2);
    const { workbench, apply, read, saved } = await editing(rig, { inputs: [at(1, 0, 'light')] });
    workbench.require().io.startPolling();
    expect(await apply({ address: 12 })).toEqual([]);
    expect(rig.sent[rig.sent.indexOf('%010C080A00') + 1]).toBe('$0CM');
    expect([saved().inputs[0].address, await read('light')]).toEqual([12, 2]);
  });

  it('a change from volts to millivolts, so that numbers and limits keep their meaning', async () => {
    const rig = simulatedLine();
    const adc = rig.line.analogInput('7017', { address: 1 });
    for (const channel of [0, 1]) adc.setSource(channel, () => 0.25);
    const inputs = [
      at(1, 0, 'pressure', { scale: { gain: 20, unit: 'kPa' } }),
      at(1, 1, 'light', { alarm: { low: 0, high: 0.4 } }),
    ];
    const { apply, read, saved } = await editing(rig, { inputs });
    expect(await apply({ rangeCodes: Array(8).fill(0x0b) })).toHaveLength(2);
    expect([await read('pressure'), await read('light'), saved().inputs[1].alarm]).toEqual([
      5,
      250,
      { low: 0, high: 400 },
    ]);
  });

  it('a change of kind, by dropping the numbers that no longer apply', async () => {
    const rig = simulatedLine();
    rig.line.analogInput('4019+', { address: 1 });
    rig.line.analogOutput('7024', { address: 2 });
    const alarm = { high: 80, silentS: 60, set: { output: 'heater', value: 2 } };
    const parts = {
      inputs: [at(1, 0, 'pressure', { scale: { gain: 20, unit: 'kPa' }, alarm })],
      outputs: [at(2, 0, 'heater', { safe: 1 })],
    };
    const { workbench, apply, saved } = await editing(rig, parts);
    expect(await apply({ rangeCodes: [0x0f, ...Array(7).fill(0x08)] })).toEqual([
      expect.stringContaining('loses its scaling and alarm limits'),
    ]);
    const output = new ModuleEditor(workbench, { line: 'daq', address: 2 });
    expect(
      await output.apply({ ...(await output.sheet()).settings, rangeCodes: Array(4).fill(0x30) }),
    ).toHaveLength(2);
    expect([saved().inputs, saved().outputs]).toEqual([
      [at(1, 0, 'pressure', { alarm: { silentS: 60 } })],
      [at(2, 0, 'heater')],
    ]);
  });

  it('a range that was set in the terminal, once the user accepts it', async () => {
    const rig = simulatedLine();
    rig.line.analogInput('7017', { address: 1 }).setSource(0, () => 0.25);
    const { workbench, editor, read } = await editing(rig, { inputs: [at(1, 0, 'light')] });
    await workbench.require().io.send('daq', '%01010B0A00');
    expect(await read('light')).toContain('from V to mV');
    await editor.apply((await editor.sheet()).settings);
    expect([await read('light'), workbench.require().io.inputs()[0].unit]).toEqual([250, 'mV']);
  });
});

describe('baud rate and checksum', () => {
  it.each([9600, 115200])(
    'change in INIT mode, from a line at %i baud, which follows its only module',
    async (baud) => {
      const rig = simulatedLine(baud);
      const adc = rig.line.analogInput('7017', { address: 1 });
      adc.setSource(0, () => 2);
      const { apply, read, saved } = await editing(rig, { inputs: [at(1, 0, 'light')] });
      const change = { baud: 19200, checksum: true };
      await expect(apply(change)).rejects.toThrow(/only in INIT mode/);
      await intoInit(rig, adc);
      expect(await apply(change)).toEqual([
        expect.stringContaining('out of INIT mode'),
        expect.stringContaining('now runs at 19200'),
      ]);
      await intoInit(rig, adc, false);
      await rig.wait(5000);
      expect([saved().lines[0].baud, adc.address, await read('light')]).toEqual([19200, 1, 2]);
    },
  );

  it('can be rescued from a module that was in INIT mode from the start', async () => {
    const rig = simulatedLine(9600);
    const relays = rig.line.digital('7060', { address: 4, baud: 1200 });
    await intoInit(rig, relays);
    const modules = [
      { line: 'daq', address: 4, pollHz: 2 },
      { line: 'daq', address: 0 },
    ];
    const { apply, saved } = await editing(rig, { modules }, 0);
    await apply({ baud: 9600 });
    expect([relays.stored.address, relays.stored.baudCode, saved().modules]).toEqual([4, 0x06, [modules[0]]]);
  });

  it('reach a module in INIT mode although its first replies are held up', async () => {
    const rig = simulatedLine();
    const relays = rig.line.digital('7060', { address: 1 });
    const { apply } = await editing(rig, { outputs: [at(1, 0, 'valve')] });
    await intoInit(rig, relays);
    let heldUntilMs;
    rig.wire.replyFault = (bytes) => {
      heldUntilMs ??= rig.clock.nowMs() + 1800;
      return [{ bytes, delayMs: Math.max(0, heldUntilMs - rig.clock.nowMs()) }];
    };
    expect(await apply({ checksum: true })).toEqual([expect.stringContaining('out of INIT mode')]);
    expect(relays.stored.flags & 0x40).toBe(0x40);
  });

  it("reach a module in INIT mode although another's reply arrives after the port is reopened", async () => {
    const rig = simulatedLine();
    const relays = rig.line.digital('7060', { address: 1 });
    const { apply } = await editing(rig, { outputs: [at(1, 0, 'valve')] });
    await intoInit(rig, relays);
    // The answer to the last poll before the port was closed.
    const stray = Buffer.from('!080000\r');
    rig.wire.replyFault = forNext(1, (bytes) => [{ bytes: stray }, { bytes }]);
    expect(await apply({ checksum: true })).toEqual([expect.stringContaining('out of INIT mode')]);
    expect(relays.stored.flags & 0x40).toBe(0x40);
  });

  it('are not written to another module that is in INIT mode', async () => {
    const rig = simulatedLine(9600);
    const [ours, other] = [1, 2].map((address) => rig.line.digital('7060', { address }));
    const { apply } = await editing(rig, { outputs: [at(1, 0, 'valve')] });
    ours.powerOff();
    await intoInit(rig, other);
    await expect(apply({ baud: 19200 })).rejects.toThrow(/neither at its address nor in INIT mode/);
    expect(other.stored).toMatchObject({ address: 2, baudCode: 0x06 });
  });
});

it('arms the watchdog of a module that had no entry in the bench, and switches it off', async () => {
  const rig = simulatedLine();
  const { watchdog } = rig.line.digital('7060', { address: 1 });
  const { editor, saved } = await editing(rig, { outputs: [at(1, 0, 'valve')] });
  await editor.setWatchdog(2);
  await rig.wait(5000);
  expect([watchdog.enabled, (await editor.sheet()).watchdog, saved().modules[0].watchdogS]).toEqual([
    true,
    'armed',
    2,
  ]);
  await editor.setWatchdog(undefined);
  expect([watchdog.enabled, saved().modules]).toEqual([false, [{ line: 'daq', address: 1 }]]);
});

it.each([1, 7])('leaves a watchdog armed, and its valve open, after applying address %i', async (address) => {
  const rig = simulatedLine();
  const relays = rig.line.digital('7060', { address: 1 });
  const modules = [{ line: 'daq', address: 1, watchdogS: 2 }];
  const { workbench, apply } = await editing(rig, { modules, outputs: [at(1, 0, 'valve', { safe: false })] });
  await workbench.require().io.setOutput('valve', true);
  await apply({ address });
  await rig.wait(5000);
  expect([relays.watchdog.enabled, relays.output(0)]).toEqual([true, true]);
});

it('changes nothing while a run is going', async () => {
  const rig = simulatedLine();
  const relays = rig.line.digital('7060', { address: 1 });
  const { workbench, apply } = await editing(rig, { outputs: [at(1, 0, 'valve')] });
  const activity = workbench.require().activities.begin({ kind: 'recording', label: 'a recording' });
  await expect(apply({ address: 2 })).rejects.toMatchObject({ code: 'in-use' });
  activity.end();
  expect(relays.address).toBe(1);
});

describe('an interlock', () => {
  it('is not left with limits in a unit that its module no longer has', async () => {
    const rig = simulatedLine();
    rig.line.analogInput('7017', { address: 1 }).setSource(0, () => 2);
    const inputs = [at(1, 0, 'light', { alarm: { high: 5, stopAll: true } })];
    const { apply, editor } = await editing(rig, { inputs });
    await expect(apply({ rangeCodes: Array(8).fill(0x0d) })).rejects.toThrow(/"light" is an interlock/);
    expect((await editor.sheet()).settings.rangeCodes[0]).toBe(0x08);
  });

  it('keeps the output that it holds from a watchdog being armed, and from a new range', async () => {
    const rig = simulatedLine();
    const dac = rig.line.analogOutput('7024', { address: 1 });
    rig.line.analogInput('7017', { address: 2 }).setSource(0, () => 9);
    const { apply, editor } = await editing(rig, {
      modules: [{ line: 'daq', address: 1 }],
      inputs: [at(2, 0, 'light', { alarm: { high: 5, set: { output: 'flow', value: 0 } } })],
      outputs: [at(1, 0, 'flow', { safe: 4 })],
    });
    await rig.wait(2000);
    const changes = [];
    dac.outputChanged.on(({ value }) => changes.push(value));
    await expect(editor.setWatchdog(2)).rejects.toThrow(/holds "flow" at 0.*Arming the watchdog/);
    await expect(apply({ rangeCodes: Array(4).fill(0x31) })).rejects.toThrow(/holds "flow".*A new range/);
    expect(changes).toEqual([]);
  });
});
