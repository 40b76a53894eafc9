import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, constants, createReadStream, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { cliPath } from '../../support/cli';
import { servedDemo } from '../../support/demo';
import { tempDir, tempFile } from '../../support/temp';
import { openStore } from '../../unit/runs/support';

const [CTRL_S, CTRL_Q] = ['\x13', '\x11'];
const [PUMP, VALVE, GAUGE] = [1, 3, 3];
const ENDING = 'The run cannot pass. The alarm on "gauge 1" set "pump" on.';
const STEPS = [
  { step: 'set', output: 'valve', value: true },
  { step: 'repeat', times: 3, steps: [{ step: 'check', channel: 'temperature', low: 0 }] },
  { step: 'wait-until', channel: 'gauge 1', is: 'below', value: -5, timeoutS: 40 },
  { step: 'set', output: 'valve', value: false },
];

/** The open valve trips an alarm that starts the pump, and only the pump lets the steps go on. */
async function valveRun() {
  const { config, world } = await servedDemo();
  const switched: string[] = [];
  world.relays.outputChanged.on(({ channel, value }) => switched.push(`${channel} ${value}`));
  world.voltages.setSource(GAUGE, () => [0, 9][switched.length] ?? -9);
  const alarm = { high: 5, set: { output: 'pump', value: true } };
  const inputs = config.inputs.map((input) => (input.name === 'gauge 1' ? { ...input, alarm } : input));
  const benchFile = tempFile('bench.json', { ...config, inputs });
  const sequence = tempFile('s.json', {
    format: 'benchline-sequence',
    version: 1,
    narrowChannels: true,
    steps: STEPS,
  });
  const dataDir = tempDir();
  return {
    args: [cliPath(), 'run', '--bench', benchFile, '--data-dir', dataDir, sequence],
    async openedAndClosed() {
      const inOrder = [`${VALVE} true`, `${PUMP} true`, `${VALVE} false`];
      await vi.waitFor(() => expect(switched).toEqual(inOrder), { timeout: 40_000 });
      const store = openStore(dataDir);
      const ended = [{ status: 'completed', message: ENDING }];
      await vi.waitFor(() => expect(store.list()).toMatchObject(ended), { timeout: 40_000 });
    },
  };
}

function started(command, args, options = {}) {
  const child = spawn(command, args, options);
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, exited: once(child, 'exit') };
}

function expectWhole(output: string) {
  expect(output.match(/^\d{4}-.*°C/gm)).toHaveLength(3);
  expect(output.match(/^Check 2.1 passed/gm)).toHaveLength(3);
  expect(output).toContain(ENDING);
}

describe.skipIf(process.platform === 'win32')(
  'the steps, the alarms and the store go on, and nothing printed is lost,',
  () => {
    it('while standard output and standard error are a full pipe', async () => {
      const { args, openedAndClosed } = await valveRun();
      const path = join(tempDir(), 'pipe');
      execFileSync('mkfifo', [path]);
      const filler = openSync(path, constants.O_RDWR | constants.O_NONBLOCK);
      expect(() => {
        for (;;) writeSync(filler, '\n'.repeat(512));
      }).toThrow(/EAGAIN/);
      const [reading, writing] = [openSync(path, 'r'), openSync(path, 'w')];
      // A pipe blocks on Windows, and elsewhere once another program that shares it has made it so.
      const blocking = tempFile(
        'blocking.cjs',
        'for (const name of ["stdout", "stderr"]) process[name]._handle?.setBlocking(true);',
      );
      const { exited } = started(process.execPath, ['-r', blocking, ...args], {
        stdio: ['ignore', writing, writing],
      });
      [filler, writing].forEach((fd) => closeSync(fd));
      await openedAndClosed();
      expectWhole(await text(createReadStream('', { fd: reading })));
      expect(await exited).toEqual([1, null]);
    });

    it('after Ctrl-S in a terminal', async () => {
      const { args, openedAndClosed } = await valveRun();
      const script = tempFile(
        'run.sh',
        `read go; exec ${[process.execPath, ...args].map((arg) => `'${arg}'`).join(' ')}`,
      );
      const { child } = started('socat', ['-', `EXEC:sh ${script},pty,stderr,echo=0`]);
      const output = text(child.stdout);
      child.stdin.write(`${CTRL_S}\n`);
      await openedAndClosed();
      child.stdin.write(CTRL_Q);
      expectWhole(await output);
    });
  },
);
