import { describe, expect, it } from 'vitest';
import { ModuleConfigurer } from '../../../main/instruments/dcon/configure';
import { dropped } from '../../../main/simulator/dcon/faults';
import { busRig } from './rig';

const apply = (bus, module, change) =>
  new ModuleConfigurer(bus, module).apply({ ...module.settings, ...change });

describe("changing a module's settings", () => {
  it('writes once, and leaves an ADAM input alone while it recalibrates', async () => {
    const { line, bus, clock } = busRig();
    const simulated = line.analogInput('4012', { address: 1 });
    simulated.stored.flags |= 0x80;
    const times = [];
    line.commands.on((command) => times.push([command, clock.nowMs()]));
    await apply(bus, await bus.analogInput(1), { address: 9, rangeCodes: [0x0b], format: 'hex' });
    expect(simulated.stored).toMatchObject({ address: 9, typeCode: 0x0b, flags: 0x82 });
    const stored = times.findIndex(([command]) => command.startsWith('%'));
    expect(times.filter(([command]) => command.startsWith('%'))).toHaveLength(1);
    expect(times[stored + 1][1] - times[stored][1]).toBeGreaterThanOrEqual(7000);
  });

  it('finds the module at its new address when only the reply was lost', async () => {
    const { line, wire, bus } = busRig();
    line.digital('7060', { address: 1 });
    const module = await bus.relays(1);
    line.commands.on((command) => (wire.replyFault = command.startsWith('%') ? dropped : undefined));
    expect((await apply(bus, module, { address: 4 })).address).toBe(4);
  });

  it('sets ranges per channel and the mask, without storing the rest again', async () => {
    const { line, bus, sent } = busRig();
    const simulated = line.analogInput('4117', { address: 1 });
    const rangeCodes = [0x08, 0x07, 0x55, 0x08, 0x08, 0x08, 0x08, 0x0c];
    await apply(bus, await bus.analogInput(1), {
      rangeCodes,
      enabled: [1, 1, 1, 0, 0, 0, 0, 1].map(Boolean),
    });
    expect([simulated.ranges, simulated.mask]).toEqual([rangeCodes, 0x87]);
    expect(sent.filter((command) => command.startsWith('%'))).toEqual([]);
  });

  it('sets the range of one output of an I-7022, and keeps its slew rate', async () => {
    const { line, bus, sent } = busRig();
    const simulated = line.analogOutput('7022', { address: 1 });
    await bus.send('$01912A');
    await apply(bus, await bus.analogOutput(1), { rangeCodes: [0x32, 0x31] });
    expect(simulated.ranges).toEqual([0x32, 0x31]);
    expect(sent).toContain('$01911A');
  });

  it("refuses another module's address", async () => {
    const { line, bus } = busRig();
    const simulated = line.digital('7060', { address: 1 });
    line.analogInput('4017', { address: 2, checksum: true });
    await expect(apply(bus, await bus.relays(1), { address: 2 })).rejects.toThrow(/belongs to the ADAM-4017/);
    expect(simulated.address).toBe(1);
  });

  it.each([
    { format: 'hex' },
    { baud: 230400 },
    { rangeCodes: [0x08] },
    { rangeCodes: Array(8).fill(0x20) },
    { enabled: Array(8).fill(false) },
  ])('refuses %j on an ADAM-4017 before anything is written', async (change) => {
    const { line, bus, sent } = busRig();
    line.analogInput('4017', { address: 1 });
    const module = await bus.analogInput(1);
    sent.length = 0;
    await expect(apply(bus, module, change)).rejects.toMatchObject({ code: 'invalid-input' });
    expect(sent).toEqual([]);
  });

  it('explains INIT mode when a new baud rate is refused', async () => {
    const { line, bus } = busRig(9600);
    line.digital('7060', { address: 1 });
    await expect(apply(bus, await bus.relays(1), { baud: 115200 })).rejects.toThrow(/only in INIT mode/);
  });

  it.each([
    ['7060', 0x0a],
    ['6060', 0x09],
  ])(
    'in INIT mode keeps the stored address of a %s, and uses its own code for the baud rate',
    async (model, baudCode) => {
      const { line, bus, wait } = busRig(9600);
      const simulated = line.digital(model, { address: 4 });
      simulated.initSwitch = true;
      simulated.powerCycle();
      await wait(500);
      await apply(bus, await bus.relays(0), { baud: 115200, checksum: true });
      expect(simulated.stored).toMatchObject({ address: 4, baudCode, flags: 0x40 });
    },
  );
});
