import { describe, expect, it } from 'vitest';
import { Bench } from '../../../main/bench/bench';
import { parseBench } from '../../../main/bench/bench-file';
import { endedByStop, liveOutputs } from '../../../main/bench/stop-report';
import { sendTyped } from '../../../main/bench/terminal';
import { simulatedPorts } from '../../../main/simulator/simulated-ports';
import { closeAfterTest } from '../../support/wires';
import { at, benchFile, openBench, standardBench, stateOf } from '../bench-io/rig';
import { simulatedLine } from '../dcon/rig';

const VALVE = 3;
const SHUT = { output: 'valve', value: false };
const guarded = (alarm = {}) => ({
  inputs: [at(1, 0, 'light', { alarm: { high: 5, set: SHUT, ...alarm } })],
});

async function atNineVolts() {
  const switched = [];
  const rig = await standardBench(guarded(), ({ adc, relays }) => {
    adc.setSource(0, () => 9);
    relays.outputChanged.on(({ channel }) => switched.push(channel));
  });
  return { ...rig, switched };
}

describe('an alarm that holds a valve shut', () => {
  it('refuses a write by name, even one that comes before its first reading', async () => {
    const { io, wait, switched } = await atNineVolts();
    const refusal =
      'The alarm on "light" holds "valve" off: "light" is 9 V, above its limit of 5 V. It cannot be set until that clears.';
    await expect(io.setOutput('valve', true)).rejects.toThrow(refusal);
    await wait(1000);
    await expect(io.setOutput('valve', true, { urgent: true })).rejects.toThrow(refusal);
    await io.setOutput('valve', false);
    await io.setOutput('lamp', true);
    expect(switched).toEqual([0]);
    expect(stateOf(io, 'valve').heldBy).toMatch(/^The alarm on "light"/);
  });

  it('lets the terminal only read, also before its first reading', async () => {
    const { bench, wait, switched, adc } = await atNineVolts();
    await expect(sendTyped(bench, 'daq', '#021301')).rejects.toThrow(/Only reads can be sent/);
    await wait(1000);
    await expect(sendTyped(bench, 'daq', '#021301')).rejects.toThrow(/holds "valve" off.*Only reads/);
    expect(await sendTyped(bench, 'daq', '$02M')).toEqual(['!027060']);
    expect(switched).toEqual([]);
    adc.setSource(0, () => 1);
    await wait(2000);
    await sendTyped(bench, 'daq', '#021301');
    expect(switched).toEqual([VALVE]);
  });

  it('keeps its hold while its channel and its output are renamed', async () => {
    const { bench, io, wait, switched } = await atNineVolts();
    await wait(1000);
    const config = structuredClone(bench.config);
    config.inputs[0].name = 'glow';
    config.inputs[0].alarm.set.output = config.outputs[0].name = 'gas';
    await bench.reconfigure(config);
    await expect(io.setOutput('gas', true)).rejects.toThrow(/alarm on "glow" holds "gas" off/);
    expect(switched).toEqual([]);
  });
});

describe('an alarm that cannot see', () => {
  async function oven(alarm) {
    const rig = simulatedLine();
    const probe = rig.line.analogInput('4018+', { address: 1, range: 0x0f });
    const relays = rig.line.digital('7060', { address: 2 });
    probe.setSource(0, () => 60);
    const parts = { inputs: [at(1, 0, 'oven', { alarm })], outputs: [at(2, 0, 'heater', { safe: false })] };
    const { bench, io } = await openBench(rig, parts);
    await rig.wait(1000);
    await io.setOutput('heater', true);
    probe.setSource(0, () => NaN);
    return { ...rig, bench, io, relays, probe };
  }

  it('switches the heater off when its thermocouple breaks, after the grace, and clears when it is mended', async () => {
    const { bench, io, relays, probe, wait } = await oven({
      high: 80,
      set: { output: 'heater', value: false },
    });
    await wait(1900);
    expect(relays.output(0)).toBe(true);
    await wait(1200);
    expect(relays.output(0)).toBe(false);
    expect(bench.alarms.active()).toMatchObject([
      { text: expect.stringMatching(/no reading for 2 s \(.+\)/) },
    ]);
    await expect(io.setOutput('heater', true)).rejects.toThrow(/alarm on "oven"/);
    probe.setSource(0, () => 60);
    await wait(1500);
    expect([bench.alarms.active(), relays.output(0)]).toEqual([[], false]);
  });

  it('stays quiet if it does not act', async () => {
    const { bench, wait } = await oven({ high: 80 });
    await wait(5000);
    expect(bench.alarms.active()).toEqual([]);
  });

  it('has tripped by the time that a bench opens without its module', async () => {
    const { clock, wire, line } = simulatedLine();
    const relays = line.digital('7060', { address: 2 });
    const config = parseBench(benchFile({ ...guarded(), outputs: [at(2, VALVE, 'valve')] }));
    const bench = closeAfterTest(await Bench.open(config, { clock, ports: simulatedPorts([wire]) }));
    await expect(bench.io.setOutput('valve', true)).rejects.toThrow(/alarm on "light" holds.*no reading/);
    expect(relays.output(VALVE)).toBe(false);
  });
});

it('warns of a limit that the input cannot reach', async () => {
  const { bench } = await standardBench(guarded({ high: 250 }));
  expect(bench.alarms.warnings()).toEqual([
    'The alarm on "light": The limit of 250 V is beyond what this input reads (-10 V to 10 V), so no reading can reach it.',
  ]);
});

it('Stop all names what it ends, and every output that is still live', async () => {
  const outputs = [at(2, VALVE, 'valve', { safe: false }), at(2, 0, 'lamp'), at(3, 1, 'heater')];
  const { bench, io } = await standardBench({ outputs });
  for (const [name, value] of Object.entries({ valve: true, lamp: true, heater: 7.5 }))
    await io.setOutput(name, value);
  for (const kind of ['recording', 'sequence'] as const) {
    const activity = bench.activities.begin({ kind, label: `the ${kind}` });
    activity.signal.addEventListener('abort', activity.end);
  }
  expect(endedByStop(bench)).toEqual(['the sequence']);
  await bench.stopAll();
  expect(liveOutputs(bench)).toEqual([
    '"lamp" is still on: it has no safe state.',
    '"heater" is still at 7.5 V: it has no safe state.',
  ]);
});

describe("the watch on a run's outputs", () => {
  async function watched(parts = {}, prepare = undefined) {
    const rig = await standardBench(parts, prepare);
    const { bench, io } = rig;
    const activity = bench.activities.begin({
      kind: 'sequence',
      label: 'the test',
      outputs: ['valve', 'heater'],
    });
    activity.signal.addEventListener('abort', activity.end);
    const watch = bench.watchOutputs(activity);
    await io.setOutput('valve', true, { activity });
    await io.setOutput('heater', 5, { activity });
    activity.signal.addEventListener('abort', () => watch.close());
    return { ...rig, watch, activity };
  }

  it('finds nothing wrong in a quiet run, or in a restart from before it', async () => {
    const { watch, wait } = await watched({}, ({ relays }) => relays.powerCycle());
    await wait(3000);
    await watch.confirm();
    expect(watch.signal.aborted).toBe(false);
  });

  it('names an output that went off, though nothing polls', async () => {
    const { watch, wait, dac } = await watched();
    await wait(1000);
    dac.powerCycle();
    await wait(5000);
    expect(watch.signal.reason.message).toMatch(
      /^"heater" went to 0 V by itself while the test had it at 5 V/,
    );
  });

  it('notices a restart that left the output as it was', async () => {
    const { watch, relays, wait } = await watched();
    relays.powerOnValues[VALVE] = true;
    relays.powerCycle();
    await wait(1000);
    await expect(watch.confirm()).rejects.toThrow(/restarted while the test had "valve" on/);
  });

  it('notices a watchdog that tripped', async () => {
    const { watch, relays, wait } = await watched({ modules: [{ line: 'daq', address: 2, watchdogS: 20 }] });
    relays.safeValues[VALVE] = true;
    relays.watchdog.set(true, 1);
    await wait(150);
    await expect(watch.confirm()).rejects.toThrow(
      /watchdog of the I-7060 .* tripped while the test had "valve" on/,
    );
  });

  it('blames the alarm that shut the valve', async () => {
    const { watch, adc, wait } = await watched(guarded());
    adc.setSource(0, () => 9);
    await wait(1500);
    expect(watch.signal.reason.message).toMatch(
      /^"valve" went off while the test had it on. The alarm on "light"/,
    );
  });

  it('bears a few lost replies, but not a module that stays away', async () => {
    const { watch, wire, wait } = await watched();
    wire.replyFault = () => [];
    await wait(1000);
    wire.replyFault = undefined;
    await wait(4000);
    await watch.confirm();
    wire.replyFault = () => [];
    await wait(6000);
    expect(watch.signal.reason.message).toMatch(/could not be read for 3 s/);
  });
});
