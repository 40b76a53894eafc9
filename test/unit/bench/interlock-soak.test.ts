import { resolve } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Bench } from '../../../main/bench/bench';
import { sendTyped } from '../../../main/bench/terminal';
import { Workbench } from '../../../main/bench/workbench';
import { Emitter } from '../../../main/emitter';
import { startSequence } from '../../../main/sequence/start-sequence';
import { SimulatedModbusLine } from '../../../main/simulator/modbus/line';
import { seededRandom } from '../../../main/simulator/random';
import { simulatedPorts } from '../../../main/simulator/simulated-ports';
import { SimulatedWire } from '../../../main/simulator/wire';
import { replaceOutputs } from '../../../shared/bench/edits';
import { convertLimits } from '../../../shared/bench/scaling';
import { onlyLines } from '../../../shared/bench/wiring';
import { parseSequence } from '../../../shared/sequence/sequence';
import { at, benchFile } from '../bench-io/rig';
import { simulatedLine } from '../dcon/rig';
import { openStore } from '../runs/support';

// A real disk takes real time, in which the virtual clock runs on, and then no seed would repeat.
const disk = vi.hoisted(() => ({ files: new Map<string, string>(), delay: async () => {} }));
vi.mock('../../../main/files/json-file', () => ({
  readJsonFile: async (path: string) => JSON.parse(disk.files.get(path)),
  async writeJsonFile(path: string, value: unknown) {
    await disk.delay();
    disk.files.set(path, JSON.stringify(value));
  },
}));

const SEEDS = Number(process.env.SOAK_SEEDS ?? 8);
const ACTIONS = 120;
const VALVE = 3;
/** For a conversion and a poll, on a line where other modules are timing out. */
const NOTICE_MS = 1500;
/** For a blind alarm's grace, and a module that is tried again after 4 s. */
const SHUT_MS = 6000;
const KPA = { gain: 20, unit: 'kPa' };

const PUMP = { name: 'pump', line: 'plc', address: 1, channel: 0, safe: false };

const config = benchFile({
  lines: [
    { name: 'daq', endpoint: 'rs485', protocol: 'dcon', baud: 115200 },
    { name: 'plc', endpoint: 'plc', protocol: 'modbus-rtu', baud: 115200 },
  ],
  profiles: [{ name: 'PLC', protocol: 'modbus', outputs: [{ label: 'pump', table: 'coil', register: 0 }] }],
  modules: [
    { line: 'plc', address: 1, profile: 'PLC', pollHz: 2 },
    { line: 'daq', address: 1, pollHz: 5 },
    { line: 'daq', address: 2, pollHz: 2 },
    { line: 'daq', address: 3, pollHz: 2 },
  ],
  inputs: [
    at(1, 0, 'pressure', { scale: KPA, alarm: { high: 100, set: { output: 'valve', value: false } } }),
    at(1, 1, 'probe'),
  ],
  computed: [{ name: 'heat', formula: '10 * [probe]', alarm: { high: 50, stopAll: true } }],
  outputs: [at(2, VALVE, 'valve', { safe: false }), at(3, 0, 'heater', { safe: 0 }), PUMP],
});

const other = (name: string) => (name.endsWith('2') ? name.slice(0, -1) : `${name}2`);

/** None of these changes the signal at which an alarm trips. */
const EDITS = [
  (bench) => ((bench.inputs[0].name = other(bench.inputs[0].name)), bench),
  (bench) => ((bench.inputs[1].name = other(bench.inputs[1].name)), bench),
  (bench) => ((bench.computed[0].name = other(bench.computed[0].name)), bench),
  (bench) =>
    replaceOutputs(
      bench,
      bench.outputs.map((output) => ({ ...output, name: other(output.name) })),
    ),
  (bench) => {
    const { alarm, scale } = bench.inputs[0];
    const next = scale ? undefined : KPA;
    Object.assign(bench.inputs[0], { scale: next, alarm: convertLimits(alarm, scale, next) });
    return bench;
  },
  (bench) => ((bench.computed[0].alarm.hysteresis = bench.computed[0].alarm.hysteresis ? 0 : 1), bench),
  (bench) => ({
    ...bench,
    inputs: [...bench.inputs.slice(0, 2), ...(bench.inputs[2] ? [] : [at(2, 0, 'door')])],
  }),
  // This one opens the bench again.
  (bench) => ((bench.modules[1].conversionHz = bench.modules[1].conversionHz ? undefined : 10), bench),
];

/** One coil of a Modbus device, with the members of a simulated relay module. A power cut clears it. */
function modbusRelay(wire: SimulatedWire) {
  const device = new SimulatedModbusLine(wire, 'rtu').add({ unit: 1 }).store('coil', 0, [0]);
  const outputChanged = new Emitter<{ channel: number; value: boolean; atMs: number }>();
  const history = [{ value: false, atMs: -Infinity }];
  const become = (value: boolean, atMs: number) => {
    if (value === history.at(-1).value) return;
    history.push({ value, atMs });
    outputChanged.emit({ channel: 0, value, atMs });
  };
  device.written.on(({ value, atMs }) => become(value !== 0, atMs));
  return {
    outputChanged,
    output: (_channel: number, atMs = Infinity) => history.findLast((change) => change.atMs <= atMs).value,
    get powered() {
      return device.powered;
    },
    powerOn: () => (device.powered = true),
    powerOff() {
      device.store('coil', 0, [0]).powered = false;
      become(false, wire.clock.nowMs());
    },
  };
}

/** Judges by what the simulated modules do, and by nothing that the bench believes. */
async function soak(seed: number, tally: Record<string, number>): Promise<string[]> {
  const random = seededRandom(seed);
  const pick = <Item>(items: Item[]) => items[Math.floor(random() * items.length)];
  const { clock, wire, line, wait } = simulatedLine();
  const adc = line.analogInput('7017', { address: 1 });
  const relays = line.digital('7060', { address: 2 });
  const dac = line.analogOutput('7024', { address: 3 });
  adc.mask = 0b11;
  const plcWire = new SimulatedWire('plc', clock, 115200);
  const plc = modbusRelay(plcWire);
  const options = { clock, ports: simulatedPorts([wire, plcWire]) };
  const workbench = new Workbench('data', options);
  onTestFinished(async () => void (await workbench.current?.close()));
  const path = resolve('bench.json');
  disk.files.set(path, JSON.stringify(config));
  disk.delay = () => wait(20);
  await workbench.openFile(path);
  const store = openStore();

  const wrongs: string[] = [];
  const done: string[] = [];
  const wrong = (text: string) =>
    wrongs.push(
      `seed ${seed} at ${Math.round(clock.nowMs())} ms: ${text}, after ${done.slice(-8).join(', ')}`,
    );
  const volts = [1, 1];
  volts.forEach((_, channel) => adc.setSource(channel, () => volts[channel]));
  /** Since when each signal has been past its limit, or unreadable. */
  const dangerSinceMs = [Infinity, Infinity];
  const weigh = () =>
    volts.forEach((value, channel) => {
      const isDanger = value > 5 || !adc.powered;
      dangerSinceMs[channel] = isDanger ? Math.min(dangerSinceMs[channel], clock.nowMs()) : Infinity;
    });
  let faults = 0;
  let soundSinceMs = 0;
  const changes: number[] = [];
  const guarded = [
    { name: 'valve', module: relays, channel: VALVE, dangerMs: () => Math.min(...dangerSinceMs) },
    { name: 'heater', module: dac, channel: 0, dangerMs: () => dangerSinceMs[1] },
    { name: 'pump', module: plc, channel: 0, dangerMs: () => dangerSinceMs[1] },
  ];
  for (const { name, module, channel, dangerMs } of guarded) {
    module.outputChanged.on((change) => {
      if (change.channel !== channel) return;
      changes.push(change.atMs);
      if (!change.value) return;
      tally.switchedOn++;
      if (change.atMs - dangerMs() > NOTICE_MS) wrong(`the ${name} went on against its interlock`);
    });
  }

  const pending: Promise<unknown>[] = [];
  const leave = (work: Promise<unknown>) =>
    void pending.push(
      work.catch((error) => {
        if (/alarm/.test(error.message)) tally.refused++;
        if (!error.code || error.code === 'internal') wrong(error.stack);
      }),
    );
  const settle = async () => {
    while (pending.length > 0) await pending.pop();
  };
  const bench = () => workbench.require();
  const outputName = (index: number) => bench().config.outputs[index].name;
  const fault = async (start: () => void, end: () => void, mostMs: number) => {
    faults++;
    start();
    weigh();
    await wait(random() ** 3 * mostMs);
    end();
    weigh();
    faults--;
    soundSinceMs = clock.nowMs();
  };

  async function leakTest() {
    const steps = [
      { step: 'set', output: outputName(0), value: true },
      { step: 'set', output: outputName(1), value: 5 },
      { step: 'set', output: outputName(2), value: true },
      { step: 'wait', seconds: 1 },
      { step: 'check', channel: bench().config.inputs[1].name, high: 1000 },
      { step: 'wait', seconds: 0.01 },
    ];
    const sequence = parseSequence({ format: 'benchline-sequence', version: 1, steps });
    const running = await startSequence(bench(), store, sequence);
    let [fromMs, toMs] = [Infinity, Infinity];
    running.changed.on(({ number }) => number === '4' && (fromMs = Math.min(fromMs, clock.nowMs())));
    running.run.rowAdded.on(() => (toMs = Math.min(toMs, clock.nowMs())));
    let endedMs = Infinity;
    running.changed.on(({ phase }) => phase === 'ending' && (endedMs = Math.min(endedMs, clock.nowMs())));
    // Left to the deck, few faults would fall inside a run.
    if (random() < 0.4) leave(wait(random() * 1500).then(powerCut(pick([relays, dac, plc]), 300)));
    const { verdict } = await running.done;
    const wasOn = relays.output(VALVE, fromMs) && dac.output(0, fromMs) === 5 && plc.output(0, fromMs);
    const dropped =
      fromMs < Infinity &&
      (!wasOn || changes.some((atMs) => atMs > fromMs && atMs < Math.min(toMs, endedMs)));
    if (dropped) tally.dropped++;
    if (verdict === 'pass') tally.passed++;
    if (verdict === 'pass' && dropped) wrong('a run passed after a dropped output');
  }

  /** As `benchline set`, which has the port to itself. */
  async function command() {
    if (bench().activities.list().length > 0) return;
    await settle();
    const saved = bench().config;
    await bench().close();
    const own = await Bench.open(onlyLines(saved, ['daq']), options);
    leave(own.io.setOutput(saved.outputs[0].name, true));
    await settle();
    await own.close();
    await workbench.openFile(path);
    soundSinceMs = clock.nowMs();
  }

  const signal = (channel: number, value: number) => () => ((volts[channel] = value), weigh());
  const powerCut =
    (module, mostMs = 6000) =>
    () =>
      module.powered &&
      leave(
        fault(
          () => module.powerOff(),
          () => module.powerOn(),
          mostMs,
        ),
      );
  const actions: [name: string, weight: number, act: () => unknown][] = [
    ['valve on', 8, () => leave(bench().io.setOutput(outputName(0), true))],
    ['valve off', 2, () => leave(bench().io.setOutput(outputName(0), false))],
    ['heater on', 4, () => leave(bench().io.setOutput(outputName(1), 3))],
    ['typed valve on', 3, () => leave(sendTyped(bench(), 'daq', '#021301'))],
    ['pump on', 3, () => leave(bench().io.setOutput(outputName(2), true))],
    ['typed pump on', 2, () => leave(sendTyped(bench(), 'plc', '01 05 00 00 FF 00'))],
    ['Stop all', 1, () => leave(workbench.stopAll())],
    ['sequence', 10, () => leave(leakTest())],
    ['command', 1, command],
    ['edit', 6, () => leave(workbench.updateConfig(pick(EDITS)))],
    ['pressure high', 2, signal(0, 9)],
    ['pressure off the scale', 0.5, signal(0, 50)],
    ['pressure low', 4, signal(0, 1)],
    ['probe high', 1, signal(1, 9)],
    ['probe low', 4, signal(1, 1)],
    ['inputs cut', 1, powerCut(adc)],
    ['relays cut', 2, powerCut(relays)],
    ['analog output cut', 1, powerCut(dac)],
    ['Modbus device cut', 1, powerCut(plc)],
    [
      'replies lost',
      1,
      () =>
        leave(
          fault(
            () => (wire.replyFault = () => []),
            () => (wire.replyFault = undefined),
            2000,
          ),
        ),
    ],
    [
      'unplugged',
      0.5,
      () =>
        leave(
          fault(
            () => wire.unplug(),
            () => wire.plugIn(),
            3000,
          ),
        ),
    ],
  ];
  const deck = actions.flatMap((action) => Array<typeof action>(2 * action[1]).fill(action));

  for (let count = 0; count < ACTIONS; count++) {
    const [name, , act] = pick(deck);
    done.push(`${name} (${Math.round(clock.nowMs())})`);
    await act();
    await wait(random() ** 3 * 3000);
    for (const { name, module, channel, dangerMs } of guarded) {
      const isOverdue = faults === 0 && clock.nowMs() - Math.max(dangerMs(), soundSinceMs) > SHUT_MS;
      if (isOverdue && module.output(channel)) wrong(`the ${name} stayed on against its interlock`);
    }
  }
  await settle();
  await workbench.current.close();
  return wrongs;
}

test(
  'random clicks, edits, commands and faults switch nothing on against its interlock, and pass no run whose output dropped',
  { timeout: SEEDS * 30_000 },
  async () => {
    const tally = { switchedOn: 0, refused: 0, dropped: 0, passed: 0 };
    const wrongs = [];
    for (let seed = 1; seed <= SEEDS; seed++) wrongs.push(...(await soak(seed, tally)));
    expect(wrongs).toEqual([]);
    for (const [what, count] of Object.entries(tally)) expect(count, what).toBeGreaterThanOrEqual(SEEDS);
  },
);
