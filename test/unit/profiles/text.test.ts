import { describe, expect, test } from 'vitest';
import { sendTyped } from '../../../main/bench/terminal';
import { sleep } from '../../../main/clock';
import { previewChannel } from '../../../main/profiles/preview';
import { forNext, late } from '../../../main/simulator/dcon/faults';
import { SimulatedBalance } from '../../../main/simulator/text/balance';
import { SimulatedTextInstrument } from '../../../main/simulator/text/instrument';
import { SimulatedMeter, SimulatedSupply } from '../../../main/simulator/text/scpi';
import { findProfile } from '../../../shared/profiles/catalogue';
import { ReplyReader } from '../../../shared/text/reply';
import { benchFor, newWire, openOn, openText, set } from './rig';

const valueOf = (line: string, channel = {}, decimalComma = false) => {
  const result = new ReplyReader(channel, decimalComma).read(line);
  return result.value ?? result.reason;
};

test.each([
  ['+1.23456000E+00', {}, 1.23456],
  ['+1.23456789E+00VDC, 0INTCHAN', { unit: 'V' }, 1.23456789],
  ['S S     100.00 g', {}, 100],
  ['S S     -0.02 g', {}, -0.02],
  ['N     -   0.1234 g  ', {}, -0.1234],
  ['-   123.56 g  ', {}, -123.56],
  ['+  123.5[6]g  ', {}, 123.56],
  ['     192.21 g', {}, 192.21],
  ['512,498', { number: 2 }, 498],
  ['1,,3', { number: 3 }, 3],
  ['nan 2.5', { number: 2 }, 2.5],
  ['ch1:7 ch2:-8', { number: 2 }, -8],
  ['temp:23.5\thum:41', { field: 'hum' }, 41],
  ['a:0.12, b:0.99, c:1.20, ', { field: 'c' }, 1.2],
  ['speed=3 error=0.5', { field: 'speed' }, 3],
])('%j with %j is %d', (line, channel, value) => expect(valueOf(line, channel)).toBe(value));

test.each([
  ['+9.90000000E+37', /overload/],
  ['-9.9E37', /overload/],
  ['9.91E37', /gives 9.91E37/],
  ['S D 1.234 g', /unstable/],
  ['S +', /overload/],
  ['S -', /underload/],
  ['S I', /never stable/],
  ['ES', /reports "ES"/],
  ['N     +   5.4321    ', /unstable/],
  ['Stat     Err 54     ', /reports/],
  ['       0.01 g ?', /unstable/],
  ['Err 8.3', /reports/],
  ['-113,"Undefined header"', /reports/],
  ['ovf', /gives ovf/],
  ['12,5 g', /decimal comma/],
  ['1,234.5 g', /thousands separator/],
  ['1.2.3', /gives 1.2.3/],
])('%j is no number', (line, reason) => expect(valueOf(line)).toMatch(reason));

test.each([
  ['1.41 mS/cm', 'µS/cm', /gives mS\/cm, not µS\/cm/],
  ['0.25 L/min', 'mL/min', /gives L\/min, not mL\/min/],
  ['1.5 KOHM', 'Ω', /gives KOHM, not Ω/],
  ['1.5 KHZ', 'Hz', /gives KHZ, not Hz/],
  ['12 UA', 'A', /gives UA, not A/],
  ['101.3 KPA', 'mbar', /gives KPA, not mbar/],
  ['760 mmHg', 'kPa', /gives mmHg, not kPa/],
  ['1410 uS/cm', 'µS/cm', /^1410$/],
  ['250 ml/min', 'mL/min', /^250$/],
  ['1.5 KOHM', 'kΩ', /^1.5$/],
  ['1013 MBAR', 'mbar', /^1013$/],
  ['25.0 N/A', '°C', /^25$/],
  ['25.0 PV 23.1', '°C', /^25$/],
])('a first reply of %j, for a channel in %s, gives %s', async (reply, unit, expected) => {
  const wire = newWire();
  new SimulatedTextInstrument(wire, () => reply);
  const { read } = await openText(wire, { inputs: [{ label: 'n', query: 'R', unit }] });
  expect(String(await read('n'))).toMatch(expected);
});

test('a unit that only the profile knows may not change either', async () => {
  const wire = newWire();
  let reply = '950 sccm';
  new SimulatedTextInstrument(wire, () => reply);
  const { read } = await openText(wire, { inputs: [{ label: 'flow', query: 'R', unit: 'sccm' }] });
  expect(await read('flow')).toEqual([950]);
  reply = '1.05 slm';
  expect(await read('flow')).toEqual([expect.stringMatching(/now gives slm, not sccm/)]);
});

describe.each([
  ['mettler', 'Mettler Toledo balance (MT-SICS)'],
  ['sartorius', 'Sartorius balance (SBI)'],
  ['ohaus', 'Ohaus balance'],
] as const)('a %s balance', (maker, profile) => {
  test('gives signed masses, and no number when unstable, overloaded or in another unit', async () => {
    const wire = newWire(1200);
    const balance = new SimulatedBalance(wire, maker);
    balance.loadG = () => -1.234;
    const { read } = await openText(wire, profile);
    expect(await read('Mass')).toEqual([-1.234]);
    balance.isStable = false;
    expect(await read('Mass')).toEqual(['unstable']);
    Object.assign(balance, { isStable: true, unit: 'mg' });
    expect(await read('Mass')).toEqual([expect.stringMatching(/now gives mg, not g/)]);
    Object.assign(balance, { unit: 'g', loadG: () => 500 });
    expect(await read('Mass')).toEqual([expect.stringMatching(/overload|Err 8.3/)]);
    balance.loadG = () => 20;
    expect(await read('Mass')).toEqual([20]);
    expect(balance.tareG).toBe(0);
  });
});

test('a meter is taken and given back, and a channel holds only under its own function', async () => {
  const wire = newWire();
  const meter = new SimulatedMeter(wire);
  meter.signal = () => -0.5;
  const { bench, read } = await openText(wire, 'SCPI meter (34401A)');
  expect(await read('DC voltage', 'Resistance')).toEqual([-0.5, expect.stringMatching(/set to "VOLT"/)]);
  Object.assign(meter, { measures: 'RES', signal: () => 1e6 });
  expect(await read('DC voltage', 'Resistance')).toEqual([expect.stringMatching(/set to "RES"/), 'overload']);
  expect(await sendTyped(bench, 'line', '*IDN?')).toEqual([expect.stringContaining('34401A')]);
  await bench.close();
  expect(meter.isRemote).toBe(false);
});

test('a meter that was switched off and on is put in remote again', async () => {
  const wire = newWire();
  const meter = new SimulatedMeter(wire);
  meter.signal = () => 2;
  const { read } = await openText(wire, 'SCPI meter (34401A)');
  expect(await read('DC voltage')).toEqual([2]);
  meter.isRemote = false;
  await read('DC voltage');
  expect(await read('DC voltage')).toEqual([2]);
});

test('a supply is set and read back, a setting that it ignores fails, and Stop all switches it off', async () => {
  const wire = newWire();
  const supply = new SimulatedSupply(wire);
  const config = benchFor('text', { 0: 'SCPI supply' });
  config.outputs[0].safe = false;
  const { bench, read } = await openOn(wire, config);
  expect(await set(bench, 'Set voltage', 12.5)).toBe(12.5);
  expect(await set(bench, 'Output', true)).toBe(true);
  expect(await read('Voltage', 'Current')).toEqual([12.5, 0.125]);
  await expect(set(bench, 'Set voltage', 45)).rejects.toThrow(/set to 45 V, but reads back 12.5 V/);
  expect(await bench.stopAll()).toEqual([]);
  expect(supply.isOn).toBe(false);
});

test('a late reply is not taken for the next query', async () => {
  const wire = newWire();
  Object.assign(new SimulatedSupply(wire), { isOn: true, setVolts: 10 });
  const { read } = await openText(wire, 'SCPI supply');
  for (let delayMs = 1500; delayMs < 3500; delayMs += 37) {
    wire.replyFault = forNext(1, late(delayMs));
    expect(await read('Voltage', 'Current')).toEqual([10, 0.1]);
  }
});

test('the late reply to a poll is not taken for a fresh reading that was asked for meanwhile', async () => {
  const wire = newWire();
  const supply = Object.assign(new SimulatedSupply(wire), { isOn: true, setVolts: 10 });
  const { bench, read } = await openText(wire, 'SCPI supply');
  const faults = [late(1600), late(200)];
  wire.replyFault = (bytes) => faults.shift()?.(bytes) ?? [{ bytes }];
  const poll = bench.io.moduleAt('line', 0).poll(new AbortController().signal);
  await sleep(wire.clock, 1000);
  supply.setVolts = 20;
  expect(await read('Voltage')).toEqual([20]);
  await poll;
});

test.each([false, true])(
  'a switch that reports in the words of its command is confirmed (echo: %s)',
  async (echoes) => {
    const wire = newWire();
    let state = 'RELAY OFF';
    const board = new SimulatedTextInstrument(wire, (command) => {
      if (echoes) board.say(command);
      return command === 'RELAY?' ? state : void (state = command);
    });
    const outputs = [{ label: 'relay', on: 'RELAY ON', off: 'RELAY OFF', query: 'RELAY?' }];
    const { bench } = await openText(wire, { outputs });
    expect([await set(bench, 'relay', true), await set(bench, 'relay', false)]).toEqual([true, false]);
  },
);

test('a value is not rounded past the end of its allowed range', async () => {
  const wire = newWire();
  const supply = new SimulatedSupply(wire);
  const amps = { label: 'amps', command: ':SOUR:CURR {value}', query: ':SOUR:CURR?' };
  const { bench } = await openText(wire, { outputs: [{ ...amps, decimals: 0, range: [0, 2.5] }] });
  expect([await set(bench, 'amps', 2.5), supply.limitAmps]).toEqual([2, 2]);
  expect(await set(bench, 'amps', 0.6)).toBe(1);
});

test('a command that was typed as a query for a preview is dropped when Stop all overtakes it', async () => {
  const wire = newWire();
  const supply = new SimulatedSupply(wire);
  const { bench } = await openText(wire, 'SCPI supply');
  // No other query is sent for 3 s after one that gets no reply.
  await sendTyped(bench, 'line', '*CLS');
  const profile = {
    name: 'draft',
    protocol: 'text',
    inputs: [{ label: 'n', query: ':OUTP ON' }],
    outputs: [],
  };
  const preview = previewChannel(bench, 'line', { address: 0, profile, list: 'inputs', channel: 0 });
  const outcome = preview.catch(({ code }) => code);
  await bench.stopAll();
  expect([await outcome, supply.isOn]).toEqual(['aborted', false]);
});

describe('connecting', () => {
  const supply = findProfile([], 'SCPI supply');

  test.each([':OUTP ON', 'outp 0', 'SYST:REM; :SOUR:VOLT  5.0'])(
    'may not send %j, which sets an output',
    (command) => {
      expect(() => benchFor('text', { 0: { ...supply, name: 'own', start: [command] } })).toThrow(
        /must not set "(Output|Set voltage)"/,
      );
    },
  );

  test('with a command that switches unbeknown to the profile is undone at once while an alarm holds the output', async () => {
    const wire = newWire();
    const heard: string[] = [];
    let isOn = false;
    const board = new SimulatedTextInstrument(wire, (command) => {
      heard.push(command);
      if (command.endsWith('?')) return command === 'T?' ? '90' : String(Number(isOn));
      isOn = command !== 'HEAT 0';
    });
    const config = benchFor('text', {
      0: {
        start: ['RUN'],
        inputs: [{ label: 'oven', query: 'T?' }],
        outputs: [{ label: 'heater', on: 'HEAT 1', off: 'HEAT 0', query: 'HEAT?' }],
      },
    });
    config.inputs[0].alarm = { high: 50, set: { output: 'heater', value: false } };
    await openOn(wire, config);
    await sleep(wire.clock, 2000);
    board.powered = false;
    await sleep(wire.clock, 10_000);
    board.powered = true;
    await sleep(wire.clock, 20_000);
    const sinceStart = heard.slice(heard.lastIndexOf('RUN') + 1);
    expect(heard.filter((command) => command === 'RUN').length).toBeGreaterThan(1);
    expect(new Set(sinceStart.slice(0, sinceStart.indexOf('HEAT 0')))).toEqual(new Set(['HEAT?']));
    expect(isOn).toBe(false);
  });
});

test('a supply without line ends is read and set', async () => {
  const wire = newWire();
  let volts = '00.00';
  const respond = (command: string) => (command === 'VSET1?' ? volts : void (volts = command.slice(6)));
  new SimulatedTextInstrument(wire, respond, { unterminated: true, replyEnd: '' });
  const outputs = [{ label: 'volts', command: 'VSET1:{value}', query: 'VSET1?', decimals: 2 }];
  const { bench } = await openText(wire, { lineEnd: '', pauseMs: 80, outputs });
  expect(await set(bench, 'volts', 5)).toBe(5);
  expect(volts).toBe('5.00');
});

test('a stream gives no number from a cut line, a banner or a line of another shape', async () => {
  const wire = newWire();
  const lines = [
    '2,498',
    'Sensor board version 3',
    '512,498',
    '512,498',
    '512,498',
    '7',
    '512,498',
    'Retry 3 of 5',
  ];
  let count = 0;
  new SimulatedTextInstrument(wire, () => undefined).stream(150, () => lines[count++] ?? '512,498');
  const inputs = [1, 2].map((number) => ({ label: `n${number}`, number }));
  const { read } = await openText(wire, { inputs });
  while (count < 12) expect(await read('n1', 'n2')).toEqual([512, 498]);
});

test.each([[['Temperature: 23.5', 'Humidity: 41']], [['Temperature 23.5', 'Humidity 41']]])(
  'a number that goes by its place is taken from neither of two lines that take turns: %j',
  async (lines) => {
    const wire = newWire();
    let count = 0;
    new SimulatedTextInstrument(wire, () => undefined).stream(300, () => lines[count++ % 2]);
    const { read } = await openText(wire, { inputs: [{ label: 'n', number: 1 }] });
    for (let turn = 0; turn < 3; turn++)
      expect(await read('n')).toEqual([expect.stringMatching(/take turns/)]);
    lines[1] = lines[0];
    expect(await read('n')).toEqual([23.5]);
  },
);

test("the digit of a command that is echoed behind a console's prompt is no reading", async () => {
  const wire = newWire();
  const board = new SimulatedTextInstrument(wire, (command) => {
    board.say(`> ${command}`);
    return '0.25';
  });
  const { read } = await openText(wire, { inputs: [{ label: 'level', query: 'ADC2' }] });
  expect(await read('level')).toEqual([0.25]);
});

test('a streamed reading is fresh, and a stream that ends gives no old value', async () => {
  const wire = newWire();
  const board = new SimulatedTextInstrument(wire, () => undefined).stream(
    100,
    (atMs) => `t:${atMs.toFixed(3)}`,
  );
  const { read } = await openText(wire, { inputs: [{ label: 't', field: 't' }] });
  await sleep(wire.clock, 1234);
  const askedMs = wire.clock.nowMs();
  expect((await read('t'))[0]).toBeGreaterThanOrEqual(askedMs);
  board.endStream();
  expect(await read('t')).toEqual([expect.stringMatching(/sent no valid line/)]);
});

test('the number that a restart cut short is not joined to the next line', async () => {
  const wire = newWire();
  const board = new SimulatedTextInstrument(wire, () => undefined).stream(100, () => '512');
  const { read } = await openText(wire, { inputs: [{ label: 'n' }] });
  board.endStream();
  await sleep(wire.clock, 100);
  const reading = read('n');
  await sleep(wire.clock, 50);
  wire.send(Buffer.from('51'));
  await sleep(wire.clock, 2000);
  board.stream(100, () => '512');
  expect(await reading).toEqual([512]);
});

test('start and end commands run a stream', async () => {
  const wire = newWire();
  const balance = new SimulatedBalance(wire);
  balance.loadG = () => 3;
  const heard: string[] = [];
  balance.instrument.commands.on((command) => heard.push(command));
  const { bench, read } = await openText(wire, {
    start: ['SIR'],
    end: ['SI'],
    inputs: [{ label: 'mass', unit: 'g' }],
  });
  expect(await read('mass')).toEqual([3]);
  await bench.close();
  expect(heard).toEqual(['SIR', 'SI']);
});

test('a wrong parity, rate or profile gets its likely cause', async () => {
  const wire = newWire();
  new SimulatedBalance(wire).loadG = () => 12;
  // Seven bits with even parity, read as eight without.
  const withParity = (byte: number) => byte | ((byte.toString(2).replaceAll('0', '').length % 2) << 7);
  wire.replyFault = (bytes) => [{ bytes: bytes.map(withParity) }];
  const reasonWith = async (profile: string, settings = {}) => {
    const { bench, read } = await openText(wire, profile, settings);
    const [reason] = await read('Mass');
    await bench.close();
    return reason;
  };
  expect(await reasonWith('Mettler Toledo balance (MT-SICS)')).toMatch(/garbled.*parity/);
  wire.replyFault = undefined;
  expect(await reasonWith('Sartorius balance (SBI)', { baud: 2400 })).toMatch(/expects 1200 baud, 7O1/);
  expect(await reasonWith('Ohaus balance')).toMatch(/reports "ES"/);
});
