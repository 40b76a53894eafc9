import { describe, expect, it } from 'vitest';
import { inputSpan } from '../../../main/simulator/dcon/input-text';
import { createTwin } from '../../../main/simulator/twin';
import { DconBus } from '../../../main/instruments/dcon/bus';
import { benchSchema } from '../../../shared/bench/config';
import { MODELS } from '../../../shared/dcon/models';
import { closeAfterTest } from '../../support/wires';
import { busRig, simulatedLine } from './rig';

describe('a simulated module', () => {
  it.each([
    ['4017', '$015'],
    ['6024', '$018A'],
    ['6056', '#01130001'],
  ])('%s lacks %s, and either ignores or refuses it', async (model, command) => {
    for (const [unknownCommands, reply] of [['ignored'], ['refused', '?01']]) {
      const { line, bus } = busRig();
      line.add(model, { address: 1, unknownCommands });
      expect(await bus.send(command)).toBe(reply);
    }
  });

  it.each([
    ['4021', '%0001320900', '?00'],
    ['4021', '%0001320800', '!01'],
    ['7060', '%0001400B00', '?00'],
    ['4168', '%0001400B00', '!01'],
  ])('%s takes no baud rate above its own: %s gets %s', async (model, command, reply) => {
    const { line, bus, wait } = busRig(9600);
    const simulated = line.add(model, { address: 1 });
    simulated.initSwitch = true;
    simulated.powerCycle();
    await wait(500);
    expect(await bus.send(command)).toBe(reply);
  });

  it("has the same ends to every input range as the driver's table", () => {
    for (const { name, ranges } of MODELS.filter(({ kind }) => kind === 'analog-input')) {
      for (const { code, label, low, high } of ranges) {
        expect(inputSpan(name, code), `${name}, ${label}`).toMatchObject({ low, high });
      }
    }
  });
});

it('gives a twin the plain model of a variant that the bench names', async () => {
  const { clock } = simulatedLine();
  const place = { line: 'daq', address: 1 };
  const config = benchSchema.parse({
    format: 'benchline-bench',
    version: 1,
    lines: [{ name: 'daq', endpoint: 'COM3', protocol: 'dcon' }],
    modules: [{ ...place, model: '7018P' }],
    inputs: [{ ...place, name: 'oven', channel: 0 }],
  });
  const { wires } = createTwin(clock, { config, modules: [], axes: [] });
  const bus = closeAfterTest(new DconBus(wires[0].connect(), { clock }));
  expect(await bus.probe(1)).toMatchObject({ name: '7018' });
});
