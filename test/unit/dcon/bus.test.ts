import { describe, expect, it } from 'vitest';
import { dropped, forNext, late } from '../../../main/simulator/dcon/faults';
import { busRig, scriptedRig } from './rig';

/** Each reads its own address, in volts. */
async function twoModules() {
  const { line, wire, bus } = busRig();
  for (const address of [1, 2]) line.analogInput('7012', { address }).setSource(0, () => address);
  const [first, second] = [await bus.analogInput(1), await bus.analogInput(2)];
  return { wire, first, second };
}

describe('asking the bus for a module', () => {
  it('fails at once, with both names, for the wrong kind', async () => {
    const { line, bus, sent } = busRig();
    line.analogInput('4017', { address: 1 });
    await expect(bus.relays(1)).rejects.toMatchObject({
      code: 'wrong-device',
      message: expect.stringMatching(/a relay module.*ADAM-4017 at address 1 \(8 voltage inputs\)/),
    });
    expect(sent).toEqual(['$01M', '$012', '$01F']);
  });

  it('sends a renamed module only the three safe commands, until its model is given', async () => {
    const { line, bus, sent } = busRig();
    line.analogInput('7017', { address: 5, name: 'OVEN' }).setSource(2, () => 3.25);
    await expect(bus.analogInput(5)).rejects.toMatchObject({ code: 'unknown-model' });
    expect(sent).toEqual(['$05M', '$052', '$05F']);
    expect(await (await bus.analogInput(5, { model: '7017' })).read(2)).toBe(3.25);
  });

  it('does not believe a module that was renamed to a model of another kind', async () => {
    const { line, bus, sent } = busRig();
    line.analogOutput('7024', { address: 5, name: '7017' });
    await expect(bus.analogInput(5)).rejects.toMatchObject({ code: 'unknown-model' });
    expect(sent).toEqual(['$05M', '$052', '$05F']);
  });

  it('names the port and the remedy for silence, as at the wrong baud rate', async () => {
    const { line, bus } = busRig(9600);
    line.digital('4060', { address: 2, baud: 19200 });
    await expect(bus.relays(2)).rejects.toThrow(/address 2 on rs485 does not answer.*baud rate/);
  });

  it('says when two modules talk over each other', async () => {
    const { line, bus } = busRig();
    line.digital('4060', { address: 2 });
    line.digital('7067', { address: 2 });
    await expect(bus.relays(2)).rejects.toThrow(/two modules share the address/);
  });

  it('reads name, range and format once, and then only values', async () => {
    const { line, bus, sent } = busRig();
    line.analogInput('7017', { address: 1 });
    const module = await bus.analogInput(1);
    sent.length = 0;
    for (let poll = 0; poll < 5; poll++) await module.readAll();
    expect(sent).toEqual(Array(5).fill('#01'));
  });

  it.each([
    [{ model: '7O17' }, /"7O17" is not a model/],
    [{ conversionHz: -10 }, /conversionHz must be a number above 0, not -10/],
    [{ conversionHz: Infinity }, /conversionHz/],
  ])('refuses the hint %o', async (hints, message) => {
    const { line, bus } = busRig();
    line.analogInput('7017', { address: 1 });
    await expect(bus.analogInput(1, hints)).rejects.toThrow(message);
  });

  it.each([-1, 256, 1.5, NaN])('refuses the address %s', async (address) => {
    const { bus, sent } = busRig();
    await expect(bus.relays(address)).rejects.toMatchObject({ code: 'out-of-range' });
    expect(sent).toEqual([]);
  });
});

describe('a probe', () => {
  it('tries the plain form first, then the checksum', async () => {
    const { line, bus, sent } = busRig();
    line.digital('7060', { address: 1, checksum: true });
    expect(await bus.probe(1)).toMatchObject({ name: '7060', checksum: true, firmware: 'A2.02' });
    expect(sent.slice(0, 2)).toEqual(['$01M', '$01MD2']);
    expect(sent.filter((command) => !/^\$01[MF2]/.test(command))).toEqual([]);
  });

  it('gives up on an empty address within a quarter of a second', async () => {
    const { bus, clock } = busRig(9600);
    expect(await bus.probe(9)).toBeUndefined();
    expect(clock.nowMs()).toBeLessThan(250);
  });
});

describe('a reply', () => {
  it('that is lost is asked for again', async () => {
    const { line, wire, bus } = busRig();
    line.analogInput('7012', { address: 1 }).setSource(0, () => 4);
    const module = await bus.analogInput(1);
    wire.replyFault = forNext(1, dropped);
    expect(await module.read(0)).toBe(4);
  });

  it("that is late is not taken in place of another module's lost one", async () => {
    const { wire, first, second } = await twoModules();
    const faults = [late(700), dropped, dropped];
    wire.replyFault = (bytes) => faults.shift()?.(bytes) ?? [{ bytes }];
    await expect(first.read(0)).rejects.toMatchObject({ code: 'reply-timeout' });
    expect(await second.read(0)).toBe(2);
  });

  it('that is late twice over does not outvote the true one', async () => {
    const { wire, first, second } = await twoModules();
    const held = [];
    wire.replyFault = (bytes) => (held.push(bytes), []);
    await expect(first.read(0)).rejects.toMatchObject({ code: 'reply-timeout' });
    // Each of the two arrives just ahead of a true reply.
    wire.replyFault = (bytes) =>
      [...held.splice(0, bytes[0] === 0x3e ? 1 : 0), bytes].map((part) => ({ bytes: part }));
    expect(await second.read(0)).toBe(2);
  });

  it('that is late twice over does not stand in for two lost ones', async () => {
    const { wire, first, second } = await twoModules();
    const held = [];
    wire.replyFault = (bytes) => (held.push(bytes), []);
    await expect(first.read(0)).rejects.toMatchObject({ code: 'reply-timeout' });
    wire.replyFault = (bytes) => [
      bytes[0] === 0x3e && held.length > 0 ? { bytes: held.pop(), delayMs: 80 } : { bytes },
    ];
    expect(await second.read(0)).toBe(2);
  });

  it('that is always slow, and never the same, is still taken after a lost one', async () => {
    const { line, wire, bus, clock } = busRig();
    line.analogInput('7012', { address: 1 }).setSource(0, (atMs) => 1 + atMs / 100_000);
    const module = await bus.analogInput(1);
    const faults = [dropped];
    wire.replyFault = (bytes) => (faults.pop() ?? late(bytes[0] === 0x3e ? 110 : 0))(bytes);
    expect(await module.read(0)).toBeCloseTo(1, 1);
    expect(clock.nowMs()).toBeLessThan(1500);
  });

  it('has time to arrive at 1200 baud', async () => {
    const { line, bus } = busRig(1200);
    const simulated = line.analogInput('4017', { address: 1 });
    simulated.turnaroundMs = 110;
    simulated.setSource(7, () => -2.5);
    expect(await (await bus.analogInput(1)).read(7)).toBe(-2.5);
  });

  it('of ">" does not prove that a relay switched', async () => {
    const { line, bus } = busRig();
    line.digital('4060', { address: 2 }).stuck.add(1);
    await expect((await bus.relays(2)).set(1, true)).rejects.toMatchObject({ code: 'write-unconfirmed' });
  });
});

it('lets a stop in after one exchange, also while a doubtful reply is being checked', async () => {
  const { line, bus, sent } = busRig();
  for (const address of [1, 2]) line.digital('7067', { address });
  const [first, second] = [await bus.relays(1), await bus.relays(2)];
  let stop;
  line.commands.on((command) => command === '$022' && (stop ??= first.set(0, false, { priority: 'stop' })));
  sent.length = 0;
  await Promise.all([first.read(), second.read()]);
  await stop;
  expect(sent.slice(0, 4)).toEqual(['$016', '$026', '$022', '#011000']);
});

describe('a raw command', () => {
  it('gets its reply, with the checksum added for a module that uses one', async () => {
    const { line, bus, sent } = busRig();
    line.digital('7060', { address: 1, checksum: true });
    await bus.probe(1);
    expect(await bus.send('$01M')).toBe('!017060');
    expect(sent.at(-1)).toBe('$01MD2');
  });

  it('is sent once, even when nothing answers', async () => {
    const { bus, sent } = busRig();
    expect(await bus.send('#090001')).toBeUndefined();
    expect(sent).toEqual(['#090001']);
  });

  it('shows a refusal as it came', async () => {
    expect(await scriptedRig({ '#029': '?02' }).bus.send('#029')).toBe('?02');
  });

  // prettier-ignore
  it.each(['', '01M', '$01M\r#0100FF', '$01M\n$02M', '$01M#0100FF', '$01é', '$010', '$011', '$0a0c1', '$01 0', '~01E1', '$01S1', '$02PC0', '$02QC1', '$0131F', '$017', '$0170', '$019+0010'])(
    '%j is refused before anything is sent',
    async (text) => {
      const { bus, sent } = busRig();
      await expect(bus.send(text)).rejects.toMatchObject({ code: 'invalid-input' });
      expect(sent).toEqual([]);
    },
  );

  it.each([
    ['7060', '!01400600', '$00P0'],
    ['4068', '!01400604', '%0001400600'],
  ])('brings a %s back from Modbus, as the manual says', async (model, configuration, command) => {
    const { line, bus, wait } = busRig(9600);
    const simulated = line.digital(model, { address: 1, modbus: true });
    const restart = (init) => ((simulated.initSwitch = init), simulated.powerCycle(), wait(500));
    await restart(false);
    expect(await bus.probe(1)).toBeUndefined();
    await restart(true);
    expect(await bus.send('$002')).toBe(configuration);
    expect(await bus.send(command)).toMatch(/^!0[01]$/);
    await restart(false);
    expect(await bus.probe(1)).toMatchObject({ name: model });
  });

  it('that changes the range changes the readings of a module already in use', async () => {
    const { line, bus } = busRig();
    line.analogInput('7017', { address: 1, format: 'hex' }).setSource(0, () => 2.5);
    const module = await bus.analogInput(1);
    expect(await bus.send('%0101090A02')).toBe('!01');
    expect(await module.read(0)).toBe(2.5);
    expect(module.ranges[0].label).toBe('±5 V');
  });
});

it('fails every waiting call when the bus closes', async () => {
  const { bus } = busRig();
  const calls = [bus.relays(1), bus.relays(2)].map((call) => call.catch((error) => error.code));
  await bus[Symbol.asyncDispose]();
  expect(await Promise.all(calls)).toEqual(['line-closed', 'line-closed']);
});

it('counts pulses and clears the count', async () => {
  const { line, bus } = busRig();
  const simulated = line.digital('7041', { address: 3 });
  for (let edge = 0; edge < 24; edge++) simulated.setInput(13, edge % 2 === 0);
  const module = await bus.digitalIo(3);
  expect(await module.readCounter(13)).toBe(12);
  await module.clearCounter(13);
  expect(await module.readCounter(13)).toBe(0);
});
