import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

export function say(text) {
  console.error(text);
}

export function fail(text) {
  say(text);
  process.exit(1);
}

/** Runs a program in the project's folder, and ends this script if it fails. */
export function run(command, args, options) {
  const result = spawnSync(command, args, { cwd: ROOT, stdio: 'inherit', ...options });
  if (result.error) fail(`Cannot run ${command}: ${result.error.message}`);
  if (result.status !== 0) process.exit(result.status ?? 1);
  return result.stdout?.toString();
}

export function node(args, options) {
  return run(process.execPath, args, options);
}

/** On Windows `npm` is a batch file, which only a shell can start. */
export function npm(args, options) {
  return run('npm', args, { shell: process.platform === 'win32', ...options });
}
