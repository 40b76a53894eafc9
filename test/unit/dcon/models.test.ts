import { describe, expect, it } from 'vitest';
import { findModel, MODELS } from '../../../shared/dcon/models';
import { formatChoices } from '../../../shared/dcon/settings';
import { busRig } from './rig';

const ofKind = (kind) => MODELS.filter((model) => model.kind === kind).map((model) => [model.label, model]);

describe('model names', () => {
  it.each([
    ['4017P', '4017+'],
    ['4017+', '4017+'],
    ['4017', '4017'],
    ['4011D', '4011'],
    ['4056SO', '4056S'],
    ['7017RC', '7017'],
    ['7017Z', '7017Z'],
    ['7018P', '7018'],
    ['7019R', '7019'],
    ['7060D', '7060'],
    ['9060M', '9060'],
    ['70170', undefined],
    ['OVEN', undefined],
    ['', undefined],
  ])('takes "%s" for %s', (reported, name) => expect(findModel(reported)?.name).toBe(name));
});

describe('every model in the table, against the simulator', () => {
  it.each(ofKind('analog-input'))('%s reads every range in every format that it has', async (_, model) => {
    for (const format of formatChoices(model).filter((choice) => choice !== 'ohms')) {
      const { line, bus } = busRig();
      for (const [index, range] of model.ranges.entries()) {
        const address = index + 1;
        const last = model.inputs - 1;
        const applied = range.low + 0.35 * (range.high - range.low);
        const simulated = line.analogInput(model.name, { address, range: range.code, format });
        simulated.setSource(last, () => (range.unit === 'mV' ? applied / 1000 : applied));
        const module = await bus.analogInput(address);
        const reading = (await module.readAll())[last];
        expect(module.unit(last)).toBe(range.unit);
        if (format !== 'engineering' && range.scaling === 'unknown') {
          expect(reading).toEqual({ value: null, reason: expect.stringContaining('engineering') });
        } else {
          expect(Math.abs(reading.value - applied), `${range.label} in ${format}`).toBeLessThan(
            (range.high - range.low) / 2000,
          );
        }
      }
    }
  });

  it.each(ofKind('digital'))('%s keeps each input and output apart', async (_, model) => {
    const { line, bus } = busRig();
    const simulated = line.digital(model.name, { address: 0x1a });
    const module = await bus.digitalIo(0x1a);
    const only = (count, channel) => Array.from({ length: count }, (_, other) => other === channel);
    for (let channel = 0; channel < Math.max(model.inputs, model.outputs); channel++) {
      if (channel < model.inputs) simulated.setInput(channel, true);
      if (channel < model.outputs) await module.set(channel, true);
      const expected = { inputs: only(model.inputs, channel), outputs: only(model.outputs, channel) };
      expect(await module.read()).toEqual(expected);
      expect(simulated.outputs).toEqual(expected.outputs);
      if (channel < model.inputs) simulated.setInput(channel, false);
      if (channel < model.outputs) await module.set(channel, false);
    }
  });

  it.each(ofKind('analog-output'))('%s drives every range in every format that it has', async (_, model) => {
    const { line, bus } = busRig();
    let address = 0;
    for (const format of formatChoices(model)) {
      for (const { code, low, high } of model.ranges) {
        const simulated = line.analogOutput(model.name, { address: ++address, range: code, format });
        const module = await bus.analogOutput(address);
        const last = model.outputs - 1;
        for (const value of [low, low + 0.3 * (high - low), high]) {
          await module.set(last, value);
          expect(simulated.output(last)).toBeCloseTo(value, 1);
          expect(await module.read(last)).toBeCloseTo(value, 1);
        }
        await expect(module.set(last, high + 1)).rejects.toMatchObject({ code: 'out-of-range' });
        await expect(module.set(last, NaN)).rejects.toMatchObject({ code: 'invalid-input' });
        expect(simulated.calibrations).toEqual([]);
      }
    }
  });
});
