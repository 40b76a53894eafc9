import { expect, test } from 'vitest';
import { runCli } from '../../support/cli';
import { servedDemo } from '../../support/demo';
import { tempFile } from '../../support/temp';

test('set reads the alarms first, refuses what one forbids, and warns of a limit out of reach', async () => {
  const { world, config } = await servedDemo();
  const switched = [];
  world.relays.outputChanged.on((change) => switched.push(change));
  world.voltages.setSource(3, () => 9);
  const alarms = { 'gauge 1': { high: 5, set: { output: 'valve', value: false } }, 'gauge 2': { high: 250 } };
  const inputs = config.inputs.map((input) => ({ ...input, alarm: alarms[input.name] }));
  const bench = tempFile('bench.json', { ...config, inputs });
  // The module shows its last conversion, which must be one of 9 V.
  await new Promise((resolve) => world.clock.after(900, () => resolve(undefined)));
  const { status, stdout, stderr } = await runCli(['set', '--bench', bench, 'valve', 'on']);
  expect([status, stdout, switched]).toEqual([1, '', []]);
  expect(stderr).toContain(
    'The alarm on "gauge 1" holds "valve" off: "gauge 1" is 9 V, above its limit of 5 V.',
  );
  expect(stderr).toContain('The alarm on "gauge 2": The limit of 250 V is beyond what this input reads');
});
