import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { runCli, startCli } from '../../support/cli';
import { servedDemo } from '../../support/demo';
import { tempDir, tempFile } from '../../support/temp';

const VALVE = 3;
const eventually = (check) => vi.waitFor(check, { timeout: 40_000, interval: 10 });

test.each([
  [[], /^tcp:\/\/127\.0\.0\.1:\d+$/],
  [['--pty'], /^\/dev\//],
])('simulate %j serves a bench that discover finds', async (flags, endpoint) => {
  const benchFile = join(tempDir(), 'bench.json');
  const simulator = startCli(['simulate', ...flags, '--write-bench', benchFile]);
  await eventually(() => expect(simulator.output.stdout).toContain('zaber-binary'));
  const { lines } = JSON.parse(readFileSync(benchFile, 'utf8'));
  const [modules, ascii, binary] = await Promise.all([
    runCli([
      'discover',
      lines[0].endpoint,
      '--protocol',
      'dcon',
      '--baud',
      '115200',
      '--addresses',
      '2-3',
      '--json',
    ]),
    runCli(['discover', lines[1].endpoint, '--json']),
    runCli(['discover', lines[2].endpoint]),
  ]);
  expect(lines[0].endpoint).toMatch(endpoint);
  expect(JSON.parse(modules.stdout)).toMatchObject([
    { protocol: 'dcon', address: 2, model: 'I-7060' },
    { address: 3, model: 'ADAM-4018' },
  ]);
  expect(JSON.parse(ascii.stdout).map(({ protocol }) => protocol)).toEqual(Array(3).fill('zaber-ascii'));
  expect(binary.stdout).toMatch(/^1\tT-LSR150B.*\n2\tT-RS60C.*zaber-binary/);
  simulator.child.kill('SIGTERM');
  expect((await simulator.done).status).toBe(0);
});

test('set confirms an output and leaves it set', async () => {
  const { world, benchFile } = await servedDemo();
  expect(await runCli(['set', '--bench', benchFile, 'valve', 'on'])).toMatchObject({
    status: 0,
    stdout: 'on\n',
  });
  expect(await runCli(['set', '--bench', benchFile, 'setpoint', '2,5'])).toMatchObject({
    status: 0,
    stdout: '2.5 V\n',
  });
  expect([world.relays.output(VALVE), world.analogOutput.output(0)]).toEqual([true, 2.5]);
  world.relays.powerOff();
  expect(await runCli(['set', '--bench', benchFile, 'valve', 'off'])).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/address 2/),
  });
});

test('move refuses an unhomed axis and a place beyond its travel, then homes, moves and prints where it is', async () => {
  const { world, benchFile } = await servedDemo();
  const whereMm = () => world.ascii.x.physicalAt(world.clock.nowMs());
  const startMm = whereMm();
  const move = (...args) => runCli(['move', '--bench', benchFile, 'x', ...args]);
  expect(await move('12.5mm')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/not homed.*--home/),
  });
  expect(await move('500mm', '--home')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/travel is 0 mm to 130 mm/),
  });
  expect(whereMm()).toBe(startMm);
  expect(await move('12.5mm', '--home')).toMatchObject({ status: 0, stdout: '12.5000 mm\n' });
  expect(await move('-500um', '--relative')).toMatchObject({ status: 0, stdout: '12.0000 mm\n' });
  expect(whereMm()).toBeCloseTo(12, 3);
});

test.each(['SIGINT', 'SIGTERM'])(
  '%s during a move stops the stage and makes the outputs safe',
  async (signal) => {
    const { world, benchFile } = await servedDemo();
    await runCli(['set', '--bench', benchFile, 'valve', 'on']);
    const { stage } = world.binary.linear;
    const move = startCli(['move', '--bench', benchFile, 'slider', '150mm', '--home']);
    await eventually(() => expect(stage.physicalAt()).toBeGreaterThan(10));
    move.child.kill(signal);
    expect((await move.done).status).toBe(1);
    await eventually(() => expect(stage.isMoving).toBe(false));
    expect(stage.physicalAt()).toBeLessThan(140);
    expect(world.relays.output(VALVE)).toBe(false);
  },
);

describe('bad usage and input exit with 2, naming the cause', () => {
  test.each([
    [['set', 'valve', 'on'], /either --bench FILE or --demo/],
    [['set', '--demo', 'vlave', 'on'], /no output named "vlave".*"valve"/],
    [['set', '--demo', 'setpoint', '11'], /10 V/],
    [['move', '--demo', 'x', '12.5'], /with its unit/],
    [['move', '--demo', 'polariser', '1mm'], /moves in °/],
    [['move', '--demo', 'x', '1mm', '--relatve'], /too many arguments|unknown option/],
    [['discover', 'tcp://nowhere'], /is not an endpoint/],
  ])('%j', async (args, stderr) => {
    expect(await runCli(args)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(stderr),
    });
  });
});

test('a missing port exits with 1 and says what to do', async () => {
  const bench = JSON.parse(readFileSync('examples/bench.json', 'utf8'));
  const endpoint = join(tempDir(), 'ttyGone');
  const file = tempFile('bench.json', { ...bench, lines: [{ ...bench.lines[0], endpoint }], axes: [] });
  const { status, stderr } = await runCli(['set', '--bench', file, 'valve', 'on']);
  expect([status, stderr]).toEqual([
    1,
    `benchline: There is no port ${endpoint}. Plug the adapter in, or choose another port.\n`,
  ]);
});

test('an alarm that stops all keeps a move and a sequence from running, whichever line it is on', async () => {
  const { config } = await servedDemo({ pty: false });
  const inputs = config.inputs.map((input) =>
    input.name === 'door' ? { ...input, alarm: { high: 0.5, stopAll: true } } : input,
  );
  const bench = ['--bench', tempFile('bench.json', { ...config, inputs })];
  for (const command of [
    ['move', 'x', '20mm', '--home'],
    ['run', 'examples/threshold.json'],
  ]) {
    const { status, stderr } = await runCli([...command, ...bench]);
    expect([status, stderr]).toEqual([1, expect.stringContaining('Stopped by an alarm: "door" is 1')]);
  }
});
