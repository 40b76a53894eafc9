import { createHash } from 'node:crypto';
import { existsSync, lstatSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { npm, ROOT, say } from './shell.mjs';

const MODULES = join(ROOT, 'node_modules');
const STAMP = join(MODULES, '.benchline-lock');

/** Installs when `node_modules` is missing or older than the lock file. A linked one belongs to someone else. */
export function installPackages() {
  if (lstatSync(MODULES, { throwIfNoEntry: false })?.isSymbolicLink()) return;
  const lock = createHash('sha256')
    .update(readFileSync(join(ROOT, 'package-lock.json')))
    .digest('hex');
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === lock) return;
  say('Installing packages…');
  // Every native module comes prebuilt, so no install script is needed.
  npm(['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error']);
  writeFileSync(STAMP, lock);
}
