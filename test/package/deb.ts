import { flipFuses, FuseV1Options, FuseVersion } from '@electron/fuses';
import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

export const isRoot = process.getuid?.() === 0;
const succeeds = (command: string, ...args: string[]) => spawnSync(command, args).status === 0;

/** A password is never asked for. */
function asRoot(...command: string[]) {
  const [program, ...args] = isRoot ? command : ['sudo', '-n', ...command];
  execFileSync(program, args, { stdio: 'pipe' });
}

const apt = (...args: string[]) =>
  asRoot('apt-get', '--yes', '--no-install-recommends', '-o', 'DPkg::Lock::Timeout=300', ...args);

export function whyNotToInstall(): string | undefined {
  if (!succeeds('apt-get', '--version')) return 'It needs Debian or Ubuntu.';
  if (!isRoot && !succeeds('sudo', '-n', 'true')) return 'It needs root, or sudo without a password.';
  const { stdout } = spawnSync('dpkg-query', ['--show', 'benchline'], { encoding: 'utf8' });
  return /\t\d/.test(stdout) && !stdout.includes('~test')
    ? 'It would remove the installed Benchline.'
    : undefined;
}

/** Installs the `.deb`, or installs it over itself. Gives the program that its menu entry starts. */
export function installDeb(): string {
  const deb = readdirSync('release').find((name) => name.endsWith('.deb'));
  apt('install', '--reinstall', resolve('release', deb));
  const files = execFileSync('dpkg', ['--listfiles', 'benchline'], { encoding: 'utf8' }).split('\n');
  const entry = files.find((path) => path.endsWith('.desktop'));
  return /^Exec="?([^"\s]+)/m.exec(readFileSync(entry, 'utf8'))[1];
}

export const purgeDeb = () => apt('purge', 'benchline');

/**
 * How to start the installed app with the checkout hidden and its own folder read-only. Playwright answers file dialogs
 * through the inspector, so the app sees its executable with that one fuse back.
 */
export async function withoutCheckout(executable: string, scratchDir: string) {
  const inspectable = join(scratchDir, 'inspectable');
  copyFileSync(executable, inspectable);
  await flipFuses(inspectable, {
    version: FuseVersion.V1,
    [FuseV1Options.EnableNodeCliInspectArguments]: true,
  });
  const command = [
    ['bwrap', '--die-with-parent', '--dev-bind', '/', '/'],
    ['--tmpfs', process.cwd()],
    ['--ro-bind', dirname(executable), dirname(executable)],
    ['--ro-bind', inspectable, executable],
    [executable],
  ].flat();
  const quoted = command.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(' ');
  const executablePath = join(scratchDir, 'start');
  writeFileSync(executablePath, `#!/bin/sh\nexec ${quoted} "$@"\n`, { mode: 0o755 });
  return { executablePath, args: isRoot ? ['--no-sandbox'] : [] };
}
