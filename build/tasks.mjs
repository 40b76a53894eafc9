// What the scripts in package.json do. Each one works in a fresh clone, so packages are only imported once installed.
import { join } from 'node:path';
import { findElectron } from './electron.mjs';
import { installPackages } from './install.mjs';
import { otherNode } from './other-node.mjs';
import { fail, node, ROOT, run, say } from './shell.mjs';
import { hasDisplay, installSystemPackages, nodeOnTestDisplay, TEST_TOOLS, WINE_TOOLS } from './system.mjs';

const [task, ...args] = process.argv.slice(2);
// npm has just installed the packages itself when it runs `prepare`.
if (task !== 'prepare') installPackages();
const { APP_DIR, bundleApp, bundleCli, bundlePackage } = await import('./bundle.mjs');

// Editors that are built on Electron set this in their terminals, and it would turn ours into plain Node.
delete process.env.ELECTRON_RUN_AS_NODE;

async function prepareAppTests() {
  installSystemPackages(TEST_TOOLS);
  await bundleApp();
  process.env.BENCHLINE_ELECTRON = JSON.stringify(findElectron().launch(APP_DIR));
}

const playwright = (...more) => nodeOnTestDisplay(['node_modules/@playwright/test/cli.js', 'test', ...more]);

function needLinuxPc() {
  if (process.platform !== 'linux' || process.arch !== 'x64') fail('This task runs on Linux x64 only.');
}

const tasks = {
  setup: () => undefined,
  prepare: bundlePackage,

  build: () => Promise.all([bundleApp(), bundlePackage()]),

  async start() {
    if (!hasDisplay) {
      say(
        'There is no display, so the window cannot open. Scanning the demo plate on the command line instead.',
      );
      const csv = join(ROOT, 'demo-plate.csv');
      await bundleCli();
      node(['dist/cli.cjs', 'scan', '--demo', '--out', csv, ...args]);
      return console.log(`The CSV is in ${csv}`);
    }
    installSystemPackages();
    await bundleApp();
    const electron = findElectron().launch(APP_DIR);
    run(electron.executablePath, [...electron.args, ...args]);
  },

  async test() {
    await prepareAppTests();
    node(['node_modules/vitest/vitest.mjs', 'run']);
    playwright('--project=app');
  },

  async e2e() {
    await prepareAppTests();
    playwright('--project=app', ...args);
  },

  async package() {
    await bundleApp();
    const { packageApp } = await import('./package.mjs');
    await packageApp(findElectron(), { only: ['dir', 'deb'].find((kind) => args.includes(`--${kind}`)) });
  },

  async 'test-package'() {
    installSystemPackages({ ...TEST_TOOLS, bwrap: 'bubblewrap' });
    node(['build/tasks.mjs', 'package', process.platform === 'linux' ? '--deb' : '--dir']);
    // One at a time: each `npm pack` builds dist/ afresh.
    playwright('--project=package', '--workers=1', ...args);
  },

  async 'test-windows'() {
    needLinuxPc();
    installSystemPackages(WINE_TOOLS);
    const { testAsWindows } = await import('./windows.mjs');
    await testAsWindows(args);
  },

  'test-newest-node'() {
    needLinuxPc();
    installSystemPackages(TEST_TOOLS);
    const newest = otherNode('newest');
    run(newest, ['--version']);
    const env = { ...process.env, BENCHLINE_PORTABLE_SERIAL: '1' };
    run(newest, ['node_modules/vitest/vitest.mjs', 'run', ...(args.length > 0 ? args : ['test/wire'])], {
      env,
    });
  },

  async bench() {
    await prepareAppTests();
    nodeOnTestDisplay(['node_modules/tsx/dist/cli.mjs', 'test/benchmarks/run.ts', ...args]);
  },
};

await tasks[task]();
