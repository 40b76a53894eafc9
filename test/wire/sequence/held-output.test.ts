import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, constants, createReadStream, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { cliPath } from '../../support/cli';
import { servedDemo } from '../../support/demo';
import { tempDir, tempFile } from '../../support/temp';

const [CTRL_S, CTRL_Q] = ['\x13', '\x11'];
const STEPS = [
  { step: 'set', output: 'valve', value: true },
  { step: 'repeat', times: 3, steps: [{ step: 'check', channel: 'temperature', low: 0 }] },
  { step: 'set', output: 'valve', value: false },
];

async function valveRun() {
  const { benchFile, world } = await servedDemo();
  const switched: boolean[] = [];
  world.relays.outputChanged.on(({ value }) => switched.push(value));
  const sequence = tempFile('s.json', { format: 'benchline-sequence', version: 1, steps: STEPS });
  return {
    args: [cliPath(), 'run', '--bench', benchFile, '--data-dir', tempDir(), sequence],
    openedAndClosed: () => vi.waitFor(() => expect(switched).toEqual([true, false]), { timeout: 40_000 }),
  };
}

function started(command, args, options = {}) {
  const child = spawn(command, args, options);
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, exited: once(child, 'exit') };
}

function expectWhole(output: string) {
  expect(output.match(/^\d{4}-.*°C/gm)).toHaveLength(3);
  expect(output).toContain('PASS: 3 of 3 checks passed.');
}

describe.skipIf(process.platform === 'win32')('the steps go on, and nothing printed is lost,', () => {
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
    expect(await exited).toEqual([0, null]);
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
});
