import { describe, expect, it } from 'vitest';
import { at, standardBench, valuesOf } from '../bench-io/rig';

const VALVE = 3;
const valve = (value) => ({ output: 'valve', value });

describe('two alarms that disagree about an output', () => {
  async function disagreeing(second) {
    const inputs = [
      at(1, 0, 'light', { alarm: { low: 1, set: valve(true) } }),
      at(1, 2, 'limit', { alarm: { high: 5, ...second } }),
    ];
    return standardBench({ inputs });
  }

  describe.each([[{ set: valve(false) }], [{ stopAll: true }]])('with %j', (second) => {
    it('leave it off, though the one that wants it on came first', async () => {
      const { adc, relays, io, wait } = await disagreeing(second);
      adc.setSource(0, () => 0.5);
      await wait(2000);
      expect(relays.output(VALVE)).toBe(true);
      adc.setSource(2, () => 9);
      await wait(2000);
      expect(relays.output(VALVE)).toBe(false);
      await expect(io.setOutput('valve', true)).rejects.toThrow(/alarm on "limit" holds "valve" off/);
    });

    it('leave it off when both go blind', async () => {
      const { adc, relays, wait } = await disagreeing(second);
      await wait(1000);
      adc.powerOff();
      await wait(6000);
      expect(relays.output(VALVE)).toBe(false);
    });
  });
});

it('an alarm that stops all sets a safe state again that a restart has undone', async () => {
  const inputs = [at(1, 0, 'light', { alarm: { high: 1, stopAll: true } })];
  const { relays, wait } = await standardBench({ inputs });
  await wait(2000);
  relays.powerOnValues[VALVE] = true;
  relays.powerCycle();
  await wait(6000);
  expect(relays.output(VALVE)).toBe(false);
});

it('an alarm that holds an analog output at 0 lets no small value through', async () => {
  const inputs = [at(1, 0, 'light', { alarm: { high: 1, set: { output: 'heater', value: 0 } } })];
  const { io, wait } = await standardBench({ inputs });
  await expect(io.setOutput('heater', 0.009)).rejects.toThrow(/holds "heater"/);
  await wait(2000);
  await expect(io.setOutput('heater', 0.009)).rejects.toThrow(/holds "heater"/);
});

describe('a function of time', () => {
  it.each([
    ['rate([light])', 0.2],
    ['rate([light], 1)', 0.2],
    ['rate([light] - [pressure] / 20)', 0.1],
    ['rate([drop])', 0.1],
  ])('%s is steady, though its module renews a channel only at every eighth poll', async (formula, right) => {
    const computed = [
      { name: 'drop', formula: '[light] - [pressure] / 20' },
      { name: 'slope', formula },
    ];
    const { readings, wait } = await standardBench({ computed }, ({ adc }) => {
      adc.setSource(0, (atMs) => atMs / 5000);
      adc.setSource(2, (atMs) => atMs / 10_000);
    });
    await wait(4000);
    readings.length = 0;
    await wait(10_000);
    const slopes = valuesOf(readings.filter(({ channel }) => channel === 'slope'));
    expect(slopes.length).toBeGreaterThan(90);
    expect(Math.min(...slopes)).toBeGreaterThan(0.85 * right);
    expect(Math.max(...slopes)).toBeLessThan(1.15 * right);
  });

  it('with a rate trips no interlock as the bench opens, and is missing as soon as an input is', async () => {
    const alarm = { high: 1, set: valve(false) };
    const computed = [{ name: 'slope', formula: 'rate([light] - [door])', alarm }];
    const { io, adc, events, wait } = await standardBench({ computed }, ({ adc }) =>
      adc.setSource(0, (atMs) => atMs / 5000),
    );
    await io.setOutput('valve', true);
    await wait(5000);
    expect(events.filter(({ kind }) => kind === 'alarm')).toEqual([]);
    expect(io.latest('slope').value).toBeTypeOf('number');
    adc.setSource(0, () => 50);
    while (io.latest('light').value !== null) await wait(10);
    expect(io.latest('slope').reason).toMatch(/^"light" is missing/);
  });

  it('does not pass over readings that were off the top of the scale', async () => {
    const computed = [
      { name: 'flow', formula: '2 * [light]' },
      { name: 'mean', formula: 'moving_average([light], 10)' },
      { name: 'dose', formula: 'total([flow])' },
    ];
    const { io, adc, wait } = await standardBench({ computed });
    const read = async () => valuesOf(await io.read(['mean', 'dose'], { fresh: true }));
    await wait(2000);
    adc.setSource(0, () => 50);
    await wait(4000);
    adc.setSource(0, () => 1.5);
    await wait(1000);
    const unknown = expect.stringMatching(/off its scale/);
    expect(valuesOf(await io.read(['mean', 'dose']))).toEqual([unknown, unknown]);
    expect(await read()).toEqual([1.5, unknown]);
    io.resetComputed('dose');
    expect((await io.read(['dose'], { fresh: true }))[0].value).toBeLessThan(4);
  });
});
