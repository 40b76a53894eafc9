import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { demoWellVolts } from '../../main/simulator/demo-plate';
import { expect, test } from '../e2e/support/app';

let home: string;
const options = () => ({
  cwd: home,
  encoding: 'utf8' as const,
  env: {
    ...process.env,
    BENCHLINE_DATA_DIR: join(home, 'data'),
    PATH: join(home, 'node_modules', '.bin') + delimiter + process.env.PATH,
  },
});
const run = (command: string, ...args: string[]) =>
  execFileSync(command, args, { ...options(), stdio: 'pipe', shell: process.platform === 'win32' });
const linesOf = (script: string) => run('node', join('examples', script)).trim().split(/\r?\n/);

test.beforeAll(() => {
  test.setTimeout(600_000);
  home = mkdtempSync(join(tmpdir(), 'benchline-user-'));
  run('npm', 'pack', process.cwd());
  const [tarball] = readdirSync(home);
  writeFileSync(join(home, 'package.json'), '{}');
  run('npm', 'install', '--no-audit', '--no-fund', `./${tarball}`);
  cpSync(join(home, 'node_modules', 'benchline', 'examples'), join(home, 'examples'), { recursive: true });
});
test.afterAll(() => rmSync(home, { recursive: true, force: true }));

test('threshold.mjs switches by the gauge, 20 times', () => {
  const rounds = linesOf('threshold.mjs').map((line) =>
    line
      .match(/^(.+) V: relay (\d)$/)
      .slice(1)
      .map(Number),
  );
  expect(rounds).toHaveLength(20);
  for (const [volts, relay] of rounds) expect(relay).toBe(volts > 5 ? 3 : 1);
  expect(new Set(rounds.map(([, relay]) => relay)).size).toBe(2);
});

test('valve-cycle.mjs runs until Ctrl-C', async () => {
  test.skip(process.platform === 'win32', 'Windows cannot send Ctrl-C to a child.');
  const child = spawn('node', ['examples/valve-cycle.mjs'], options());
  let output = '';
  child.stdout.on('data', (text) => (output += text));
  const exited = once(child, 'exit');
  await expect.poll(() => output).toMatch(/^(gauge 1: [\d.]+ V, gauge 2: -?[\d.]+ V\n){2}/);
  child.kill('SIGINT');
  expect(await exited).toEqual([0, null]);
});

test('parallel-moves.mjs arrives', () => {
  expect(linesOf('parallel-moves.mjs')).toEqual([
    '60.000 mm, 40.000 mm, 5.000 mm',
    'The program is free while X moves.',
    '50.000 mm',
  ]);
});

test('udp-transport.mjs lists the chain', () => {
  expect(linesOf('udp-transport.mjs')).toEqual(
    [/^Device 1: X-ADR/, /^Device 2: X-LSM/, /^Device 3: X-JOY/].map((line) => expect.stringMatching(line)),
  );
});

test('scan-plate.mjs reads row A', () => {
  const volts = linesOf('scan-plate.mjs')
    .slice(1)
    .map((line) => parseFloat(line.split(': ')[1]));
  expect(volts).toEqual(
    Array.from({ length: 12 }, (_, column) => expect.closeTo(demoWellVolts(0, column), 2)),
  );
  expect(readFileSync(join(home, 'row-a.csv'), 'utf8').trim().split('\n')).toHaveLength(13);
});

const docs = readdirSync('docs', { recursive: true, encoding: 'utf8' }).map((name) => join('docs', name));
for (const page of ['README.md', ...docs.filter((name) => name.endsWith('.md'))]) {
  const blocks = (language: string) =>
    [...readFileSync(page, 'utf8').matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm'))].map(
      ([, code]) => code,
    );
  const commands = blocks('sh').flatMap((code) =>
    code.split('\n').filter((line) => line.startsWith('benchline ')),
  );
  if (commands.length + blocks('js').length === 0) continue;

  test(`the commands and scripts in ${page} run`, () => {
    test.slow();
    for (const code of blocks('js')) {
      writeFileSync(join(home, 'snippet.mjs'), code);
      expect(run('node', 'snippet.mjs'), code).not.toMatch(/undefined|NaN|^$/);
    }
    for (const command of commands)
      expect(
        () => execFileSync(command, { ...options(), stdio: 'pipe', shell: true }),
        command,
      ).not.toThrow();
  });
}
