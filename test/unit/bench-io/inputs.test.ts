import { describe, expect, it } from 'vitest';
import { simulatedLine } from '../dcon/rig';
import { at, openBench, standardBench, stateOf, valuesOf } from './rig';

const countOf = (readings, name) =>
  readings.filter(({ channel, value }) => channel === name && value !== null).length;

it('opens, polls and closes with commands that only read', async () => {
  const { bench, io, sent, wait } = await standardBench({
    modules: [{ line: 'daq', address: 2, watchdogS: 2 }],
  });
  io.startPolling();
  await wait(3000);
  await bench.close();
  expect([...new Set(sent)].filter((command) => !/^(\$0\d([MF256]|8\d)|#01|~02[0D])$/.test(command))).toEqual(
    [],
  );
});

describe('reading by name', () => {
  it('scales, and gives the units and the devices', async () => {
    const { io, relays } = await standardBench();
    relays.setInput(1, true);
    expect(valuesOf(await io.read(['door', 'pressure', 'light']))).toEqual([1, 81, 1.5]);
    expect(io.inputs().map(({ kind, unit }) => [kind, unit])).toEqual([
      ['analog', 'V'],
      ['analog', 'kPa'],
      ['digital', ''],
    ]);
    expect(io.devices()[0]).toEqual({ line: 'daq', address: 1, model: 'I-7017', firmware: 'A2.02' });
    await expect(io.read(['__proto__'])).rejects.toMatchObject({ code: 'unknown-name' });
  });

  it('gives a channel that the module lacks as missing, and the others as usual', async () => {
    const inputs = [
      at(1, 0, 'light'),
      at(1, 8, 'ninth'),
      at(3, 0, 'dac'),
      at(2, 0, 'volts', { kind: 'analog' }),
      at(2, 0, 'pulses', { kind: 'counter' }),
    ];
    const { io } = await standardBench({ inputs });
    expect(valuesOf(await io.read(inputs.map(({ name }) => name)))).toEqual([
      1.5,
      expect.stringContaining('I-7017 at address 1 (8 voltage inputs) has no analog input 8'),
      expect.stringContaining('I-7024'),
      expect.stringContaining('has no analog input 0'),
      0,
    ]);
  });

  it('says which way a signal left the scale, after scaling', async () => {
    const { io } = await standardBench(
      { inputs: [at(1, 0, 'vacuum', { scale: { gain: -2, unit: 'kPa' } })] },
      ({ adc }) => adc.setSource(0, () => 12),
    );
    expect(await io.read(['vacuum'])).toMatchObject([{ value: null, reason: 'over range', beyond: 'below' }]);
  });

  it('does not scale millivolts with a gain that was made for volts', async () => {
    const rig = simulatedLine();
    rig.line.analogInput('7017', { address: 1, range: 0x0b }).setSource(0, () => 0.25);
    const { io } = await openBench(rig, {
      inputs: [at(1, 0, 'pressure', { scale: { gain: 20, unit: 'kPa', from: 'V' } })],
    });
    expect(valuesOf(await io.read(['pressure']))).toEqual([expect.stringContaining('from V to mV')]);
  });

  it('waits for a conversion that started after a relay was switched', async () => {
    const { io, adc, relays, wait } = await standardBench();
    adc.setSource(0, (atMs) => (relays.output(0, atMs) ? 5 : 0));
    for (let round = 0; round < 12; round++) {
      await wait(37 * round);
      await io.setOutput('lamp', round % 2 === 0);
      expect(valuesOf(await io.read(['light'], { fresh: true }))).toEqual([round % 2 === 0 ? 5 : 0]);
    }
  });

  it('leaves a renamed module alone until the bench names its model', async () => {
    const rig = simulatedLine();
    rig.line.analogInput('7017', { address: 1, name: 'OVEN' }).setSource(0, () => 2);
    const inputs = [at(1, 0, 'light')];
    const unknown = await openBench(rig, { inputs });
    unknown.io.startPolling();
    await rig.wait(5000);
    expect(unknown.io.modules()).toMatchObject([{ state: 'unknown-model', name: 'OVEN' }]);
    expect(rig.sent).toEqual(['$01M', '$012', '$01F']);
    await unknown.bench.close();
    const chosen = await openBench(rig, { inputs, modules: [{ line: 'daq', address: 1, model: '7017' }] });
    expect(valuesOf(await chosen.io.read(['light']))).toEqual([2]);
  });
});

describe('polling', () => {
  it('has a rate per module, and lasts until its last user stops it', async () => {
    const { io, readings, wait, sent } = await standardBench({
      modules: [{ line: 'daq', address: 2, pollHz: 2 }],
    });
    const stops = [io.startPolling(), io.startPolling()];
    stops[0]();
    stops[0]();
    await wait(9990);
    expect([countOf(readings, 'light'), countOf(readings, 'pressure'), countOf(readings, 'door')]).toEqual([
      100, 100, 20,
    ]);
    expect(sent.filter((command) => command === '#01')).toHaveLength(100);
    expect(io.latest('pressure').value).toBe(81);
    stops[1]();
    await wait(100);
    sent.length = 0;
    await wait(2000);
    expect(sent).toEqual([]);
  });

  it('leaves no gap on the wire when it is fast, and lets a write go first', async () => {
    const rig = simulatedLine();
    const addresses = [1, 2, 3, 4, 5, 6, 7, 8];
    for (const address of addresses) rig.line.analogInput('7017', { address }).setSource(0, () => address);
    rig.line.digital('7067', { address: 9 });
    const inputs = addresses.map((address) => at(address, 0, `in ${address}`));
    const { io, readings } = await openBench(rig, { inputs, outputs: [at(9, 0, 'valve')] });
    io.startPolling({ fast: true });
    await rig.wait(2000);
    expect(readings.length / (2000 / ((62 * 10_000) / 115200 + 1))).toBeGreaterThan(0.98);
    rig.sent.length = 0;
    await io.setOutput('valve', true);
    expect(rig.sent.indexOf('#091001')).toBeLessThanOrEqual(1);
  });
});

describe('a module that goes away', () => {
  it('reads as missing, backs off, leaves the line to the others, and comes back', async () => {
    const { io, adc, readings, events, wait, sent } = await standardBench();
    io.startPolling();
    adc.powerOff();
    await wait(10_000);
    readings.length = sent.length = 0;
    await wait(30_000);
    expect(io.latest('light')).toMatchObject({
      value: null,
      reason: expect.stringContaining('does not answer'),
    });
    expect(countOf(readings, 'light')).toBe(0);
    expect(countOf(readings, 'door')).toBeGreaterThan(270);
    expect(sent.filter((command) => command.slice(1, 3) === '01').length).toBeLessThan(9);
    adc.powerOn();
    await wait(10_000);
    expect(new Set(readings.filter(({ channel }) => channel === 'light').map(({ value }) => value))).toEqual(
      new Set([null, 1.5]),
    );
    expect(events.map(({ kind }) => kind)).toEqual(['gap', 'restored']);
  });

  it('is tried at once for a fresh reading, and not believed before it has converted', async () => {
    const { io, adc, wait } = await standardBench();
    adc.powerOff();
    await io.read(['light']);
    await wait(20_000);
    adc.powerOn();
    await wait(450);
    expect(valuesOf(await io.read(['light'], { fresh: true }))).toEqual([1.5]);
  });

  it('is read by its new range and mask when it returns, but not in another unit', async () => {
    const { io, adc, wait } = await standardBench();
    const returnWith = async (typeCode, mask) => {
      adc.powerOff();
      await wait(2000);
      Object.assign(adc.stored, { typeCode, flags: 0x02 });
      adc.ranges.fill(typeCode);
      adc.mask = mask;
      adc.powerOn();
      await wait(8000);
    };
    io.startPolling();
    await returnWith(0x09, 0x01);
    expect(valuesOf(await io.read(['light', 'pressure']))).toEqual([
      expect.closeTo(1.5, 3),
      expect.stringContaining('switched off'),
    ]);
    adc.setSource(0, () => 0.1);
    await returnWith(0x0b, 0xff);
    expect(valuesOf(await io.read(['light']))).toEqual([expect.stringContaining('from V to mV')]);
    expect(io.inputs()[0].unit).toBe('V');
  });

  it('is not mistaken for another model that takes its address', async () => {
    const { io, adc, line, wait, sent } = await standardBench();
    io.startPolling();
    adc.powerOff();
    await wait(2000);
    line.analogOutput('7021', { address: 1 });
    sent.length = 0;
    await wait(10_000);
    expect(io.latest('light').reason).toMatch(/I-7021 at address 1 answers in place of the I-7017/);
    expect(sent.filter((command) => /^.01/.test(command) && !/^\$01[MF2]/.test(command))).toEqual([]);
  });
});

it.each([
  ['with', false],
  ['without', true],
])('carries on after the adapter is pulled %s a close event', async (_, silently) => {
  const { io, wire, wait, events } = await standardBench();
  await io.setOutput('valve', true);
  io.startPolling();
  wire.unplug({ silently });
  await wait(10_000);
  expect(io.latest('light').reason).toMatch(/line "daq" is down.*unplugged/);
  expect(stateOf(io, 'valve').value).toBeNull();
  wire.plugIn();
  await wait(3000);
  expect([io.latest('light').value, stateOf(io, 'valve').value]).toEqual([1.5, true]);
  expect(events.at(-1).kind).toBe('restored');
});

it('opens the port again when a read fails while nothing is polling', async () => {
  const { io, wire, wait } = await standardBench();
  wire.unplug({ silently: true });
  expect(await io.read(['light'])).toMatchObject([{ value: null }]);
  wire.plugIn();
  await wait(15_000);
  expect(valuesOf(await io.read(['light']))).toEqual([1.5]);
});

describe('switching off unused channels', () => {
  it('makes a fresh reading as much sooner as predicted, and is undone after', async () => {
    const { io, adc, clock } = await standardBench();
    const predicted = [io.freshReadMs(['light']), io.freshReadMs(['light'], { unusedDisabled: true })];
    const timed = async () => {
      const startMs = clock.nowMs();
      expect(valuesOf(await io.read(['light'], { fresh: true }))).toEqual([1.5]);
      return clock.nowMs() - startMs;
    };
    expect(await timed()).toBeCloseTo(predicted[0], 0);
    const restore = await io.disableUnused(['light']);
    expect(await timed()).toBeCloseTo(predicted[1], 0);
    expect(predicted[1]).toBeLessThan(predicted[0] / 4);
    expect(valuesOf(await io.read(['pressure']))).toEqual([expect.stringContaining('switched off')]);
    await restore();
    expect(adc.mask).toBe(0xff);
    expect(valuesOf(await io.read(['pressure']))).toEqual([81]);
  });

  it('keeps a channel that an alarm watches', async () => {
    const { io, adc } = await standardBench({
      inputs: [at(1, 0, 'light'), at(1, 2, 'pressure', { alarm: { high: 9 } })],
    });
    await io.disableUnused(['light']);
    expect(adc.mask).toBe(0b101);
  });

  it('is undone when a module that was away at the end returns', async () => {
    const { io, adc, wait } = await standardBench();
    const restore = await io.disableUnused(['light']);
    adc.powerOff();
    await restore();
    adc.powerOn();
    await wait(6000);
    expect(adc.mask).toBe(0xff);
  });

  it('leaves missing readings after a crash, which a resumed run mends', async () => {
    const crashed = await standardBench();
    const restoreTo = crashed.io.channelMasks(['light']);
    await crashed.io.disableUnused(['light']);
    await crashed.bench.line('daq').close();
    const { io } = await openBench(crashed, crashed.config);
    expect(valuesOf(await io.read(['pressure']))).toEqual([expect.stringContaining('switched off')]);
    await (
      await io.disableUnused(['light'], { restoreTo })
    )();
    expect(valuesOf(await io.read(['pressure']))).toEqual([81]);
  });
});
