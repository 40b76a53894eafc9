// What the bench may expect of any device that gives readings and drives outputs. Stages: ../zaber/axis.test.ts.

import { describe, expect, it } from 'vitest';
import { sleep } from '../../../main/clock';
import { openIoLine } from '../../../main/instruments/protocols';
import { SimulatedDconLine } from '../../../main/simulator/dcon/line';
import { SimulatedModbusLine } from '../../../main/simulator/modbus/line';
import { adam4117, waveshareRelay } from '../../../main/simulator/modbus/models';
import { SimulatedSupply } from '../../../main/simulator/text/scpi';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { SimulatedWire } from '../../../main/simulator/wire';
import { benchSchema } from '../../../shared/bench/config';
import { PROTOCOLS, roleOf } from '../../../shared/bench/protocols';
import { closeAfterTest } from '../../support/wires';

const modbus = (framing) => (wire) => {
  const line = new SimulatedModbusLine(wire, framing);
  const steps = [[0, 0]];
  const meter = adam4117(line.add({ unit: 1 }), [(atMs) => steps.findLast(([fromMs]) => fromMs <= atMs)[1]]);
  const relays = waveshareRelay(line.add({ unit: 2 }));
  return {
    meter: { address: 1, profile: 'ADAM-4117' },
    relays: { address: 2, profile: 'Waveshare Modbus RTU Relay' },
    setVolts: (volts) => steps.push([wire.clock.nowMs(), volts]),
    isOn: () => relays.peek('coil', 0) === 1,
    stick: () => (relays.ignoresWrites = true),
    powerOff: () => (meter.powered = relays.powered = false),
  };
};

/** For each protocol: a device whose input 0 is in volts, and one whose output 0 is a relay. */
const RIGS = {
  dcon(wire) {
    const line = new SimulatedDconLine(wire);
    const meter = line.analogInput('7017', { address: 1, range: 0x08 });
    const relays = line.digital('7060', { address: 2 });
    const steps = [[-Infinity, 0]];
    meter.setSource(0, (atMs) => steps.findLast(([fromMs]) => fromMs <= atMs)[1]);
    return {
      meter: { address: 1 },
      relays: { address: 2 },
      setVolts: (volts) => steps.push([wire.clock.nowMs(), volts]),
      isOn: () => relays.output(0),
      stick: () => relays.stuck.add(0),
      powerOff: () => [meter, relays].forEach((module) => module.powerOff()),
    };
  },
  'modbus-rtu': modbus('rtu'),
  'modbus-tcp': modbus('tcp'),
  text(wire) {
    const supply = new SimulatedSupply(wire);
    const device = { address: 0, profile: 'SCPI supply' };
    return {
      meter: device,
      relays: device,
      setVolts: (setVolts) => Object.assign(supply, { setVolts, isOn: true }),
      isOn: () => supply.isOn,
      stick: () => Object.defineProperty(supply, 'isOn', { get: () => false, set: () => undefined }),
      powerOff: () => (supply.instrument.powered = false),
    };
  },
};

function rigFor(protocol) {
  const clock = new VirtualClock();
  const wire = new SimulatedWire('port', clock, 9600);
  const truth = RIGS[protocol](wire);
  const bench = benchSchema.parse({
    format: 'benchline-bench',
    version: 1,
    name: 'Bench',
    lines: [{ name: 'line', endpoint: 'port', protocol }],
    modules: [...new Set([truth.meter, truth.relays])].map((device) => ({ line: 'line', ...device })),
  });
  const transport = closeAfterTest(wire.connect());
  const sent = [];
  transport.sent.on((bytes) => sent.push(bytes));
  const bus = openIoLine(protocol, transport, { clock, bench: () => bench, lineName: 'line' });
  const open = async (config) => {
    const wanted = { address: config.address, config, bench, last: undefined, variants: 'all' };
    return (await bus.identify(wanted, {})).open({}, true);
  };
  return { ...truth, clock, sent, open };
}

describe.each(PROTOCOLS.filter((protocol) => roleOf(protocol) === 'io'))('a device on %s', (protocol) => {
  it('is opened without a word before it is asked for, and switches nothing', async () => {
    const rig = rigFor(protocol);
    await sleep(rig.clock, 1000);
    expect(rig.sent).toEqual([]);
    const relays = await rig.open(rig.relays);
    await relays.ping({});
    expect([relays.outputs[0].kind, await relays.readOutputs([0], {}), rig.isOn()]).toEqual([
      'relay',
      [false],
      false,
    ]);
  });

  it('gives a fresh reading of what has just changed, in about the time that it says', async () => {
    const rig = rigFor(protocol);
    const meter = await rig.open(rig.meter);
    const inputs = meter.inputs.slice(0, 1);
    expect(inputs[0]).toMatchObject({ kind: 'analog', unit: 'V' });
    for (const volts of [1.5, 7.25, 0.5]) {
      rig.setVolts(volts);
      const startMs = rig.clock.nowMs();
      const { values } = await meter.read(inputs, { fresh: true });
      expect(values).toEqual([{ value: expect.closeTo(volts, 2) }]);
      expect(Math.abs(rig.clock.nowMs() - startMs - meter.freshReadMs(inputs, 1))).toBeLessThan(100);
    }
  });

  it('gives the inputs in the order asked, also to callers who ask at once', async () => {
    const rig = rigFor(protocol);
    const meter = await rig.open(rig.meter);
    rig.setVolts(2);
    await sleep(rig.clock, 2000);
    const [a, b] = meter.inputs;
    const reads = await Promise.all([[b, a], [a], [b]].map((inputs) => meter.read(inputs, {})));
    expect(reads.map(({ values }) => values.map(({ value }) => Math.round(Math.abs(value))))).toEqual([
      [0, 2],
      [2],
      [0],
    ]);
  });

  it('switches an output, and reports what the device says', async () => {
    const rig = rigFor(protocol);
    const relays = await rig.open(rig.relays);
    for (const on of [true, false]) {
      const confirmed = await relays.setOutput(0, on, {});
      expect([confirmed, rig.isOn(), await relays.readOutputs([0], {})]).toEqual([on, on, [on]]);
    }
  });

  it('refuses to call a write done that did not take', async () => {
    const rig = rigFor(protocol);
    const relays = await rig.open(rig.relays);
    rig.stick();
    await expect(relays.setOutput(0, true, {})).rejects.toMatchObject({ code: 'write-unconfirmed' });
  });

  it('gives no value once it is silent', async () => {
    const rig = rigFor(protocol);
    const [meter, relays] = [await rig.open(rig.meter), await rig.open(rig.relays)];
    await meter.read(meter.inputs.slice(0, 1), {});
    rig.powerOff();
    const silent = { code: 'reply-timeout' };
    await expect(meter.read(meter.inputs.slice(0, 1), {})).rejects.toMatchObject(silent);
    await expect(relays.setOutput(0, true, {})).rejects.toMatchObject(silent);
    await expect(rig.open(rig.meter)).rejects.toMatchObject(silent);
  });

  it('sends no write that was cancelled, and gives up a fresh read when told', async () => {
    const rig = rigFor(protocol);
    const [meter, relays] = [await rig.open(rig.meter), await rig.open(rig.relays)];
    const signal = AbortSignal.abort();
    await expect(relays.setOutput(0, true, { signal })).rejects.toMatchObject({ code: 'aborted' });
    await expect(meter.read(meter.inputs, { fresh: true, signal })).rejects.toMatchObject({
      code: 'aborted',
    });
    await sleep(rig.clock, 1000);
    expect(rig.isOn()).toBe(false);
  });
});
