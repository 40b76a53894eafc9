import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Bench } from '../../../main/bench/bench';
import { parseBench } from '../../../main/bench/bench-file';
import { discover } from '../../../main/bench/discovery/discover';
import { PortSearches } from '../../../main/bench/discovery/port-searches';
import { readProfileFile, writeProfileFile } from '../../../main/profiles/profile-file';
import { SimulatedBalance } from '../../../main/simulator/text/balance';
import { DemoWorld } from '../../../main/simulator/demo-bench';
import { withSpareLines } from '../../../main/simulator/demo-config';
import { SimulatedModbusLine } from '../../../main/simulator/modbus/line';
import { SimulatedWire } from '../../../main/simulator/wire';
import { adam4117, m7017, waveshareRelay } from '../../../main/simulator/modbus/models';
import { simulatedPorts } from '../../../main/simulator/simulated-ports';
import { createTwin } from '../../../main/simulator/twin';
import { VirtualClock } from '../../../main/simulator/virtual-clock';
import { addFound } from '../../../shared/bench/add-found';
import { BUILT_IN_PROFILES, findProfile } from '../../../shared/profiles/catalogue';
import {
  addDevice,
  adoptable,
  changeProfile,
  moveDevice,
  namesWithNewMeaning,
  originsByLabel,
} from '../../../shared/profiles/edits';
import { profileSchema } from '../../../shared/profiles/profile';
import { hasReference, referenceJson } from '../../support/reference';
import { tempDir } from '../../support/temp';
import { closeAfterTest } from '../../support/wires';
import { benchFor, modbusWire, newWire, openOn, openText, set } from './rig';

const EMPTY = parseBench({ format: 'benchline-bench', version: 1 });

describe('a search', () => {
  test('names ADAM and M-7000 modules with reads only, and lists other devices for the user to name', async () => {
    const line = modbusWire();
    adam4117(line.add({ unit: 1 }), []);
    m7017(line.add({ unit: 2, turnaroundMs: 30 }), []);
    m7017(line.add({ unit: 5 }), [], { old: true });
    waveshareRelay(line.add({ unit: 16 }));
    const asked = new Set<string>();
    line.requests.on(({ pdu }) => asked.add(pdu.toString('hex')));
    const ports = simulatedPorts([line.wire]);
    const found = await discover('port', {}, { ports, clock: line.wire.clock });
    expect(
      found.map(({ protocol, baud, address, model }) => `${protocol} ${baud} ${address} ${model}`),
    ).toEqual([
      'modbus-rtu 9600 1 ADAM-4117',
      'modbus-rtu 9600 2 M-7017',
      'modbus-rtu 9600 5 M-7017',
      'modbus-rtu 9600 16 Modbus device',
    ]);
    expect([...asked]).toEqual(['0300d20002', '0301e20002', '0400090001', '4600']);
    const bench = closeAfterTest(
      new Bench(parseBench(addFound(EMPTY, found, {})), { ports, clock: line.wire.clock }),
    );
    const events = [];
    bench.events.on((event) => events.push(event));
    await bench.connect();
    expect(events).toEqual([]);
    expect(bench.io.modules().map(({ state }) => state)).toEqual([
      'online',
      'online',
      'online',
      'unknown-model',
    ]);
  });

  test('tells a Z model, which has ten inputs, from its sibling of the same name', async () => {
    const line = modbusWire();
    m7017(line.add({ unit: 1 }), []).store('input', 8, [0, 0]);
    const ports = simulatedPorts([line.wire]);
    expect(
      await discover('port', { protocol: 'modbus-rtu' }, { ports, clock: line.wire.clock }),
    ).toMatchObject([{ address: 1, profile: 'M-7017Z', description: '10 inputs' }]);
  });

  test('finds a module with even parity, and one behind a gateway', async () => {
    const [rtu, tcp] = [modbusWire(), modbusWire('tcp')];
    for (const line of [rtu, tcp]) adam4117(line.add({ unit: 2 }), []);
    const open = async (_: string, { baud, parity }) => rtu.wire.connect(parity === 'even' ? baud : 300);
    expect(await discover('port', {}, { ports: { open }, clock: rtu.wire.clock })).toMatchObject([
      { address: 2, parity: 'even' },
    ]);
    const gateway = { ports: { open: async () => tcp.wire.connect() }, clock: tcp.wire.clock };
    expect(await discover('tcp://127.0.0.1:1', {}, gateway)).toMatchObject([
      { protocol: 'modbus-tcp', address: 2 },
    ]);
  });

  test('goes on when a Modbus TCP server hangs up on what is not its own', async () => {
    const clock = new VirtualClock();
    const serverThatTakes = (requestBytes: number) => ({
      clock,
      ports: {
        async open() {
          const wire = new SimulatedWire('server', clock, 115200);
          adam4117(new SimulatedModbusLine(wire, 'tcp').add({ unit: 1 }), []);
          wire.heard.on(({ bytes }) => bytes.length !== requestBytes && wire.unplug());
          return wire.connect();
        },
      },
    });
    expect(await discover('tcp://127.0.0.1:1', {}, serverThatTakes(12))).toMatchObject([
      { protocol: 'modbus-tcp', address: 1 },
    ]);
    await expect(discover('tcp://127.0.0.1:1', {}, serverThatTakes(0))).rejects.toMatchObject({
      code: 'line-closed',
    });
  });

  test('sends nothing to the port of a text instrument', async () => {
    const wire = newWire();
    new SimulatedBalance(wire, 'ohaus');
    const { bench } = await openText(wire, 'Ohaus balance');
    const heard = [];
    wire.heard.on(({ bytes }) => heard.push(bytes));
    const finder = new PortSearches();
    await finder.run(bench, ['port'], true);
    expect(finder.searches[0]).toMatchObject({
      status: 'failed',
      problem: expect.stringMatching(/Nothing was sent/),
    });
    await expect(discover('port', { protocol: 'text' }, bench)).rejects.toMatchObject({
      code: 'invalid-input',
    });
    expect(heard).toEqual([]);
  });
});

/** Every output takes a value in the twin, and these inputs give one. */
async function expectTwinWorks(config, inputs = config.inputs) {
  const twin = createTwin(new VirtualClock(), { config, modules: [], axes: [] });
  const { bench, read } = await openOn(twin.wires, parseBench(twin.config));
  expect(await read(...inputs.map(({ name }) => name))).toEqual(inputs.map(() => expect.any(Number)));
  for (const { name, kind } of bench.io.outputs())
    expect(await set(bench, name, kind === 'relay' || 2.5)).toEqual(
      kind === 'relay' || expect.closeTo(2.5, 2),
    );
  await bench.close();
}

test.each(BUILT_IN_PROFILES.map((profile) => [profile.name, profile] as const))(
  '%s is valid, says how we know it, and has a twin',
  async (name, profile) => {
    expect(profileSchema.parse(profile).source).toMatch(/^From /);
    const config =
      profile.protocol === 'text' ? benchFor('text', { 0: name }) : benchFor('modbus-rtu', { 1: name });
    // A meter measures one thing at a time.
    await expectTwinWorks(config, name.includes('meter') ? config.inputs.slice(0, 1) : config.inputs);
  },
);

test.skipIf(!hasReference)('the example bench opens, and has a twin', () =>
  expectTwinWorks(parseBench(referenceJson('examples/bench_profiles.json'))),
);

test("the demo's spare lines answer, and add no name", async () => {
  const world = new DemoWorld(new VirtualClock());
  const config = withSpareLines(world.config);
  expect([config.inputs, config.outputs]).toEqual([world.config.inputs, world.config.outputs]);
  const { bench } = await openOn(Object.values(world.wires), parseBench(config));
  expect(bench.io.modules().filter(({ state }) => state !== 'online')).toEqual([]);
});

describe('editing', () => {
  const input = (label: string, register: number) => ({ label, table: 'holding', register });
  const parts = { inputs: [input('a', 0), input('b', 1), input('c', 2)] };
  const config = benchFor('modbus-rtu', { 1: parts });
  const [profile] = config.profiles;
  const place = { line: 'line', address: 1 };
  const to = (inputs) => {
    const next = { ...profile, inputs };
    return { place, profile: next, origins: originsByLabel(profile, next), inPlace: true };
  };

  test('names stay with their registers when a channel before them goes, on every device with the profile', () => {
    const two = addDevice({ ...config, inputs: config.inputs.slice(2) }, config.lines[0], 2, profile);
    two.inputs.push({ name: 'other', line: 'line', address: 2, channel: 1 });
    const change = to(parts.inputs.slice(1));
    expect(namesWithNewMeaning(two, change)).toEqual([]);
    expect(parseBench(changeProfile(two, change)).inputs).toMatchObject([
      { name: 'c', channel: 1 },
      { name: 'other', channel: 0 },
    ]);
  });

  test('a named channel cannot go or become a switch, and a new meaning is reported', () => {
    const [a, b, c] = parts.inputs;
    expect(() => changeProfile(config, to([a, c]))).toThrow(/"b" is the channel "b"/);
    expect(() => changeProfile(config, to([a, b, { ...c, bit: 0 }]))).toThrow(/on\/off/);
    expect(
      namesWithNewMeaning(config, to([a, { ...b, gain: 0.1 }, { ...c, missing: { 1: 'none' } }])),
    ).toEqual(['b']);
  });

  test('addresses, ports and profile names are not shared by mistake', () => {
    const [line] = config.lines;
    const two = addDevice(config, line, 2, findProfile([], 'Delta DTB'));
    expect(two.profiles).toHaveLength(1);
    expect(() => moveDevice(two, place, 2)).toThrow(/already has a device at address 2/);
    expect(moveDevice(two, place, 3).inputs.map(({ address }) => address)).toEqual([3, 3, 3]);
    expect(() => addDevice(config, line, 0, findProfile([], 'Ohaus balance'))).toThrow(/belongs to the line/);
    expect(adoptable(config, { ...profile, name: 'Delta DTB' }).name).toBe('Delta DTB 2');
    expect(adoptable(config, structuredClone(profile)).name).toBe(profile.name);
  });

  test('a bench that names a wrong profile, channel or address says which', () => {
    const refusal = (change) => () => parseBench({ ...config, ...change });
    expect(refusal({ profiles: [] })).toThrow(/"Device 1", which is neither/);
    expect(refusal({ modules: [] })).toThrow(/names its "profile"/);
    expect(refusal({ inputs: [{ ...config.inputs[0], channel: 3 }] })).toThrow(/number 3, counted from 0/);
    expect(refusal({ modules: [{ ...place, profile: 'Ohaus balance' }] })).toThrow(/for a text instrument/);
  });

  test('a profile file comes back whole, and a wrong key in one is named', async () => {
    const path = join(tempDir(), 'profile.json');
    const balance = findProfile([], 'Sartorius balance (SBI)');
    await writeProfileFile(path, balance);
    expect(await readProfileFile(path)).toEqual(balance);
    writeFileSync(
      path,
      JSON.stringify({ format: 'benchline-profile', version: 1, profile: { ...balance, script: 'x' } }),
    );
    await expect(readProfileFile(path)).rejects.toThrow(/unknown key "script"/);
  });
});
