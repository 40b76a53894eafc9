import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from '../e2e/support/app';

function shell(cwd: string, command: string, ...args: string[]) {
  const env = { ...process.env, BENCHLINE_DATA_DIR: join(cwd, 'data') };
  const { status, stdout, stderr } = spawnSync(command, args, {
    cwd,
    env,
    encoding: 'utf8',
    shell: process.platform === 'win32',
  });
  expect(status, `${command} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** A repository of the files as they are now, committed or not, with nothing installed or built. */
function snapshot(dir: string) {
  const repository = join(dir, 'benchline.git');
  const git = (...args: string[]) => shell('.', 'git', `--git-dir=${repository}`, '--work-tree=.', ...args);
  shell(dir, 'git', 'init', '--quiet', '--bare', repository);
  git('add', '--all');
  git('-c', 'user.name=test', '-c', 'user.email=test@localhost', 'commit', '--quiet', '--message=Snapshot');
  return repository;
}

const SOURCES = {
  'npm pack'(dir: string) {
    shell('.', 'npm', 'pack', `--pack-destination=${dir}`);
    return join(
      dir,
      readdirSync(dir).find((name) => name.endsWith('.tgz')),
    );
  },
  'a git URL': (dir: string) => `git+${pathToFileURL(snapshot(dir))}`,
};

const BOTH_WAYS = `import * as imported from 'benchline';
import { createRequire } from 'node:module';
const required = createRequire(import.meta.url)('benchline');
console.log(JSON.stringify(Object.keys(required).filter((name) => required[name] === imported[name])));`;

const TYPED = `import { BenchlineError } from 'benchline';
export const code: string = new BenchlineError('aborted', '').code;
// @ts-expect-error
new BenchlineError('no such code', '');`;

for (const [source, prepare] of Object.entries(SOURCES)) {
  test(`installed from ${source}, the command line and the library work`, async ({ tempDir }) => {
    const home = join(tempDir, 'user');
    mkdirSync(home);
    writeFileSync(join(home, 'package.json'), '{}');
    shell(home, 'npm', 'install', '--no-audit', '--no-fund', prepare(tempDir));
    for (const name of ['electron', 'react', 'esbuild'])
      expect(existsSync(join(home, 'node_modules', name))).toBe(false);

    shell(home, 'npx', '--no', 'benchline', 'scan', '--demo', '--out', 'plate.csv');
    const [header, ...rows] = readFileSync(join(home, 'plate.csv'), 'utf8').trim().split(/\r?\n/);
    expect(header).toContain('photodiode (V)');
    expect(rows).toHaveLength(96);

    writeFileSync(join(home, 'both.mjs'), BOTH_WAYS);
    expect(JSON.parse(shell(home, 'node', 'both.mjs'))).toEqual(
      expect.arrayContaining(['BenchlineError', 'DconBus']),
    );

    for (const name of ['typed.mts', 'typed.cts']) writeFileSync(join(home, name), TYPED);
    const tsc = resolve('node_modules/typescript/bin/tsc');
    const types = ['--types', 'node', '--typeRoots', resolve('node_modules/@types')];
    shell(
      home,
      'node',
      tsc,
      '--noEmit',
      '--strict',
      '--module',
      'nodenext',
      ...types,
      'typed.mts',
      'typed.cts',
    );
  });
}
