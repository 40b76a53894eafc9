import { build, Platform } from 'electron-builder';
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { ROOT, run, say } from './shell.mjs';
import { hasTool, LIBRARY_PACKAGES } from './system.mjs';

const RELEASE = join(ROOT, 'release');
const UNPACKED = join(RELEASE, 'linux-unpacked');
const { name, productName, version, description } = createRequire(import.meta.url)('../package.json');

function write(path, text) {
  fs.mkdirSync(join(path, '..'), { recursive: true });
  fs.writeFileSync(path, text);
}

const fields = (record, separator) =>
  Object.entries(record)
    .map(([key, value]) => `${key}${separator}${value}\n`)
    .join('');

// electron-builder downloads its tools for archives and installers, so offline the system's own make these two.
function makeTarball(file) {
  run('tar', [
    '-I',
    'gzip -1',
    '-cf',
    `${file}.tar.gz`,
    '--transform',
    `s,^\\.,${name},`,
    '-C',
    UNPACKED,
    '.',
  ]);
}

function makeDeb(file, testVersion) {
  const tree = join(RELEASE, 'deb');
  const home = `/opt/${productName}`;
  fs.cpSync(UNPACKED, join(tree, home), { recursive: true });
  fs.chmodSync(join(tree, home, 'chrome-sandbox'), 0o4755);
  fs.cpSync(join(ROOT, 'build', 'icon.png'), join(tree, 'usr/share/pixmaps', `${name}.png`));
  const launcher = {
    Type: 'Application',
    Name: `${productName} (test build)`,
    Exec: `${home}/${name}-app`,
    Icon: name,
    Categories: 'Science;',
  };
  write(join(tree, 'usr/share/applications', `${name}.desktop`), `[Desktop Entry]\n${fields(launcher, '=')}`);
  const control = {
    Package: name,
    // A tilde sorts before the release of the same number.
    Version: testVersion.replace('-', '~'),
    Architecture: 'amd64',
    Maintainer: productName,
    Depends: LIBRARY_PACKAGES.join(', '),
    Description: `${description} (test build)`,
  };
  write(join(tree, 'DEBIAN', 'control'), fields(control, ': '));
  run('dpkg-deb', ['--root-owner-group', '-Zgzip', '-z1', '--build', tree, `${file}.deb`]);
  fs.rmSync(tree, { recursive: true });
}

/**
 * Installers for this system on the official Electron; on the fallback, a build that is marked as a test build. `only` is
 * `dir` for just the unpacked folder, or `deb` for that and the `.deb`.
 */
export async function packageApp(electron, { only }) {
  fs.rmSync(RELEASE, { recursive: true, force: true });
  const targets = Platform.current().createTarget(electron.official ? only : 'dir');
  const options = { projectDir: ROOT, publish: 'never', targets };
  if (electron.official) return void (await build(options));
  const testVersion = `${version}-test`;
  const config = {
    electronDist: electron.dist,
    electronVersion: electron.version,
    extraMetadata: { version: testVersion },
    // That Electron is older than this fuse.
    beforePack: ({ packager }) => void delete packager.config.electronFuses.grantFileProtocolExtraPrivileges,
  };
  await build({ ...options, config });
  const file = join(RELEASE, `${name}-${testVersion}-linux-x64`);
  if (!only) makeTarball(file);
  if (only !== 'dir' && hasTool('dpkg-deb')) makeDeb(file, testVersion);
  say(
    `This is a test build on an old, unpatched Electron (${electron.version}). Do not release it. It is in ${RELEASE}`,
  );
}
