import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdirSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { servePty } from '../../main/simulator/serve-pty';
import type { SimulatedWire } from '../../main/simulator/wire';
import { cliPath } from '../support/cli';
import { tempDir } from '../support/temp';
import { closeAfterTest } from '../support/wires';

const [COMMAND, ...NODE_ARGS] = JSON.parse(process.env.BENCHLINE_WINDOWS_NODE);

/** Makes the wire a COM port until the test ends. Closing it is a pulled adapter. */
export async function onComPort(wire: SimulatedWire, name: string) {
  return closeAfterTest(await servePty(wire, join(process.env.WINEPREFIX, 'dosdevices', name.toLowerCase())));
}

/** A Windows command prompt in an empty folder, which is also where the runs are kept. */
export function windowsPrompt() {
  const folder = join(tempDir(), 'Prüfstand 1');
  mkdirSync(folder);

  function startNode(...args: string[]) {
    // Windows' Node cannot write to a pipe of Linux.
    const [outPath, errorPath] = ['out', 'error'].map((name) => join(tempDir(), name));
    const files = [outPath, errorPath].map((path) => openSync(path, 'w+'));
    const child = spawn(COMMAND, [...NODE_ARGS, ...args], { cwd: folder, stdio: ['ignore', ...files] });
    for (const file of files) closeSync(file);
    const output = () => ({ stdout: readFileSync(outPath, 'utf8'), stderr: readFileSync(errorPath, 'utf8') });
    const done = once(child, 'exit').then(([status]) => ({ status, ...output() }));
    onTestFinished(async () => {
      child.kill('SIGKILL');
      await done;
    });
    return { output, done };
  }

  const start = (...args: string[]) => startNode(`Z:${cliPath()}`, ...args, '--data-dir', 'data');
  return { folder, startNode, start };
}
