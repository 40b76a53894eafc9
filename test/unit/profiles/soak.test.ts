import { expect, test } from 'vitest';
import { sleep } from '../../../main/clock';
import {
  afterNoise,
  corrupted,
  doubled,
  dropped,
  inFragments,
  late,
} from '../../../main/simulator/dcon/faults';
import { seededRandom } from '../../../main/simulator/random';
import { SimulatedTextInstrument } from '../../../main/simulator/text/instrument';
import type { SimulatedWire } from '../../../main/simulator/wire';
import { modbusWire, newWire, openModbus, openText } from './rig';

const SEEDS = Array.from({ length: Number(process.env.SOAK_SEEDS ?? 2) }, (_, index) => index + 1);
const ROUNDS = 150;

/** Spoils one reply in seven. Text has no checksum, so only damage that leaves a mark can be seen there. */
function misbehave(wire: SimulatedWire, seed: number, hasChecksum: boolean) {
  const random = seededRandom(seed);
  const below = (limit: number) => Math.floor(random() * limit);
  const noise = () =>
    Uint8Array.from({ length: 1 + below(6) }, () => (hasChecksum ? below(256) : 128 + below(128)));
  const faults = [
    () => dropped,
    () => doubled,
    () => late(below(3000)),
    () => inFragments(1 + below(4), below(17)),
    () => afterNoise(noise()),
    () => corrupted(below(64), hasChecksum ? below(8) : 7),
  ];
  wire.echo = seed % 2 === 0;
  wire.replyFault = (bytes) => (below(7) === 0 ? faults[below(faults.length)]()(bytes) : [{ bytes }]);
  return below;
}

/** Polls, reads and writes at once. Every value must be its channel's own, and every confirmed write true. */
async function soak(
  bench,
  below,
  truth: Record<string, number>,
  output: { name: string; ignore(on: boolean): void; now(): number },
) {
  const wrong = [];
  const counts = { good: 0, confirmed: 0 };
  const judge = (readings) => {
    for (const reading of readings)
      if (reading.value !== null && reading.value !== truth[reading.channel]) wrong.push(reading);
  };
  bench.io.readings.on(judge);
  const stopPolling = bench.io.startPolling();
  for (let round = 0; round < ROUNDS; round++) {
    const readings = await bench.io.read(Object.keys(truth), { fresh: true });
    judge(readings);
    counts.good += readings.filter(({ value }) => value !== null).length / readings.length;
    // While a port is being opened again, reads fail at once and would use up the rounds.
    if (readings.every(({ value }) => value === null)) await sleep(bench.clock, 1000);
    // Values that the inputs have too, so that a stray reply could confirm a write.
    const wanted = Object.values(truth)[below(3)];
    output.ignore(below(5) === 0);
    if (
      await bench.io.setOutput(output.name, wanted).then(
        () => false,
        () => true,
      )
    )
      continue;
    counts.confirmed++;
    if (output.now() !== wanted) wrong.push({ round, wanted, now: output.now() });
  }
  stopPolling();
  expect(wrong).toEqual([]);
  expect(counts.good).toBeGreaterThan(0.8 * ROUNDS);
  expect(counts.confirmed).toBeGreaterThan(0.6 * ROUNDS);
}

test.each(SEEDS.flatMap((seed) => [['rtu', seed] as const, ['tcp', seed] as const]))(
  'on a bad Modbus %s line no value goes to another register or device (seed %i)',
  async (framing, seed) => {
    const line = modbusWire(framing);
    const inputs = [0, 10, 20].map((register) => ({ label: `r${register}`, table: 'holding', register }));
    const truth = {};
    for (const unit of [1, 2]) {
      const device = line.add({ unit }).store('holding', 30, [0]);
      for (const { label, register } of inputs)
        device.store('holding', register, [(truth[`${unit} ${label}`] = 100 * unit + register)]);
    }
    const outputs = [{ label: 'out', table: 'holding', register: 30 }];
    const { bench } = await openModbus(line, { 1: { inputs, outputs }, 2: { inputs } });
    // TCP delivers whole or not at all, so the damage there is what a gateway does: lost, late and doubled replies.
    const below = misbehave(line.wire, seed, true);
    if (framing === 'tcp') {
      line.wire.echo = false;
      const faults = [dropped, doubled, late(1100), late(2900)];
      line.wire.replyFault = (bytes) => (below(7) === 0 ? faults[below(4)](bytes) : [{ bytes }]);
    }
    const [device] = line.devices;
    await soak(bench, below, truth, {
      name: '1 out',
      ignore: (on) => (device.ignoresWrites = on),
      now: () => device.peek('holding', 30),
    });
  },
);

test.each(SEEDS)('on a bad text line no value goes to another query (seed %i)', async (seed) => {
  const wire = newWire();
  const truth = { A: 111.5, B: -222.5, C: 333.5 };
  const level = { value: 0, isLocked: false };
  new SimulatedTextInstrument(wire, (command) => {
    if (command.endsWith('?')) return (truth[command[0]] ?? level.value).toFixed(2);
    if (!level.isLocked) level.value = Number(command.slice(2));
  });
  const inputs = Object.keys(truth).map((label) => ({ label, query: `${label}?` }));
  const { bench } = await openText(wire, {
    inputs,
    outputs: [{ label: 'out', command: 'L {value}', query: 'L?' }],
  });
  await soak(bench, misbehave(wire, seed, false), truth, {
    name: 'out',
    ignore: (on) => (level.isLocked = on),
    now: () => level.value,
  });
});
