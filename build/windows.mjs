// Windows' own build of Node, under Wine.
import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CACHE, makeOnce } from './cache.mjs';
import { otherNode, unpackFromNpm } from './other-node.mjs';
import { fail, node, ROOT, run, say } from './shell.mjs';

/** A /dev of its own, or Wine would make this machine's serial ports COM1 onwards. */
const WITHOUT_PORTS = '--bind / / --dev /dev --dev-bind /dev/pts /dev/pts --bind /dev/shm /dev/shm'.split(
  ' ',
);
const START_MS = 5 * 60_000;
const UNIT_TESTS_MS = 20 * 60_000;

const windowsPath = (path) => `Z:${path.replaceAll('/', '\\')}`;

/** The Windows builds of vitest's native parts, in a folder for NODE_PATH. The app's own come with every install. */
function windowsPackages() {
  const { packages } = createRequire(import.meta.url)('../package-lock.json');
  const wanted = Object.entries(packages)
    .filter(([, { os, cpu }]) => os?.join() === 'win32' && cpu?.join() === 'x64')
    .map(([path, { version }]) => [path.split('node_modules/').at(-1), version]);
  const key = createHash('sha256').update(wanted.join()).digest('hex').slice(0, 12);
  return makeOnce(join(CACHE, `windows-packages-${key}`), (dir) => {
    for (const [name, version] of wanted) unpackFromNpm(`${name}@${version}`, join(dir, name));
  });
}

/** vitest's native parts ask for random bytes by a name that Wine 8 lacks. This library forwards it to an older one. */
function addRandomBytes(prefix) {
  const library = join(prefix, 'drive_c', 'windows', 'system32', 'bcryptprimitives.dll');
  if (fs.existsSync(library)) return;
  const definition = join(prefix, 'forward.def');
  fs.writeFileSync(definition, 'EXPORTS\nProcessPrng = advapi32.SystemFunction036\n');
  run('ld', ['-m', 'i386pep', '--shared', '--entry=0', '-o', library, definition]);
}

/** Starts a fresh Windows that ends with this script, and gives its folder. */
function startWine() {
  const prefix = fs.mkdtempSync(join(tmpdir(), 'benchline-wine-'));
  Object.assign(process.env, {
    WINEPREFIX: prefix,
    WINEDEBUG: '-all',
    WINEDLLOVERRIDES: 'mscoree,mshtml,winemenubuilder.exe=',
    // Wine takes the encoding of file names from the locale.
    LC_ALL: 'C.UTF-8',
    DISPLAY: '',
  });
  process.once('exit', () => {
    spawnSync('wineserver', ['-k']);
    spawnSync('wineserver', ['-w'], { timeout: 30_000 });
    fs.rmSync(prefix, { recursive: true, force: true, maxRetries: 5 });
  });
  for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => process.exit(1));
  say('Starting Wine…');
  const logPath = join(prefix, 'start.log');
  const log = fs.openSync(logPath, 'w');
  // The server stays, since every start of it drops the links that make COM ports.
  for (const step of ['wineserver -p', 'wineboot -i', 'wine winecfg -v win10']) {
    const options = { stdio: ['ignore', log, log], timeout: START_MS };
    if (spawnSync('bwrap', [...WITHOUT_PORTS, ...step.split(' ')], options).status !== 0)
      fail(`${fs.readFileSync(logPath, 'utf8')}\nWine did not start: "${step}" failed.`);
  }
  addRandomBytes(prefix);
  return prefix;
}

/** Windows' Node cannot write to a pipe of Linux, so its output goes through a file. */
async function runShown([command, ...args], logPath, env) {
  const [log, reader] = [fs.openSync(logPath, 'w+'), fs.openSync(logPath, 'r')];
  const show = () => process.stdout.write(fs.readFileSync(reader));
  const showing = setInterval(show, 500);
  const child = spawn(command, args, { cwd: ROOT, env, stdio: ['ignore', log, log], timeout: UNIT_TESTS_MS });
  const [status] = await once(child, 'exit');
  clearInterval(showing);
  show();
  if (status !== 0) fail('The unit tests failed as Windows.');
}

/** With arguments, only the tests whose path matches: `test/windows` is the story, and any other a unit test. */
export async function testAsWindows(filters) {
  const command = ['bwrap', '--die-with-parent', ...WITHOUT_PORTS, 'wine', otherNode('windows')];
  const prefix = startWine();
  const vitest = ['node_modules/vitest/vitest.mjs', 'run'];
  const unitFilters = filters.filter((filter) => !filter.startsWith('test/windows'));
  if (filters.length === 0 || unitFilters.length < filters.length) {
    node(vitest, { env: { ...process.env, BENCHLINE_WINDOWS_NODE: JSON.stringify(command) } });
  }
  if (filters.length === 0 || unitFilters.length > 0) {
    const env = { ...process.env, NODE_PATH: windowsPath(windowsPackages()), NO_COLOR: '1' };
    await runShown([...command, ...vitest, ...unitFilters], join(prefix, 'unit-tests.log'), env);
  }
}
