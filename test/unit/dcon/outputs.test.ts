import { describe, expect, it } from 'vitest';
import { watchdogOf } from '../../../main/instruments/dcon/watchdog/for-module';
import { busRig } from './rig';

it('names an output of an ND-6056 by its byte and its bit', async () => {
  const { line, bus, sent } = busRig();
  line.digital('6056', { address: 0x30 });
  const module = await bus.relays(0x30);
  await module.set(11, true);
  await module.set(2, false);
  expect(sent.filter((command) => command.startsWith('#'))).toEqual(['#30H31', '#30L20']);
});

describe('an analog output with a slew rate', () => {
  /** Slew code 5: 1 V/s or 2 mA/s. */
  async function slewing(range = 0x32) {
    const rig = busRig();
    const simulated = rig.line.analogOutput('7024', { address: 1, range });
    simulated.stored.flags |= 5 << 2;
    return { ...rig, simulated, module: await rig.bus.analogOutput(1) };
  }

  it.each([
    [0x32, 2],
    [0x30, 4],
  ])('confirms a write at once, and reads as where it has got to (range %i)', async (range, after2S) => {
    const { module, wait } = await slewing(range);
    expect(await module.set(1, 8)).toBe(8);
    await wait(2000);
    expect(await module.read(1)).toBeCloseTo(after2S, 1);
    await wait(7000);
    expect(await module.read(1)).toBe(8);
  });

  it('is given the time to reach its safe value before that is stored', async () => {
    const { module, simulated, bus } = await slewing();
    await watchdogOf(bus.line, module).arm(5, [undefined, 3], {});
    expect([simulated.safeValues, simulated.watchdog.enabled]).toEqual([[0, 3, 0, 0], true]);
  });
});
