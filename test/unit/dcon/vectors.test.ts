import { describe, expect, it } from 'vitest';
import { ModuleConfigurer } from '../../../main/instruments/dcon/configure';
import { parseFields, toValue } from '../../../main/instruments/dcon/fields';
import { withChecksum, withoutChecksum } from '../../../main/instruments/dcon/frame';
import { watchdogOf } from '../../../main/instruments/dcon/watchdog/for-module';
import { inputSpan, inputText } from '../../../main/simulator/dcon/input-text';
import { findModel, findRange } from '../../../shared/dcon/models';
import { baudOf } from '../../../shared/dcon/settings';
import { hasReference, referenceJson } from '../../support/reference';
import { busRig } from './rig';

const { exchanges = [], encodings = [] } = referenceJson('reference/dcon-vectors.json') ?? {};
const vector = (id) => exchanges.find((exchange) => exchange.id === id);
const addressOf = ({ command }) => parseInt(command.slice(1, 3), 16) || 1;
const bitsOn = (bits) => bits.flatMap((on, bit) => (on ? [bit] : []));

/** A simulated module, except that the vector's command gets the vector's reply. */
function playing(exchange, model, options = {}) {
  const rig = busRig(9600);
  const simulated = rig.line.add(model, {
    address: addressOf(exchange),
    checksum: exchange.checksum,
    ...options,
  });
  const hear = simulated.hear.bind(simulated);
  simulated.hear = (frame, ...rest) => {
    const own = hear(frame, ...rest);
    return frame === exchange.command ? (exchange.reply ?? undefined) : own;
  };
  const open = { 'analog-input': 'analogInput', digital: 'digitalIo', 'analog-output': 'analogOutput' }[
    simulated.kind
  ];
  return { ...rig, open: () => rig.bus[open](simulated.address) };
}

const name = async ({ bus }, v) =>
  expect((await bus.probe(addressOf(v))).name).toBe(v.decoded?.name ?? '7018');
const configuration = async ({ bus }, v) => {
  const held = (await bus.probe(addressOf(v))).configuration;
  const { address, type, baud, flags } = v.decoded;
  expect(held).toMatchObject({ address, typeCode: parseInt(type, 16), flags: parseInt(flags, 16) });
  expect(baudOf('adam', held)).toBe(baud);
};
const values =
  (perUnit = 1) =>
  async ({ open }, v) => {
    const read = await (await open()).readAll();
    const expected = (v.decoded.values ?? v.decoded.counts).map(
      (value) => value && expect.closeTo(value * perUnit, 5),
    );
    expect(read.map(({ value }) => value)).toEqual(expected);
  };
const oneValue = async ({ open }, v) =>
  expect(await (await open()).read(Number(v.command[3]), { fresh: true })).toBe(v.decoded.values[0]);
const mask = async ({ open }, v) =>
  expect(bitsOn((await open()).settings.enabled)).toEqual(v.decoded.enabled);
const range = async ({ open }, v) =>
  expect((await open()).settings.rangeCodes[v.decoded.channel]).toBe(parseInt(v.decoded.type, 16));
const digital = async ({ open }, v) => {
  const { inputs, outputs } = await (await open()).read();
  expect([bitsOn(outputs), bitsOn(inputs)]).toEqual([v.decoded.outputsOn ?? [], v.decoded.inputsHigh ?? []]);
};
const counter = async ({ open }, v) =>
  expect(await (await open()).readCounter(Number(v.command[3]))).toBe(v.decoded.count);
const set =
  (channel, value) =>
  async ({ open }) =>
    (await open()).set(channel, value);
const output =
  (channel) =>
  async ({ open }, v) =>
    expect(await (await open()).read(channel)).toBe(v.decoded.values[0]);
const configure =
  (change) =>
  async ({ open, bus }) => {
    const module = await open();
    await new ModuleConfigurer(bus, module).apply({ ...module.settings, ...change });
  };
const watchdog =
  (use) =>
  async ({ open, bus }, v) =>
    use(watchdogOf(bus.line, await open()), v);
const arm = (timeoutS, on = []) =>
  watchdog((dog) =>
    dog.arm(
      timeoutS,
      Array.from({ length: 16 }, (_, bit) => on.includes(bit)),
      {},
    ),
  );
const tripped = watchdog(async (dog, v) => expect((await dog.status({})).tripped).toBe(v.decoded.tripped));
const feed = watchdog((dog) => dog.feed({}));

/** The model to play it on, and how to make the driver send the command and use the reply. */
// prettier-ignore
const DRIVER = {
  v002: ['4012', values(), { range: 0x09 }], v005: ['7044', feed], v008: ['7018', name],
  v010: ['4017+', name], v011: ['4117', name], v012: ['4017', name], v013: ['4011', name], v014: ['4019+', name],
  v015: ['4024', name], v016: ['6021', name], v019: ['7018', name], v020: ['9060', name],
  v017: ['6021', async ({ bus }, v) => expect((await bus.probe(0x30)).firmware).toBe(v.decoded.firmware)],
  v021: ['4011', configuration], v022: ['6050', configuration], v023: ['7022', configuration],
  v024: ['4011', configure({ address: 0x24 }), { range: 0x05 }],
  v025: ['4011', configure({ address: 7, rangeCodes: [0x0f] })],
  v030: ['4017', values()], v031: ['7017', values()], v032: ['7017', values()], v034: ['7012', values()],
  v033: ['7017', values(10 / 100), { format: 'percent' }],
  v035: ['7018', oneValue], v036: ['7017', oneValue, { range: 0x0c }], v037: ['6017', oneValue, { range: 0x09 }],
  v038: ['7017', values()], v039: ['4019+', values(), { mask: 0x02 }],
  v040: ['7012', values(10 / 32768), { format: 'hex' }], v041: ['4012', values(10 / 32768), { format: 'hex' }],
  v043: ['4011', async ({ open }) => expect(await (await open()).readAll()).toEqual([{ value: null, reason: 'over range', beyond: 'above' }]), { range: 0x0e }],
  v045: ['7017', async ({ open }) => (await open()).setEnabled([0, 1, 0, 1, 1, 0, 1, 0].map(Boolean))],
  v046: ['7017', mask], v047: ['7017', mask],
  v048: ['4015', configure({ rangeCodes: [0x20, 0x20, 0x20, 0x20, 0x20, 0x21] })],
  v049: ['4015', configure({ rangeCodes: [0x20, 0x21, 0x21, 0x21, 0x21, 0x21] }), { range: 0x21 }],
  v050: ['4015', (rig) => expect(configure({ rangeCodes: [0x20, 0x30, 0x20, 0x20, 0x20, 0x20] })(rig)).rejects.toMatchObject({ code: 'command-rejected' })],
  v051: ['4015', range, { range: 0x22 }], v052: ['7019', range],
  v053: ['7011', async ({ open }) => expect(await (await open()).read(0)).toBe(0), { range: 0x0f }],
  v062: ['4050', digital], v063: ['4053', digital], v064: ['4056S', digital], v067: ['6050', digital], v069: ['7060', digital],
  v075: ['4069', set(1, true)], v076: ['7050', counter], v079: ['7050', counter],
  v077: ['7050', async ({ open }) => expect((await open()).readCounter(5)).rejects.toMatchObject({ code: 'command-rejected' })],
  v078: ['7050', async ({ open }) => (await open()).clearCounter(0)],
  v080: ['4021', set(0, 15), { range: 0x30 }], v081: ['4021', set(0, 8.8), { range: 0x31, format: 'percent' }],
  v082: ['4021', set(0, 10), { range: 0x30, format: 'hex' }], v083: ['4021', output(0), { range: 0x30 }],
  v084: ['4024', set(2, 7.456)], v085: ['4024', configure({ rangeCodes: [0x30, 0x30, 0x32, 0x30] }), { range: 0x30 }],
  v086: ['7021', set(0, 0), { range: 0x30 }], v088: ['7022', set(1, 5)], v089: ['7024', set(1, 5)], v090: ['7024', set(2, 5)],
  v091: ['7024', output(2)],
  v092: ['7022', watchdog(async (dog) => expect(await dog.mustSwitchToArm([undefined, 5], {})).toBe(false))],
  v095: ['7044', arm(10)], v096: ['7044', arm(10)], v098: ['7044', arm(25.5)],
  v097: ['7044', (rig) => expect(arm(25.5)(rig)).rejects.toMatchObject({ code: 'write-unconfirmed' })],
  v099: ['7044', feed], v100: ['7044', tripped], v101: ['7044', tripped], v102: ['7044', watchdog((dog) => dog.clearTrip({}))],
  v104: ['7044', arm(10, [0, 2, 4, 6])],
  v029: ['7017', async ({ line, open, bus }, v) => {
    expect(await bus.send(v.command)).toBe(v.reply);
    line.modules[0].turnaroundMs += v.decoded.delayMs;
    line.modules[0].setSource(0, () => 2.5);
    expect(await (await open()).read(0, { fresh: true })).toBe(2.5);
  }],
  v107: ['6050', arm(1.8, [2, 3, 4])], v108: ['6056', arm(1.8, [2, 3, 4, 10, 11, 12])], v109: ['6050', arm(1.8, [2, 3, 4])],
};

/** Commands that the driver has no use for, and that a user's own program may send to the simulator. */
// prettier-ignore
const SIMULATOR = {
  v006: ['7044'], v009: ['7018'], v018: ['7018'], v026: ['4050', '$395'], v044: ['7018'], v059: ['7017'], v060: ['7017'],
  v061: ['7017', '~01E1'], v070: ['9060', '@01F'], v071: ['7044'], v072: ['7044'], v073: ['7043'], v074: ['4069'],
  v087: ['7021'], v093: ['6021', '#0802.000'], v103: ['7044'], v105: ['7044', '@01AA', '~015P'],
  v007: ['7044', withChecksum('~013101'), 'wait'],
  v027: ['9060', (module) => (module.initSwitch = true)], v028: ['7060'], v055: ['4012'],
  v054: ['6018', '%01010F0600', (module) => module.setSource(0, () => NaN), 'wait', 'wait'],
  v094: ['6024', (module) => (module.digitalInputs = 0x32)],
};

/** By reason: commands that neither the driver nor the simulator has. */
// prettier-ignore
const NOT_APPLICABLE = {
  'They fetch a latched sample. The analog inputs with several channels have no latch, so every module is read live.':
    ['v056', 'v057', 'v058', 'v065', 'v066', 'v068'],
  "It gives safe values to the I-7011's two digital outputs, which the analog input class never drives.": ['v106'],
};
/** Checked for their checksums or their counts alone: a misprinted reply, alarm limits, and the I-7017's `$AAA`. */
const ARITHMETIC_ONLY = ['v001', 'v003', 'v004', 'v042'];

describe.skipIf(!hasReference)("the makers' example exchanges", () => {
  it('are all accounted for', () => {
    const ids = [
      ...Object.keys(DRIVER),
      ...Object.keys(SIMULATOR),
      ...Object.values(NOT_APPLICABLE).flat(),
      ...ARITHMETIC_ONLY,
    ];
    expect(ids.sort()).toEqual(exchanges.map(({ id }) => id));
  });

  it.each(Object.entries(DRIVER))(
    '%s is sent and understood by the driver',
    async (id, [model, drive, options]) => {
      const rig = playing(vector(id), model, options);
      await drive(rig, vector(id));
      expect(rig.sent).toContain(vector(id).command);
    },
  );

  it.each(Object.entries(SIMULATOR))('%s is answered by the simulator', async (id, [model, ...before]) => {
    const { command, reply, checksum } = vector(id);
    const { line, wait, clock } = busRig(9600);
    const module = line.add(model, { address: addressOf({ command }), checksum });
    for (const step of before) {
      if (typeof step === 'function') step(module);
      else await (step === 'wait' ? wait(500) : module.hear(step, 9600, clock.nowMs()));
    }
    expect(module.hear(command, 9600, clock.nowMs())).toBe(reply ?? undefined);
  });

  it.each([
    ['v027', '9060'],
    ['v028', '7060'],
    ['v055', '4012'],
  ])('%s passes through the terminal', async (id, model) => {
    const { command, reply } = vector(id);
    const { bus, sent } = playing(vector(id), model);
    expect([await bus.send(command), sent]).toEqual([reply ?? undefined, [command]]);
  });

  it('do not have the digital inputs of an ND-6024 taken for an output', async () => {
    const { open, sent } = playing(vector('v094'), '6024');
    const module = await open();
    expect([await module.set(0, -5), await module.read(0)]).toEqual([-5, -5]);
    expect(sent.slice(3)).toEqual(['#30A-05.000', '$306A', '$306A']);
  });

  it('have the checksums that the driver works out', () => {
    const frames = exchanges
      .filter(({ checksum }) => checksum)
      .flatMap(({ command, reply }) => [command, reply ?? command]);
    expect(frames.map(withoutChecksum)).toEqual(frames.map((frame) => frame.slice(0, -2)));
  });

  it('split into the same raw counts', () => {
    const { reply, decoded } = vector('v042');
    expect(parseFields(reply.slice(1), 'hex').map(({ number }) => number)).toEqual(
      decoded.counts.map((count) => count & 0xffff),
    );
  });

  it('that calibrate are never sent', async () => {
    const { bus, sent } = busRig();
    for (const id of ['v059', 'v060', 'v061'])
      await expect(bus.send(vector(id).command)).rejects.toThrow(/calibration/);
    expect(sent).toEqual([]);
  });

  it.each(encodings)(
    '$vendor type $type encodes $value as $text',
    ({ vendor, type, fullScale, value, format, text }) => {
      const code = parseInt(type, 16);
      const [thermocouples, volts] = {
        ADAM: ['4011', '4012'],
        ICP: ['7011', '7012'],
        NuDAM: ['6011', '6012'],
      }[vendor];
      const model = findModel(code >= 0x20 ? '7013' : code >= 0x0e ? thermocouples : volts);
      const decoded = toValue(parseFields(text, format)[0], format, findRange(model, code), model.family);
      expect(Math.abs(decoded.value - value)).toBeLessThan(fullScale / 10_000);
      const formatBits = ['engineering', 'percent', 'hex'].indexOf(format);
      expect(inputText(model.name, inputSpan(model.name, code), formatBits, value)).toBe(text);
    },
  );
});
