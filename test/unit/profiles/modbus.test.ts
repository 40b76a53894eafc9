import { describe, expect, test } from 'vitest';
import { sendTyped } from '../../../main/bench/terminal';
import { sleep } from '../../../main/clock';
import { frameGapMs, MODBUS_TURNAROUND_MS } from '../../../main/simulator/modbus/line';
import { wireTimeMs } from '../../../main/simulator/wire';
import { rtuFrame } from '../../../main/instruments/modbus/framing';
import { hexOf, readRequest, writeCoil } from '../../../main/instruments/modbus/request';
import { previewChannel } from '../../../main/profiles/preview';
import { doubled, forNext, inFragments, late } from '../../../main/simulator/dcon/faults';
import {
  adam4117,
  asAdam,
  asIcp,
  deltaDtb,
  DTB_OPTIONS,
  m7017,
  waveshareRelay,
} from '../../../main/simulator/modbus/models';
import { benchFor, modbusWire, openModbus, openOn, set } from './rig';

const holding = (label: string, register: number, more = {}) => ({
  label,
  table: 'holding',
  register,
  ...more,
});

function requestsOn(line) {
  const heard: string[] = [];
  line.requests.on(({ pdu }) => heard.push(hexOf(pdu)));
  return heard;
}

test('requests have the published bytes', () => {
  const frames = [
    readRequest({ table: 'holding', register: 0, count: 1 }),
    readRequest({ table: 'input', register: 0, count: 8 }),
    writeCoil(0, true, false),
  ].map((request) => hexOf(rtuFrame(1, request).bytes));
  expect(frames).toEqual(['01 03 00 00 00 01 84 0A', '01 04 00 00 00 08 F1 CC', '01 05 00 00 FF 00 8C 3A']);
});

describe.each(['rtu', 'tcp'] as const)('over %s', (framing) => {
  test('neighbouring registers of every type come in one request', async () => {
    const line = modbusWire(framing);
    line
      .add({ unit: 9 })
      .store('holding', 10, [0xffff, 0xffff, 0x077a, 0x429b, 0xffff, 0xfffe, 0x3412, 0b100, 0x3ff8, 0, 0, 0]);
    const inputs = [
      holding('signed', 10, { gain: 0.1 }),
      holding('unsigned', 11, { type: 'uint16' }),
      holding('float', 12, { type: 'float32', wordOrder: 'low-first' }),
      holding('long', 14, { type: 'int32', offset: 10 }),
      holding('swapped', 16, { swapBytes: true }),
      holding('bit', 17, { bit: 2 }),
      holding('double', 18, { type: 'float64' }),
    ];
    const { read } = await openModbus(line, { 9: { inputs } });
    const heard = requestsOn(line);
    expect(await read(...inputs.map(({ label }) => label))).toEqual([
      -0.1,
      65535,
      expect.closeTo(77.5146, 4),
      8,
      0x1234,
      1,
      1.5,
    ]);
    expect(heard).toEqual(['03 00 0A 00 0C']);
  });

  test('a controller is set and read back, and connecting writes nothing', async () => {
    const line = modbusWire(framing);
    const oven = deltaDtb(line.add({ unit: 7, ...DTB_OPTIONS }));
    const heard = requestsOn(line);
    const { bench, read } = await openModbus(line, { 7: 'Delta DTB' });
    expect(await read('Process value')).toEqual([22]);
    expect(heard.filter((pdu) => !/^0[1-4]/.test(pdu))).toEqual([]);
    expect(await set(bench, 'Set point', -12.5)).toBe(-12.5);
    expect(await set(bench, 'Run', true)).toBe(true);
    expect([oven.peek('holding', 0x1001), oven.peek('coil', 0x814)]).toEqual([65536 - 125, 1]);
    await expect(set(bench, 'Set point', 5000)).rejects.toMatchObject({ code: 'out-of-range' });

    oven.ignoresWrites = true;
    await expect(set(bench, 'Set point', 80)).rejects.toThrow(/set to 80 °C, but reads back -12.5 °C/);
    oven.measure('holding', 0x1000, () => 0x8003);
    expect(await read('Process value')).toEqual(['no sensor']);
  });

  test('a wrong address is named as a likely cause', async () => {
    const line = modbusWire(framing);
    waveshareRelay(line.add({ unit: 1 }));
    const { bench } = await openModbus(line, { 2: 'Waveshare Modbus RTU Relay' });
    expect(bench.io.modules()[0]).toMatchObject({
      state: 'offline',
      problem: expect.stringMatching(/its address/),
    });
  });
});

test.each([false, true])(
  'a register that the device lacks spoils no other (silent: %s)',
  async (silentOnError) => {
    const line = modbusWire();
    line.add({ unit: 1, silentOnError }).store('holding', 0, [11]).store('holding', 5, [55]);
    const inputs = [holding('a', 0), holding('b', silentOnError ? 3 : 1), holding('c', 5)];
    const { read } = await openModbus(line, { 1: { inputs } });
    expect(await read('a', 'b', 'c')).toEqual([
      11,
      expect.stringMatching(/holding register [13].*Check/),
      55,
    ]);
  },
);

test('a late reply is not taken for the next register', async () => {
  const line = modbusWire();
  line.add({ unit: 1 }).store('holding', 0, [111]).store('holding', 9, [999]);
  const { read } = await openModbus(line, { 1: { inputs: [holding('a', 0), holding('b', 9)] } });
  for (let delayMs = 380; delayMs < 1000; delayMs += 7) {
    line.wire.replyFault = forNext(1, late(delayMs));
    expect(await read('a', 'b', 'a', 'b')).toEqual([111, 999, 111, 999]);
  }
});

test('the late reply to a poll is not taken for a fresh reading that was asked for meanwhile', async () => {
  const line = modbusWire();
  const device = line.add({ unit: 1 }).store('holding', 0, [111]);
  const { bench, read } = await openModbus(line, { 1: { inputs: [holding('a', 0)] } });
  const faults = [late(450), late(100)];
  line.wire.replyFault = (bytes) => faults.shift()?.(bytes) ?? [{ bytes }];
  const poll = bench.io.moduleAt('line', 1).poll(new AbortController().signal);
  await sleep(bench.clock, 200);
  device.store('holding', 0, [999]);
  expect(await read('a')).toEqual([999]);
  await poll;
});

test('a doubled reply, and then a slow one, do not shift values along', async () => {
  const line = modbusWire();
  line.add({ unit: 1 }).store('holding', 0, [111]).store('holding', 9, [999]);
  const { read } = await openModbus(line, { 1: { inputs: [holding('a', 0), holding('b', 9)] } });
  await read('b');
  const faults = [doubled, late(200), late(300)];
  line.wire.replyFault = (bytes) => faults.shift()?.(bytes) ?? [{ bytes }];
  expect([await read('a'), await read('a'), await read('b')]).toEqual([[111], [111], [999]]);
});

test("behind an echoing adapter, reads work, and the echo alone is no write's reply", async () => {
  const line = modbusWire();
  line.wire.echo = true;
  line.wire.replyFault = inFragments(2, 16);
  const board = waveshareRelay(line.add({ unit: 1 }));
  const { bench } = await openModbus(line, { 1: 'Waveshare Modbus RTU Relay' });
  expect(await set(bench, 'Relay CH3', true)).toBe(true);
  expect(board.peek('coil', 2)).toBe(1);
  board.powered = false;
  await expect(set(bench, 'Relay CH4', true)).rejects.toThrow(/Only the adapter's echo/);
});

test('a device that takes only functions 15 and 16 is told apart, and then written', async () => {
  const line = modbusWire();
  line
    .add({ unit: 1, functions: [1, 3, 15, 16] })
    .store('holding', 0, [0])
    .store('coil', 0, [0]);
  const outputs = [holding('level', 0), { label: 'relay', table: 'coil', register: 0 }];
  const first = await openModbus(line, { 1: { outputs } });
  await expect(set(first.bench, 'level', 3)).rejects.toThrow(/does not have that function.*way of writing/);
  await first.bench.close();
  const { bench } = await openModbus(line, { 1: { outputs, writes: 'multiple' } });
  expect([await set(bench, 'level', 3), await set(bench, 'relay', true)]).toEqual([3, true]);
});

test('an ADAM is scaled by the ranges that it reports, as in dumps of real ones', async () => {
  const line = modbusWire();
  const adam = line.add({ unit: 1 }).store('holding', 0, [33271, 684, 16225, 0xffff, 0, 5, 5, 5]);
  asAdam(adam, '4117', [0x0c, 0x4c, 0x10, 0x07, 0x07, 0x99, 8, 8]);
  adam.store('holding', 220, [0b0111_1111]);
  const { bench, read } = await openModbus(line, { 1: 'ADAM-4117' });
  expect(await read(...[0, 1, 2, 3, 4, 5, 7].map((channel) => `Input ${channel}`))).toEqual([
    expect.closeTo(2.305, 3),
    expect.closeTo(1.57, 2),
    expect.closeTo(23.79, 2),
    expect.stringMatching(/over range/),
    expect.stringMatching(/under range/),
    expect.stringMatching(/range code, 99/),
    expect.stringMatching(/switched off/),
  ]);
  expect(
    bench.io
      .inputs()
      .slice(0, 4)
      .map(({ unit }) => unit),
  ).toEqual(['mV', 'mV', '°C', 'mA']);
});

test.each([false, true])('an M-7017 is read in either format (old firmware: %s)', async (old) => {
  const line = modbusWire();
  m7017(line.add({ unit: 1 }), [() => -1.25, () => 11], { old });
  const { bench, read } = await openModbus(line, { 1: 'M-7017' });
  const expected = [expect.closeTo(-1.25, 3), expect.stringMatching(/over range/)];
  expect(await read('Input 0', 'Input 1')).toEqual(expected);
  await sendTyped(bench, 'line', '01 05 01 0C FF 00');
  expect(await read('Input 0', 'Input 1')).toEqual(expected);
  await expect(sendTyped(bench, 'line', '01 05 01 0F FF 00')).rejects.toThrow(/calibration/);
});

test('a read that waits while the terminal changes the format is scaled by the new one', async () => {
  const line = modbusWire();
  m7017(line.add({ unit: 1 }), [() => -1.25]);
  const { bench, read } = await openModbus(line, { 1: 'M-7017' });
  const reading = read('Input 0');
  await sleep(bench.clock, 100);
  await sendTyped(bench, 'line', '01 05 01 0C FF 00');
  expect(await reading).toEqual([-1.25]);
});

test('a count from before the terminal changed the range is not scaled by the new one', async () => {
  const line = modbusWire();
  const adam = adam4117(line.add({ unit: 1 }), []);
  let convertedAtMs = Infinity;
  adam.written.on(({ atMs }) => (convertedAtMs = atMs + 800));
  // 2.5 V, on ±10 V and then on ±5 V.
  adam.measure('holding', 0, (atMs) => 65535 * (atMs < convertedAtMs ? 0.625 : 0.75));
  const { bench } = await openModbus(line, { 1: 'ADAM-4117' });
  await sendTyped(bench, 'line', '01 06 00 C8 00 09');
  expect((await bench.io.read(['Input 0']))[0].value).toBeCloseTo(2.5, 3);
});

test("a profile's allowed range holds inside the wider one that the module reports", async () => {
  const line = modbusWire();
  const module = line.add({ unit: 1 }).store('holding', 0, [0]);
  asIcp(module, '7024', [0x33]);
  const outputs = [holding('drive', 0, { range: [0, 2] })];
  const { bench } = await openModbus(line, { 1: { ranges: 'm-7000', outputs } });
  await expect(set(bench, 'drive', 8)).rejects.toThrow(/takes 0 to 2 V, not 8/);
  expect(module.peek('holding', 0)).toBe(0);
  expect(await set(bench, 'drive', 2)).toBeCloseTo(2, 2);
});

test('a value is not rounded past the end of its allowed range', async () => {
  const line = modbusWire();
  const device = line.add({ unit: 1 }).store('holding', 0, [0]);
  const { bench } = await openModbus(line, { 1: { outputs: [holding('amps', 0, { range: [0, 2.5] })] } });
  expect([await set(bench, 'amps', 2.5), device.peek('holding', 0)]).toEqual([2, 2]);
  expect(await set(bench, 'amps', 0.6)).toBe(1);
});

test("an analog output follows its module's range", async () => {
  const line = modbusWire();
  const module = line.add({ unit: 1 }).store('holding', 0, [0, 0, 0, 0]);
  asIcp(module, '7024', [0x33, 0x31, 0x33, 0x33]);
  module.store('coil', 268, [1]);
  const { bench } = await openModbus(line, { 1: 'M-7024' });
  expect(await set(bench, 'Output 0', -2.5)).toBe(-2.5);
  expect(module.peek('holding', 0)).toBe(65536 - 2500);
  await expect(set(bench, 'Output 1', 3)).rejects.toThrow(/4 to 20 mA/);
});

test.each([false, true])(
  'on and off mean the contact (outputs stored as inverted: %s)',
  async (invertsOutputs) => {
    const line = modbusWire();
    const [off, on] = invertsOutputs ? [1, 0] : [0, 1];
    const module = line.add({ unit: 1 }).store('coil', 0, [on, off, off, off, off, off, off]);
    asIcp(module, '7067', [], { invertsOutputs });
    const config = benchFor('modbus-rtu', { 1: 'M-7067' });
    for (const output of config.outputs) output.safe = false;
    const { bench } = await openOn(line.wire, config);
    expect(
      bench.io
        .outputs()
        .map(({ value }) => value)
        .slice(0, 2),
    ).toEqual([true, false]);
    expect([await set(bench, 'Relay 1', true), module.peek('coil', 1)]).toEqual([true, on]);
    expect(await bench.stopAll()).toEqual([]);
    expect([module.peek('coil', 0), module.peek('coil', 1)]).toEqual([off, off]);
  },
);

test.each([
  ['M-7019', 8, 125],
  ['M-7019', 10, 100],
  ['M-7019Z', 10, 100],
])('a fresh reading of an %s with %d channels waits for its whole round', async (profile, count, eachMs) => {
  const line = modbusWire();
  const module = line.add({ unit: 1 }).store('discrete', 128, Array(count).fill(0));
  asIcp(module, '7019', Array(count).fill(0x08));
  module.store('coil', 268, [1]);
  // Each holds the time at which its last conversion began, as a volt for ten seconds.
  const roundMs = count * eachMs;
  for (let channel = 0; channel < count; channel++)
    module.measure('input', channel, (atMs) => (Math.floor((atMs - eachMs) / roundMs) * roundMs) / 10);
  const { bench, read } = await openModbus(line, { 1: profile });
  for (let turn = 0; turn < 40; turn++) {
    await sleep(line.wire.clock, 37);
    const askedMs = line.wire.clock.nowMs();
    const [volts] = await read(bench.io.inputs().at(-1).name);
    expect(10_000 * volts).toBeGreaterThanOrEqual(askedMs - 10);
  }
});

test("an adapter's echo does not answer the terminal's first write", async () => {
  const line = modbusWire();
  line.wire.echo = true;
  const board = waveshareRelay(line.add({ unit: 1 }));
  const { bench } = await openModbus(line, {});
  expect(await sendTyped(bench, 'line', '02 05 00 00 FF 00')).toEqual([]);
  expect(await sendTyped(bench, 'line', '01 05 00 00 FF 00')).toEqual(['01 05 00 00 FF 00']);
  expect(board.peek('coil', 0)).toBe(1);
});

test("another model's profile gives no value, and says what is there", async () => {
  const line = modbusWire();
  adam4117(line.add({ unit: 1 }), []);
  const { read } = await openModbus(line, { 1: 'M-7017' });
  expect(await read('Input 0')).toEqual([
    expect.stringMatching(/says that it is an ADAM-4117, not an M-7017/),
  ]);
});

test('a wrong rate, and two devices at one address, get their likely causes', async () => {
  const line = modbusWire();
  for (const unit of [1, 1]) adam4117(line.add({ unit }), []);
  const shared = await openModbus(line, { 1: 'ADAM-4117' });
  expect(await shared.read('Input 0')).toEqual([
    expect.stringMatching(/garbled.*no other device has this address/),
  ]);
  await shared.bench.close();
  const { read } = await openModbus(line, { 1: 'ADAM-4117' }, { baud: 19200 });
  expect(await read('Input 0')).toEqual([expect.stringMatching(/baud rate and parity/)]);
});

test('Stop all reaches the relays while a dead device is polled, and an alarm holds one', async () => {
  const line = modbusWire();
  let volts = 1;
  adam4117(line.add({ unit: 1 }), [() => volts]);
  const board = waveshareRelay(line.add({ unit: 2 }));
  const config = benchFor('modbus-rtu', { 1: 'ADAM-4117', 2: 'Waveshare Modbus RTU Relay', 3: 'M-7017' });
  for (const output of config.outputs) output.safe = false;
  config.inputs[0].alarm = { high: 5, set: { output: '2 Relay CH1', value: false } };
  const { bench, read } = await openOn(line.wire, config);
  await expect.poll(() => bench.io.latest('1 Input 0')?.value).toBeCloseTo(1, 3);
  await set(bench, '2 Relay CH8', true);
  expect(await bench.stopAll()).toEqual([]);
  expect(board.peek('coil', 7)).toBe(0);

  await set(bench, '2 Relay CH1', true);
  volts = 6;
  await expect.poll(() => board.peek('coil', 0)).toBe(0);
  expect(await read('1 Input 0')).toEqual([expect.closeTo(6, 3)]);
  await expect(sendTyped(bench, 'line', '02 05 00 00 FF 00')).rejects.toMatchObject({ code: 'in-use' });
  expect(await sendTyped(bench, 'line', '02 01 00 00 00 08')).toEqual(['02 01 01 00']);
});

test("a fresh reading is from after the call, by the device's own pace", async () => {
  const line = modbusWire();
  const { clock } = line.wire;
  // Holds the time of its last conversion, in tenths of a second.
  line.add({ unit: 1 }).measure('holding', 0, (atMs) => 4 * Math.floor(atMs / 400));
  const { read } = await openModbus(line, {
    1: { updateMs: 400, inputs: [holding('at', 0, { gain: 100 })] },
  });
  for (let count = 0; count < 5; count++) {
    const askedMs = clock.nowMs();
    expect((await read('at'))[0]).toBeGreaterThanOrEqual(askedMs);
  }
});

test('the terminal adds the CRC, words an exception, and refuses what is not hex', async () => {
  const line = modbusWire();
  adam4117(line.add({ unit: 1 }), []);
  const { bench } = await openModbus(line, { 1: 'ADAM-4117' });
  const send = (text: string) => sendTyped(bench, 'line', text);
  expect(await send('01 03 00 D2 00 02')).toEqual(['01 03 04 41 17 00 00']);
  expect(await send('010300d200026432')).toEqual(['01 03 04 41 17 00 00']);
  expect(await send('01 03 10 00 00 01')).toEqual([expect.stringMatching(/no such register/)]);
  expect(await send('05 03 00 00 00 01')).toEqual([]);
  for (const text of ['$01M', '1 3 0 0 0 1', '00 05 00 00 FF 00'])
    await expect(send(text)).rejects.toMatchObject({ code: 'invalid-input' });
});

test('a preview shows the raw registers beside the value, and only reads an output', async () => {
  const line = modbusWire();
  line.add({ unit: 1 }).store('holding', 4, [0x077a, 0x429b]);
  const { bench } = await openModbus(line, { 1: {} });
  const heard = requestsOn(line);
  const channel = holding('level', 4, { type: 'float32', wordOrder: 'low-first', unit: 'W' });
  const profile = { name: 'draft', protocol: 'modbus', inputs: [], outputs: [channel] };
  expect(await previewChannel(bench, 'line', { address: 1, profile, list: 'outputs', channel: 0 })).toEqual({
    raw: '077A 429B',
    result: { value: expect.closeTo(77.5146, 4) },
    unit: 'W',
  });
  expect(heard).toEqual(['03 00 04 00 02']);
});

test("polling leaves the wire idle only for the standard's silence", async () => {
  const line = modbusWire();
  const units = [1, 2, 3];
  for (const unit of units) m7017(line.add({ unit }), []);
  const { bench } = await openModbus(line, Object.fromEntries(units.map((unit) => [unit, 'M-7017'])));
  const heard = requestsOn(line);
  const stopPolling = bench.io.startPolling({ fast: true });
  await sleep(bench.clock, 3000);
  stopPolling();
  const exchangeMs = wireTimeMs(8 + 21, 9600) + MODBUS_TURNAROUND_MS + frameGapMs(9600);
  expect(new Set(heard)).toEqual(new Set(['04 00 00 00 08']));
  expect(Math.abs(heard.length - 3000 / exchangeMs)).toBeLessThan(1);
});
