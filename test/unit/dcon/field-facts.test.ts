import { describe, expect, it } from 'vitest';
import { parseFields } from '../../../main/instruments/dcon/fields';
import { DconIoBus } from '../../../main/instruments/dcon/protocol';
import { busRig, scriptedRig } from './rig';

/** A module in the role that the bench uses. */
async function deviceAt({ bus }, address) {
  const identity = await new DconIoBus(bus).identify({ address, config: {}, variants: 'all' }, {});
  return identity.open({}, false);
}

describe('off scale', () => {
  it.each([
    ['4018', 900, 'above'],
    ['4018+', 900, 'above'],
    ['4118', -50, 'below'],
  ])('an ADAM-%s at %d °C is %s its range', async (model, celsius, beyond) => {
    const { line, bus } = busRig();
    line.analogInput(model, { address: 1, range: 0x0e }).setSource(2, () => celsius);
    expect(await bus.send('#012')).toBe(beyond === 'above' ? '>+999999' : '>-999999');
    expect((await (await bus.analogInput(1)).readAll())[2]).toMatchObject({ value: null, beyond });
  });

  it('takes -000000 for under range, and -00.000 for zero', () => {
    expect(parseFields('-000000-00.000', 'engineering')).toEqual(['under', { number: 0, decimals: 3 }]);
  });

  it('reads an old I-7018, whose short markers stand among hex fields', async () => {
    const { line, bus } = busRig();
    const oven = line.analogInput('7018', { address: 1, range: 0x0e, format: 'hex', firmware: 'B1.4' });
    [380, 900, 190, -300].forEach((celsius, channel) => oven.setSource(channel, () => celsius));
    expect(await bus.send('#01')).toMatch(/^>4000\+99992000-0000/);
    expect((await (await bus.analogInput(1)).readAll()).slice(0, 4)).toMatchObject([
      { value: 380 },
      { beyond: 'above' },
      { value: 190 },
      { beyond: 'below' },
    ]);
  });
});

describe("an ADAM's watchdog", () => {
  it('trips after the time that was asked, and says so until it is cleared', async () => {
    const rig = busRig();
    const relays = rig.line.digital('4068', { address: 1 });
    const device = await deviceAt(rig, 1);
    await device.watchdog.arm(10, [], {});
    expect(rig.sent).toContain('$01X000640000');
    await device.setOutput(3, true, {});
    await rig.wait(9900);
    expect(relays.output(3)).toBe(true);
    await rig.wait(200);
    expect(relays.output(3)).toBe(false);
    expect(await device.watchdog.status({})).toMatchObject({ tripped: true });
    await expect(device.setOutput(3, true, {})).rejects.toMatchObject({ code: 'write-ignored' });
    await device.setOutput(3, false, { priority: 'stop' });
    await device.watchdog.clearTrip({});
    expect(await device.watchdog.status({})).toEqual({ armed: true, tripped: false });
    expect(await device.setOutput(3, true, {})).toBe(true);
  });

  it('can be cleared on a module that never lowers its flag', async () => {
    const replies = { $01M: '!014068', $012: '!01400600', $01F: '!01A1', $01X2: '!01' };
    const rig = scriptedRig({ ...replies, $01X1: '!00140000', $01X000140000: '>' });
    const { watchdog } = await deviceAt(rig, 1);
    expect(await watchdog.status({})).toMatchObject({ tripped: true });
    await watchdog.clearTrip({});
    expect(await watchdog.status({})).toEqual({ armed: true, tripped: false });
  });
});

it.each(['4060', '7060', '6060', '7024', '4021'])('a %s tells of each restart once', async (model) => {
  const rig = busRig();
  const module = rig.line.add(model, { address: 1 });
  const device = await deviceAt(rig, 1);
  const answers = [await device.hasRestarted({}), await device.hasRestarted({})];
  module.powerCycle();
  await rig.wait(1000);
  answers.push(await device.hasRestarted({}), await device.hasRestarted({}));
  expect(answers).toEqual([true, false, true, false]);
});

describe('outputs that are stored as inverted', () => {
  it('are on when the contact is', async () => {
    const { line, bus } = busRig();
    const contacts = line.digital('7065', { address: 1, invertedOutputs: true });
    const relays = await bus.relays(1);
    expect((await relays.read()).outputs).toEqual([true, true, true, true, true]);
    await relays.set(2, false);
    expect([contacts.output(2), await bus.send('$016')]).toEqual([false, '!040000']);
    await relays.set(2, true);
    expect(contacts.output(2)).toBe(true);
  });

  it('are followed when the terminal changes that', async () => {
    const { line, bus } = busRig();
    const contacts = line.digital('7060', { address: 1 });
    const relays = await bus.relays(1);
    await bus.send('~01D02');
    await relays.set(0, false);
    expect(contacts.outputs).toEqual([false, true, true, true]);
  });

  it('drop out when the watchdog trips', async () => {
    const rig = busRig();
    const contacts = rig.line.digital('7060', { address: 1, invertedOutputs: true });
    const device = await deviceAt(rig, 1);
    await device.watchdog.arm(1, [false, true, undefined, false], {});
    await device.setOutput(0, true, {});
    await rig.wait(1500);
    expect(contacts.outputs).toEqual([false, true, false, false]);
  });
});

describe('a reply that does not fit', () => {
  it.each([false, true])(
    'is not blamed on the wiring when it is well formed (checksum %s)',
    async (checksum) => {
      const { line, bus } = busRig();
      line.analogInput('7019Z', { address: 1, name: '7019Y', checksum });
      const error = await bus.analogInput(1).catch((thrown) => thrown);
      expect(error.message).toMatch(/answered !0103FF.* does not expect of this model/);
      expect(error.message).not.toMatch(/Check the wiring/);
    },
  );

  it('is blamed on the wiring when it is noise', async () => {
    const rig = scriptedRig({ $01M: '!014060', $012: '!01400600', $01F: '!01A1', $016: '!0\xd5000\x9c0' });
    await expect((await rig.bus.relays(1)).read()).rejects.toThrow(/garbled. Check the wiring/);
  });
});

it('reads a module that takes 450 ms, given a reply timeout', async () => {
  const { line, wire, clock, bus } = busRig();
  const slow = line.analogInput('4012', { address: 1 });
  slow.turnaroundMs = 450;
  slow.setSource(0, () => 2.5);
  await bus.close();
  const patient = new bus.constructor(wire.connect(), { clock, replyTimeoutMs: 600 });
  expect(await (await patient.analogInput(1)).read(0)).toBe(2.5);
});
