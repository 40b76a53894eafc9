import { expect, test } from 'vitest';
import { AsciiLine, BinaryLine, DconBus, openBench, openTransport } from '../../../app/library';
import { DEMO_PROTOCOL } from '../../../main/scan/demo-protocol';
import { servedDemo } from '../../support/demo';
import { tempDir } from '../../support/temp';

const NOT_SWITCHES = ['off', 'false', '0', '', null, undefined, 2, NaN];
const NOT_NUMBERS = ['5', '', null, undefined, true, NaN, Infinity];

/** One line of the demo bench, and a check that a call refuses each value without writing. */
async function lineOf(protocol) {
  const { world, config } = await servedDemo({ pty: false });
  const transport = await openTransport(config.lines.find((line) => line.protocol === protocol).endpoint);
  const write = transport.write.bind(transport);
  let writes = 0;
  transport.write = (bytes) => (writes++, write(bytes));
  async function refuses(values, call) {
    const before = writes;
    for (const value of values) await expect(call(value)).rejects.toMatchObject({ code: 'invalid-input' });
    expect(writes).toBe(before);
  }
  return { world, transport, refuses };
}

test('a module takes no text or null for a state or a value', async () => {
  const { world, transport, refuses } = await lineOf('dcon');
  await using bus = new DconBus(transport);
  const [inputs, relays, source] = [await bus.analogInput(1), await bus.relays(2), await bus.analogOutput(5)];
  await refuses(NOT_SWITCHES, (state) => relays.set(3, state));
  await refuses(NOT_SWITCHES, (state) => inputs.setEnabled([true, ...Array(7).fill(state)]));
  await refuses(NOT_NUMBERS, (value) => source.set(0, value));
  await expect(relays.set(3, 'off')).rejects.toThrow(/output 3 of the I-7060.*true or false, not "off"/);
  expect(world.relays.output(3)).toBe(false);

  await relays.set(3, 1);
  expect(world.relays.output(3)).toBe(true);
  await relays.set(3, 0);
  expect(world.relays.output(3)).toBe(false);
});

test('an ASCII stage takes no text or null for a state or a value', async () => {
  const { transport, refuses } = await lineOf('zaber-ascii');
  await using line = new AsciiLine(transport);
  const { io, axes } = await line.device(1);
  await refuses(NOT_SWITCHES, (state) => io.setDigitalOutput(1, state));
  await refuses(NOT_SWITCHES, (state) => axes[0].setParked(state));
  await refuses(NOT_NUMBERS, (value) => io.setAnalogOutputVolts(1, value));
  await refuses(NOT_NUMBERS, (value) => axes[0].setSetting('maxspeed', value));
  await refuses(NOT_NUMBERS, (value) => axes[0].moveAbsolute(value));
});

test('a Binary stage takes no text or null for a state or a value', async () => {
  const { transport, refuses } = await lineOf('zaber-binary');
  await using line = new BinaryLine(transport);
  const axis = (await line.device(1)).axis();
  await refuses(NOT_SWITCHES, (state) => axis.setParked(state));
  await refuses(NOT_NUMBERS, (value) => axis.moveRelative(value));
});

test('a scan does not home for the text "false"', async () => {
  const { benchFile } = await servedDemo({ pty: false });
  await using bench = await openBench(benchFile);
  await expect(bench.scan(DEMO_PROTOCOL, { home: 'false', dataDir: tempDir() })).rejects.toThrow(
    'The option "home" must be true or false, not "false".',
  );
  await expect(bench.move({ x: 20 })).rejects.toMatchObject({ code: 'not-homed' });
});
