import { describe, expect, it } from 'vitest';
import { sendTyped } from '../../../main/bench/terminal';
import { sleep } from '../../../main/clock';
import { previewChannel } from '../../../main/profiles/preview';
import { SimulatedSupply } from '../../../main/simulator/text/scpi';
import { findProfile } from '../../../shared/profiles/catalogue';
import { benchFor, modbusWire, newWire, openOn } from '../profiles/rig';
import { reached, sequenceOf, set, wait } from '../sequence/rig';
import { openStore } from '../runs/support';
import { startSequence } from '../../../main/sequence/start-sequence';

describe('a typed write that is waiting for the line', () => {
  it.each([
    ['Stop all', (bench) => bench.stopAll(), /Stop all/],
    ['a run takes the output', (bench) => bench.activities.begin(run).end(), /in use by the run/],
    ['an alarm comes to guard the output', (bench) => bench.reconfigure(withAlarm(bench.config)), /alarm/],
  ])('is dropped when %s', async (_, happen, reason) => {
    const line = modbusWire();
    line.add({ unit: 1 }).store('holding', 0, [0]).store('input', 0, [7]);
    const inputs = [{ label: 'leak', table: 'input', register: 0 }];
    const outputs = [{ label: 'set point', table: 'holding', register: 0 }];
    const config = benchFor('modbus-rtu', { 1: { inputs, outputs } });
    config.outputs[0].safe = 0;
    const { bench } = await openOn(line.wire, config);
    // Nothing answers at address 9, so this holds the line.
    const silence = sendTyped(bench, 'line', '09 03 00 00 00 01');
    const typed = sendTyped(bench, 'line', '01 06 00 00 00 19').catch(({ message }) => message);
    await sleep(line.wire.clock, 20);
    await happen(bench);
    await silence;
    expect(await typed).toMatch(reason);
    expect(await bench.io.readOutput('set point')).toBe(0);
  });

  const run = { kind: 'sequence', label: 'the run', outputs: ['set point'] };
  const alarm = { high: 5, set: { output: 'set point', value: 0 } };
  const withAlarm = (config) => ({ ...config, inputs: [{ ...config.inputs[0], alarm }] });
});

describe('a run on a Modbus device', () => {
  async function heating(spoil) {
    const line = modbusWire();
    const device = line.add({ unit: 1 }).store('holding', 0, [0]).store('input', 0, [7]);
    const inputs = [{ label: 'leak', table: 'input', register: 0 }];
    const outputs = [{ label: 'set point', table: 'holding', register: 0 }];
    const { bench } = await openOn(line.wire, benchFor('modbus-rtu', { 1: { inputs, outputs } }));
    const steps = [set('set point', 25), wait(2), { step: 'check', value: 1, high: 10 }];
    const running = await startSequence(bench, openStore(), sequenceOf(steps));
    await reached(running, ({ number }) => number === '2');
    spoil(device);
    return running.done;
  }

  it('passes while its set point holds', async () => {
    expect(await heating(() => undefined)).toEqual({ status: 'completed', verdict: 'pass' });
  });

  it.each([
    ['falls by little beside what its register could hold', (device) => device.store('holding', 0, [0])],
    ['can no longer be read back', (device) => (device.failsWith = 2)],
  ])('fails when its set point %s', async (_, spoil) => {
    expect(await heating(spoil)).toEqual({ status: 'failed', message: expect.stringMatching(/"set point"/) });
  });
});

it('an alarm holds a text supply off against a write, the terminal, the profile editor and its own keys', async () => {
  const wire = newWire();
  const supply = Object.assign(new SimulatedSupply(wire), { setVolts: 10 });
  const config = benchFor('text', { 0: 'SCPI supply' });
  config.inputs[0].alarm = { low: 20, set: { output: 'Output', value: false } };
  const { bench } = await openOn(wire, config);
  const held = /alarm on "Voltage" holds "Output" off/;
  await expect(bench.io.setOutput('Output', true)).rejects.toThrow(held);
  await expect(sendTyped(bench, 'line', 'OUTP 1')).rejects.toThrow(held);
  const profile = structuredClone(findProfile([], 'SCPI supply'));
  profile.inputs[0].when = { query: 'OUTP 1', is: '1' };
  const request = { address: 0, profile, list: 'inputs', channel: 0 } as const;
  await expect(previewChannel(bench, 'line', request)).rejects.toThrow(held);
  expect(supply.isOn).toBe(false);
  await sleep(wire.clock, 2000);
  supply.isOn = true;
  await sleep(wire.clock, 2000);
  expect(supply.isOn).toBe(false);
});
