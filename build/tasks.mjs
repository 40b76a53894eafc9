// What the scripts in package.json do. Each one works in a fresh clone, so packages are only imported once installed.
import { join } from 'node:path';
import { findElectron } from './electron.mjs';
import { installPackages } from './install.mjs';
import { node, ROOT, run, say } from './shell.mjs';
import { hasDisplay, installSystemPackages, nodeOnTestDisplay } from './system.mjs';

const [task, ...args] = process.argv.slice(2);
// npm has just installed the packages itself when it runs `prepare`.
if (task !== 'prepare') installPackages();
const { APP_DIR, bundleApp, bundleCli, bundlePackage } = await import('./bundle.mjs');

// Editors that are built on Electron set this in their terminals, and it would turn ours into plain Node.
delete process.env.ELECTRON_RUN_AS_NODE;

async function prepareAppTests() {
  installSystemPackages({ forTests: true });
  await bundleApp();
  process.env.BENCHLINE_ELECTRON = JSON.stringify(findElectron().launch(APP_DIR));
}

const playwright = (...more) => nodeOnTestDisplay(['node_modules/@playwright/test/cli.js', 'test', ...more]);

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
    installSystemPackages({ forTests: false });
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
    await packageApp(findElectron(), { folderOnly: args.includes('--dir') });
  },

  async 'test-package'() {
    installSystemPackages({ forTests: true });
    node(['build/tasks.mjs', 'package', '--dir']);
    // One at a time: each `npm pack` builds dist/ afresh.
    playwright('--project=package', '--workers=1', ...args);
  },

  async bench() {
    await prepareAppTests();
    nodeOnTestDisplay(['node_modules/tsx/dist/cli.mjs', 'test/benchmarks/run.ts', ...args]);
  },
};

await tasks[task]();
