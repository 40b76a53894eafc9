import { spawnSync } from 'node:child_process';
import { fail, run, say } from './shell.mjs';

/** Debian's package for each library that Electron loads. Newer releases add `t64` to some of the names. */
const LIBRARIES = {
  'libgtk-3.so.0': 'libgtk-3-0',
  'libnss3.so': 'libnss3',
  'libasound.so.2': 'libasound2',
  'libgbm.so.1': 'libgbm1',
  'libXss.so.1': 'libxss1',
  'libXtst.so.6': 'libxtst6',
};
export const LIBRARY_PACKAGES = Object.values(LIBRARIES);
export const TEST_TOOLS = { 'xvfb-run': 'xvfb', xauth: 'xauth', socat: 'socat', pdftotext: 'poppler-utils' };
export const WINE_TOOLS = { wine: ['wine', 'wine64'], bwrap: 'bubblewrap', ld: 'binutils', socat: 'socat' };

const isLinux = process.platform === 'linux';
export const isRoot = process.getuid?.() === 0;
export const hasDisplay = !isLinux || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

const output = (command, ...args) => spawnSync(command, args, { encoding: 'utf8' }).stdout ?? '';
export const hasTool = (name) => output('sh', '-c', `command -v ${name}`) !== '';

function missingPackages(tools) {
  const libraries = output('sh', '-c', 'PATH="$PATH:/sbin:/usr/sbin" ldconfig -p');
  return [
    ...Object.keys(LIBRARIES).flatMap((name) =>
      libraries && !libraries.includes(name) ? LIBRARIES[name] : [],
    ),
    ...Object.keys(tools).flatMap((name) => (hasTool(name) ? [] : tools[name])),
  ];
}

const aptName = (name) => (output('apt-cache', 'show', `${name}t64`) ? `${name}t64` : name);

/** As root, installs what Linux lacks of Electron's libraries and of `tools`. Otherwise prints the command that does. */
export function installSystemPackages(tools = {}) {
  const missing = isLinux ? missingPackages(tools) : [];
  if (missing.length === 0) return;
  if (!hasTool('apt-get'))
    fail(`Install your system's packages for these, then try again: ${missing.join(' ')}`);
  if (!isRoot) {
    fail(
      `Some system packages are missing. Run this, then try again:\n\n  sudo apt-get install -y ${missing.map(aptName).join(' ')}\n`,
    );
  }
  say(`Installing system packages: ${missing.join(' ')}`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  run('apt-get', ['update', '-qq'], { env });
  run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...missing.map(aptName)], { env });
}

/** Runs a Node script whose windows, on Linux, open on a display of their own. */
export function nodeOnTestDisplay(args, options) {
  if (!isLinux) return run(process.execPath, args, options);
  const env = { ...process.env, WAYLAND_DISPLAY: undefined, XDG_SESSION_TYPE: 'x11' };
  return run('xvfb-run', ['-a', '-s', '-screen 0 1920x1080x24', process.execPath, ...args], {
    env,
    ...options,
  });
}
