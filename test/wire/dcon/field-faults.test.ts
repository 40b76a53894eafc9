import { describe, expect, it } from 'vitest';
import { systemClock } from '../../../main/clock';
import { DconBus } from '../../../main/instruments/dcon/bus';
import { afterNoise, doubled, forNext, inFragments } from '../../../main/simulator/dcon/faults';
import { SimulatedDconLine } from '../../../main/simulator/dcon/line';
import { SimulatedWire } from '../../../main/simulator/wire';
import { WireLog } from '../../../main/transport/wire-log';
import { onTcp, overPty } from '../../support/wires';

async function rig() {
  const wire = new SimulatedWire('rs485', systemClock, 115200);
  const line = new SimulatedDconLine(wire);
  for (const address of [1, 2]) {
    const module = line.analogInput('7017', { address });
    for (let channel = 0; channel < 8; channel++) module.setSource(channel, () => address + channel / 10);
  }
  const log = new WireLog();
  const bus = new DconBus(await overPty(wire), { log });
  const dropped = () => log.entries().filter(({ direction }) => direction === 'dropped');
  return { wire, line, bus, dropped };
}

const valuesOf = async (module) => (await module.readAll()).map(({ value, reason }) => value ?? reason);
const FIRST = [1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7];
const SECOND = [2, 2.1, 2.2, 2.3, 2.4, 2.5, 2.6, 2.7];

describe('what the field does, through a pseudo-terminal', () => {
  it('an adapter that echoes', async () => {
    const { wire, line, bus, dropped } = await rig();
    wire.echo = true;
    const relays = line.digital('4068', { address: 3, checksum: true });
    await bus.send('~**');
    expect(await valuesOf(await bus.analogInput(1))).toEqual(FIRST);
    await (await bus.relays(3)).set(5, true);
    expect(relays.output(5)).toBe(true);
    expect(dropped().map(({ raw }) => raw)).toContain('#01');
  });

  it('replies in fragments', async () => {
    const { wire, bus } = await rig();
    wire.replyFault = inFragments(5, 2);
    expect(await valuesOf(await bus.analogInput(2))).toEqual(SECOND);
  });

  it('line noise, some of it like the start of a reply', async () => {
    const { wire, bus, dropped } = await rig();
    wire.replyFault = afterNoise(Buffer.from('\0\xff?\r\n!0>+9\xfe', 'latin1'));
    expect(await valuesOf(await bus.analogInput(1))).toEqual(FIRST);
    expect(dropped().map(({ raw }) => raw)).toContain('\\x0a!0>+9\\xfe');
  });

  it('a late reply, which arrives just as the next module is asked', async () => {
    const { wire, line, bus } = await rig();
    const [first, second] = [await bus.analogInput(1), await bus.analogInput(2)];
    const held = [];
    wire.replyFault = (bytes) => (held.push(bytes), []);
    await expect(first.readAll()).rejects.toMatchObject({ code: 'reply-timeout' });
    wire.replyFault = undefined;
    line.commands.on((command) => command === '#02' && held.length > 1 && wire.send(held.pop()));
    expect(await valuesOf(second)).toEqual(SECOND);
    expect(held).toHaveLength(1);
    expect(await valuesOf(first)).toEqual(FIRST);
  });

  it('a doubled reply', async () => {
    const { wire, bus } = await rig();
    const modules = [await bus.analogInput(1), await bus.analogInput(2)];
    wire.replyFault = forNext(1, doubled);
    expect(await Promise.all([...modules, ...modules].map(valuesOf))).toEqual([FIRST, SECOND, FIRST, SECOND]);
  });

  it('markers for over range, under range and an open thermocouple', async () => {
    const { line, bus } = await rig();
    const simulated = line.analogInput('4018+', { address: 4, range: 0x0e });
    [21.5, 820, -40, NaN, 0].forEach((celsius, channel) => simulated.setSource(channel, () => celsius));
    expect((await valuesOf(await bus.analogInput(4))).slice(0, 5)).toEqual([
      21.5,
      'over range',
      'under range',
      expect.stringContaining('open sensor'),
      0,
    ]);
  });

  it('disabled channels sent as spaces', async () => {
    const { line, bus } = await rig();
    line.analogInput('4019+', { address: 4, mask: 0b10 }).setSource(1, () => 9.73);
    const off = expect.stringContaining('switched off');
    expect(await valuesOf(await bus.analogInput(4))).toEqual([off, 9.73, off, off, off, off, off, off]);
  });

  it('a bare "!" from a module whose watchdog has tripped', async () => {
    const { line, bus } = await rig();
    const simulated = line.digital('7067', { address: 4 });
    simulated.watchdog.tripped = true;
    await expect((await bus.relays(4)).set(0, true)).rejects.toMatchObject({
      code: 'write-ignored',
      message: expect.stringMatching(/I-7067 at address 4 .* watchdog/),
    });
    expect(simulated.output(0)).toBe(false);
  });
});

it('reads through a serial-to-network converter', async () => {
  const wire = new SimulatedWire('rs485', systemClock, 9600);
  new SimulatedDconLine(wire).analogInput('4017', { address: 1 }).setSource(6, () => -7.25);
  await using bus = await DconBus.open((await onTcp(wire)).endpoint);
  expect(await (await bus.analogInput(1)).read(6)).toBe(-7.25);
});
