import { describe, expect, it } from 'vitest';
import { busRig, scriptedRig } from './rig';

/** Channel 3 reads the second at which its conversion started. */
async function clockReader(options = {}) {
  const rig = busRig();
  const simulated = rig.line.analogInput('7017', { address: 1, ...options });
  simulated.setSource(3, (atMs) => (atMs % 10_000) / 1000);
  return { ...rig, simulated, module: await rig.bus.analogInput(1) };
}

describe('a fresh reading', () => {
  it('is needed, because a plain one can be most of a second old', async () => {
    const { module, wait, clock } = await clockReader();
    await wait(1500 - clock.nowMs() - 10);
    expect(clock.nowMs() - (await module.read(3)) * 1000).toBeGreaterThan(100);
  });

  it.each([0xff, 0x09, 0x08])('started after the call, at any phase of the cycle (mask %i)', async (mask) => {
    for (let phaseMs = 0; phaseMs < 900; phaseMs += 33) {
      const { module, wait, clock } = await clockReader({ mask });
      await wait(phaseMs);
      const askedMs = clock.nowMs();
      expect((await module.read(3, { fresh: true })) * 1000).toBeGreaterThanOrEqual(askedMs);
    }
  });

  it('is a new conversion each time, and takes as long as predicted', async () => {
    const { module, clock } = await clockReader();
    const sinceMs = clock.nowMs();
    const starts = [];
    for (let sample = 0; sample < 5; sample++) starts.push(await module.read(3, { fresh: sinceMs }));
    expect(new Set(starts).size).toBe(5);
    expect((clock.nowMs() - sinceMs) / module.freshReadMs(1, 5)).toBeCloseTo(1, 2);
  });

  it('can be cancelled', async () => {
    const { module, clock } = await clockReader();
    const controller = new AbortController();
    clock.after(50, () => controller.abort());
    await expect(module.read(3, { fresh: true, signal: controller.signal })).rejects.toMatchObject({
      code: 'aborted',
    });
    expect(clock.nowMs()).toBeLessThan(100);
  });
});

describe('a disabled channel', () => {
  it.each(['spaces', 'stale', 'zero', 'left-out'])(
    'is missing when the module sends it as %s',
    async (how) => {
      const { line, bus } = busRig();
      const simulated = line.analogInput('7017', { address: 1, mask: 0b100 });
      simulated.disabledChannels = how;
      simulated.setSource(2, () => 2.2);
      const values = await (await bus.analogInput(1)).readAll();
      expect(values.map(({ value }) => value)).toEqual([null, null, 2.2, null, null, null, null, null]);
    },
  );

  it('is missing in a read that was already waiting when it was switched off', async () => {
    const { module, simulated } = await clockReader();
    simulated.disabledChannels = 'zero';
    const reads = [module.readChannels([3]), module.readChannels([3]), module.readChannels([3])];
    await module.setEnabled([true, ...Array(7).fill(false)]);
    for (const [{ value }] of await Promise.all(reads)) expect(value).not.toBe(0);
  });

  it('gives no stale value just after it is switched on again', async () => {
    const { module, clock, wait } = await clockReader({ mask: 0x01 });
    await wait(2000);
    const enabledMs = clock.nowMs();
    await module.setEnabled(Array(8).fill(true));
    expect((await module.read(3)) * 1000).toBeGreaterThan(enabledMs);
  });
});

it('does not report the zeros of a module that restarted between two tries', async () => {
  const { line, bus, wait } = busRig();
  const simulated = line.analogInput('7017', { address: 1 });
  simulated.setSource(7, () => 6);
  const module = await bus.analogInput(1);
  simulated.powerCycle();
  await wait(200);
  expect(await module.read(7)).toBe(6);
});

it('nor those of one that restarted while nobody was asking, yet reports a true zero', async () => {
  const { line, bus, wait } = busRig();
  const simulated = line.analogInput('7017', { address: 1 });
  simulated.setSource(7, () => 6);
  const module = await bus.analogInput(1);
  await module.read(7);
  simulated.powerCycle();
  await wait(600);
  expect(await module.read(7)).toBe(6);
  simulated.setSource(7, () => 0);
  expect(await module.read(7, { fresh: true })).toBe(0);
});

it('notices a range that was changed behind its back, by the decimal point', async () => {
  const { line, bus } = busRig();
  const simulated = line.analogInput('4117', { address: 1 });
  simulated.setSource(0, () => 0.25);
  const module = await bus.analogInput(1);
  expect([await module.read(0), module.unit(0)]).toEqual([0.25, 'V']);
  simulated.ranges[0] = 0x0b;
  expect([await module.read(0), module.unit(0)]).toEqual([250, 'mV']);
});

it('reads an RTD in ohms', async () => {
  const { line, bus } = busRig();
  line.analogInput('7013', { address: 1, format: 'ohms' }).setSource(0, () => 100);
  const module = await bus.analogInput(1);
  expect([await module.read(0), module.unit(0)]).toEqual([138.5, 'Ω']);
});

describe('a reading that is no measurement', () => {
  const readOne = async (name, configuration, reply, more = {}) => {
    const replies = { $01M: `!01${name}`, $01F: '!01A1', $012: `!01${configuration}`, '#01': reply, ...more };
    return (await (await scriptedRig(replies).bus.analogInput(1)).readAll()).map(
      ({ value, reason }) => value ?? reason,
    );
  };

  it.each([
    ['4011', '0E0600', '>-0000', 'under range'],
    ['4011', '0E0602', '>FFFF', 'over range'],
    ['4011', '0E0602', '>0000', 'under range'],
    ['6011', '0F0602', '>FFFF', 'over range'],
    ['6011', '0F0602', '>0000', 'under range'],
    ['6011', '0F0602', '>7FFF', 'over range'],
    ['7011', '0F0600', '>+9999.9', 'over range'],
    ['7011', '0F0600', '>-9999.9', 'under range'],
    ['7011', '0F0601', '>+999.99', 'over range'],
    ['7011', '0F0602', '>7FFF', 'over range'],
    ['7012', '080602', '>8000', 'under range'],
    ['7012', '070602', '>0000', 'under range'],
    ['7012', '080600', '>+123456', 'the module gave no valid measurement'],
    ['7012', '770600', '>+01.000', expect.stringContaining('range code 77')],
    ['4012', '080600', '>-00.000', 0],
    ['4012', '090600', '>+5.6530', 5.653],
  ])('%s set to %s that sends %s gives %s', async (name, configuration, reply, expected) => {
    expect(await readOne(name, configuration, reply)).toEqual([expected]);
  });

  it('keeps the channels apart whether short markers are padded or not', async () => {
    for (const reply of ['>+9999+021.50-0000', '>+9999  +021.50-0000  ']) {
      expect(await readOne('7033', '200600', reply, { $016: '?01' })).toEqual([
        'over range',
        21.5,
        'under range',
      ]);
    }
  });

  it('is missing when the module flags an open sensor behind a plausible number', async () => {
    expect(await readOne('7011', '0F0600', '>+0025.0', { $01B: '!011' })).toEqual([
      expect.stringContaining('open sensor'),
    ]);
  });
});

it.each(['?01', null])('falls back on one range for all where asking per channel gets %s', async (answer) => {
  const replies = { $01M: '!014018P', $01F: '!01A1', $012: '!010F0600', $018C0: answer, $016: '!01FF' };
  const module = await scriptedRig(replies).bus.analogInput(1);
  expect(module.settings.rangeCodes).toEqual(Array(8).fill(0x0f));
});

it('reads the twenty inputs of an I-7017Z that is wired single-ended', async () => {
  const channels = Array.from({ length: 20 }, (_, channel) =>
    channel.toString(16).toUpperCase().padStart(2, '0'),
  );
  const { bus } = scriptedRig({
    $01M: '!017017Z',
    $01F: '!01A1',
    $012: '!01000600',
    '@01S': '!011',
    $016: '!010FFFFF',
    '#01': `>${'+01.000'.repeat(19)}-09.500`,
    ...Object.fromEntries(channels.map((digits) => [`$018C${digits}`, `!01C${digits}R08`])),
  });
  expect(await (await bus.analogInput(1)).read(19)).toBe(-9.5);
});
