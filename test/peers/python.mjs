import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fail, ROOT, run, say } from '../../build/shell.mjs';

const REQUIREMENTS = join(ROOT, 'test/peers/requirements.txt');
const ENVIRONMENT = join(ROOT, '.cache/peers-python');
const INSTALLED = join(ENVIRONMENT, 'installed.txt');

/** The path of a Python that has the vendor's clients and pyserial. It is made on first use. */
export function peerPython() {
  const python = join(ENVIRONMENT, process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python');
  const wanted = readFileSync(REQUIREMENTS, 'utf8');
  if (existsSync(python) && existsSync(INSTALLED) && readFileSync(INSTALLED, 'utf8') === wanted)
    return python;

  const system = ['python3', 'python'].find(
    (name) => spawnSync(name, ['-c', 'import ensurepip, venv']).status === 0,
  );
  if (!system) fail('This needs Python 3 with its venv module. On Debian and Ubuntu, install python3-venv.');
  say("Installing the vendor's Python clients into .cache/peers-python");
  run(system, ['-m', 'venv', '--clear', ENVIRONMENT]);
  run(python, ['-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', '-r', REQUIREMENTS]);
  writeFileSync(INSTALLED, wanted);
  return python;
}
