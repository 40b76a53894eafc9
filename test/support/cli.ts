import { buildSync } from 'esbuild';
import { spawn } from 'node:child_process';
import { mkdirSync, renameSync } from 'node:fs';
import { resolve } from 'node:path';
import { onTestFinished } from 'vitest';
import { tempDir } from './temp';

let bundle: string | undefined;

/** The command line, bundled from the source as it is now: that starts far faster than compiling it on each run. */
export function cliPath() {
  if (bundle) return bundle;
  mkdirSync('.cache', { recursive: true });
  const outfile = resolve('.cache', `cli-${process.pid}.cjs`);
  buildSync({
    entryPoints: ['app/cli/main.ts'],
    outfile,
    bundle: true,
    platform: 'node',
    target: 'node18',
    packages: 'external',
  });
  // Test files run side by side, so the bundle appears whole or not at all.
  renameSync(outfile, (bundle = resolve('.cache', 'cli.cjs')));
  return bundle;
}

/** Starts `benchline`, with a data folder of its own unless `--data-dir` is given. */
export function startCli(args: string[]) {
  const child = spawn(process.execPath, [cliPath(), ...args], {
    env: { ...process.env, BENCHLINE_DATA_DIR: tempDir() },
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const done = new Promise<{ status: number | null; stdout: string; stderr: string }>((settle) =>
    child.on('close', (status) => settle({ status, ...output })),
  );
  onTestFinished(() => void child.kill('SIGKILL'));
  return { child, output, done };
}

export const runCli = (args: string[]) => startCli(args).done;
