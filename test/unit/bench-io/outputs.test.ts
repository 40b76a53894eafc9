import { describe, expect, it } from 'vitest';
import { dropped } from '../../../main/simulator/dcon/faults';
import { simulatedLine } from '../dcon/rig';
import { at, benchFile, openBench, standardBench, stateOf } from './rig';

describe('setting an output', () => {
  it('is confirmed, reported, and stays after the bench closes', async () => {
    const { bench, io, relays, dac, events } = await standardBench();
    await io.setOutput('valve', true);
    await io.setOutput('heater', 2.49987);
    expect(stateOf(io, 'heater')).toEqual({
      name: 'heater',
      kind: 'analog',
      unit: 'V',
      range: [0, 10],
      value: 2.5,
    });
    expect(events.map(({ text }) => text)).toEqual(['valve on', 'heater 2.5 V']);
    await bench.close();
    expect([relays.outputs, dac.output(1)]).toEqual([[false, false, false, true], 2.5]);
  });

  it.each([
    ['valve', 5, 'invalid-input'],
    ['heater', true, 'invalid-input'],
    ['heater', 10.5, 'out-of-range'],
    ['fifth', true, 'wrong-device'],
    ['voltmeter', true, 'wrong-device'],
    ['nothing', true, 'unknown-name'],
  ])('%s to %s is refused, and nothing is written', async (name, value, code) => {
    const outputs = [at(2, 3, 'valve'), at(3, 1, 'heater'), at(2, 4, 'fifth'), at(1, 0, 'voltmeter')];
    const { io, sent } = await standardBench({ outputs });
    await expect(io.setOutput(name, value)).rejects.toMatchObject({ code });
    expect(sent.filter((command) => command.startsWith('#'))).toEqual([]);
  });

  it('is for its owner only, unless an alarm does it', async () => {
    const { bench, io, relays } = await standardBench();
    const activity = bench.activities.begin({ kind: 'sequence', label: 'the sequence', outputs: ['valve'] });
    await expect(io.setOutput('valve', true)).rejects.toMatchObject({ code: 'in-use' });
    await io.setOutput('valve', true, { activity });
    await io.setOutput('valve', false, { urgent: true });
    expect(relays.output(3)).toBe(false);
    activity.end();
  });

  it('shows what the module reports, and the failure, when a relay does not follow', async () => {
    const { io, relays, wait } = await standardBench();
    relays.stuck.add(3);
    await expect(io.setOutput('valve', true)).rejects.toMatchObject({ code: 'write-unconfirmed' });
    await wait(100);
    expect(stateOf(io, 'valve')).toMatchObject({
      value: false,
      problem: expect.stringContaining('still off'),
    });
  });

  it('is shown as undone when a power cycle resets the module', async () => {
    const { io, relays, dac, events, wait } = await standardBench();
    await io.setOutput('valve', true);
    await io.setOutput('heater', 3);
    io.startPolling();
    relays.powerCycle();
    dac.powerCycle();
    await wait(5000);
    expect([stateOf(io, 'valve').value, stateOf(io, 'heater').value]).toEqual([false, 0]);
    expect(events.map(({ text }) => text)).toContain('valve off, as read from the module');
  });
});

it('asks the module for an output on request, and fails when it is silent', async () => {
  const { io, relays, wait } = await standardBench();
  await io.setOutput('lamp', true);
  expect([await io.readOutput('lamp'), await io.readOutput('heater')]).toEqual([true, 0]);
  relays.powerOff();
  await expect(io.readOutput('lamp')).rejects.toMatchObject({ code: 'reply-timeout' });
  relays.powerOn();
  await wait(1000);
  expect(await io.readOutput('lamp')).toBe(false);
});

it("shows at once a safe state, or an alarm's value, that the output cannot take", async () => {
  const inputs = [at(1, 0, 'light', { alarm: { high: 9, set: { output: 'valve', value: 5 } } })];
  const outputs = [
    at(3, 0, 'a', { safe: false }),
    at(3, 1, 'b', { safe: 12 }),
    at(2, 3, 'valve', { safe: false }),
  ];
  const { io } = await standardBench({ inputs, outputs });
  expect(io.outputs().map(({ problem }) => problem)).toEqual([
    expect.stringMatching(/safe state.*give it a number/),
    expect.stringMatching(/safe state.*cannot give 12 V/),
    expect.stringMatching(/alarm on "light".*on or off/),
  ]);
});

describe('safe states', () => {
  it('reach the wire after one exchange, and no waiting write lands after them', async () => {
    const { io, relays, dac, sent, wait } = await standardBench();
    await io.setOutput('lamp', true);
    io.startPolling({ fast: true });
    const writes = Array.from({ length: 50 }, () => [
      io.setOutput('valve', true),
      io.setOutput('heater', 9),
    ]).flat();
    const outcomes = Promise.allSettled(writes);
    await wait(10);
    sent.length = 0;
    expect(await io.applySafeStates()).toEqual([]);
    expect(sent.indexOf('#021300')).toBeLessThanOrEqual(1);
    await outcomes;
    await wait(2000);
    expect([relays.outputs, dac.output(1)]).toEqual([[true, false, false, false], 0]);
    expect([stateOf(io, 'valve').value, stateOf(io, 'heater').value]).toEqual([false, 0]);
  });

  it('are not undone by the second try of a write whose reply was lost', async () => {
    const { io, relays, wire, wait } = await standardBench();
    wire.replyFault = dropped;
    const write = io.setOutput('valve', true).catch((error) => error.code);
    await wait(100);
    wire.replyFault = undefined;
    expect(await io.applySafeStates()).toEqual([]);
    await wait(2000);
    expect([await write, relays.output(3)]).toEqual(['aborted', false]);
  });

  it('are not held up by a dead module or a dead line', async () => {
    const rig = simulatedLine();
    const other = simulatedLine(115200, rig.clock, 'other');
    const [dead, alive] = [1, 2].map((address) => rig.line.digital('7067', { address }));
    other.line.digital('7067', { address: 1 });
    const lines = [
      ...benchFile({}).lines,
      { name: 'far', endpoint: 'other', protocol: 'dcon', baud: 115200 },
    ];
    const safe = { safe: false };
    const outputs = [
      { ...at(1, 0, 'far', safe), line: 'far' },
      at(1, 0, 'a', safe),
      at(1, 1, 'b', safe),
      at(2, 0, 'valve', safe),
    ];
    const { io } = await openBench(rig, { lines, outputs }, [other.wire]);
    await io.setOutput('valve', true);
    dead.powerOff();
    other.wire.unplug();
    const closed = [];
    alive.outputChanged.on(({ value, atMs }) => value || closed.push(atMs));
    const timeToClose = async () => {
      const startMs = rig.clock.nowMs();
      const problems = await io.applySafeStates();
      expect(problems.map((problem) => /"(.*?)"/.exec(problem)[1]).sort()).toEqual(['a', 'b', 'far']);
      return closed.pop() - startMs;
    };
    // One wait for a module that was not known to be dead, and none once it is.
    expect(await timeToClose()).toBeLessThan(310);
    await rig.wait(10_000);
    await io.setOutput('valve', true);
    expect(await timeToClose()).toBeLessThan(5);
  });
});

describe.each([
  ['7067', {}],
  ['7043', { checksum: true }],
  ['4068', {}],
  ['4168', {}],
  ['6063', {}],
  ['6063', { firmware: 'A1.10' }],
])('the watchdog of a %s %j', (model, options) => {
  async function armed() {
    const rig = simulatedLine();
    const relays = rig.line.digital(model, { address: 2, ...options });
    const config = {
      modules: [{ line: 'daq', address: 2, watchdogS: 2 }],
      outputs: [at(2, 3, 'valve', { safe: false })],
    };
    const opened = await openBench(rig, config);
    expect(relays.watchdog.enabled).toBe(false);
    await opened.io.setOutput('valve', true);
    return { ...rig, ...opened, relays, config };
  }

  it('is fed while the bench is open, and disarmed by a clean exit', async () => {
    const { bench, io, relays, wait } = await armed();
    await wait(30_000);
    expect([io.modules()[0].watchdog, relays.watchdog.enabled, relays.output(3)]).toEqual([
      'armed',
      true,
      true,
    ]);
    await bench.close();
    await wait(30_000);
    expect([relays.watchdog.enabled, relays.watchdog.tripped, relays.output(3)]).toEqual([
      false,
      false,
      true,
    ]);
  });

  it('closes the valve when the PC is gone', async () => {
    const { wire, relays, wait } = await armed();
    await wait(5000);
    wire.unplug();
    await wait(1400);
    expect(relays.output(3)).toBe(true);
    await wait(700);
    expect(relays.output(3)).toBe(false);
  });
});

describe('an ICP watchdog', () => {
  const modules = [2, 3].map((address) => ({ line: 'daq', address, watchdogS: 1 }));

  it('explains a trip, through a power cycle, until it is cleared', async () => {
    const { io, wire, relays, dac, events, wait } = await standardBench({ modules });
    await io.setOutput('valve', true);
    await io.setOutput('heater', 7);
    wire.unplug();
    await wait(3000);
    relays.powerCycle();
    wire.plugIn();
    await wait(5000);
    expect([relays.output(3), dac.output(1), io.modules()[1].watchdog]).toEqual([false, 0, 'tripped']);
    expect(events.filter(({ text }) => /I-7060.*has tripped/.test(text))).toHaveLength(1);
    await expect(io.setOutput('valve', true)).rejects.toMatchObject({ code: 'write-ignored' });
    await io.moduleAt('daq', 2).watchdog.clearTrip();
    await io.setOutput('valve', true);
    expect([relays.output(3), relays.watchdog.enabled]).toEqual([true, true]);
  });

  it('that holds other safe states switches nothing to store them, unless the user arms it', async () => {
    const outputs = [at(2, 3, 'valve', { safe: false }), at(2, 0, 'fan', { safe: true })];
    const { io, relays } = await standardBench({ modules, outputs });
    await expect(io.setOutput('valve', true)).rejects.toThrow(/holds other safe states/);
    expect(relays.outputs).toEqual([false, false, false, false]);
    await io.moduleAt('daq', 2).watchdog.arm(1);
    expect(relays.safeValues).toEqual([true, false, false, false]);
    await io.setOutput('valve', true);
    expect(relays.outputs).toEqual([true, false, false, true]);
  });

  it('says so when it was disarmed some other way, and is armed again by the next write', async () => {
    const { io, relays, events, wait } = await standardBench({ modules });
    await io.setOutput('valve', true);
    await wait(500);
    await io.send('daq', '~0230FF');
    await wait(500);
    expect([io.modules()[1].watchdog, events.at(-1).text]).toEqual([
      undefined,
      expect.stringContaining('no longer armed'),
    ]);
    await io.setOutput('valve', true);
    expect(relays.watchdog.enabled).toBe(true);
  });

  it('is kept fed beside a dead module', async () => {
    const { io, adc, relays, wait } = await standardBench({ modules });
    await io.setOutput('valve', true);
    io.startPolling();
    adc.powerOff();
    await wait(6000);
    expect([relays.output(3), relays.watchdog.tripped]).toEqual([true, false]);
  });
});

describe('a safe state', () => {
  it('that was missed on a dead line is set when the line is back, and only once', async () => {
    const { bench, io, wire, relays, wait } = await standardBench();
    await io.setOutput('valve', true);
    wire.unplug();
    expect(await bench.stopAll()).toHaveLength(2);
    wire.plugIn();
    await wait(3000);
    expect(relays.output(3)).toBe(false);
    await io.setOutput('valve', true);
    await bench.line('daq').lend(async () => undefined);
    await wait(1000);
    expect(relays.output(3)).toBe(true);
  });

  it('that a tripped watchdog already holds is no failure', async () => {
    const { bench, io, wait } = await standardBench({ modules: [{ line: 'daq', address: 2, watchdogS: 1 }] });
    await io.setOutput('valve', true);
    await bench.line('daq').lend(() => wait(3000));
    expect([io.modules()[1].watchdog, await bench.stopAll()]).toEqual(['tripped', []]);
  });
});
