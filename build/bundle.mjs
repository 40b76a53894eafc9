import { build, transform } from 'esbuild';
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { bundleManual } from './manual.mjs';
import { node, ROOT } from './shell.mjs';

export const APP_DIR = join(ROOT, 'out');
const DIST = join(ROOT, 'dist');
const require = createRequire(import.meta.url);
const { name, productName, version } = require('../package.json');

// The targets are those of the fallback Electron, the oldest runtime that the code runs on.
const common = { absWorkingDir: ROOT, bundle: true, logLevel: 'warning' };
const forNode = { ...common, platform: 'node', target: 'node18', supported: { 'dynamic-import': false } };
const forWindow = { ...common, target: 'chrome114', minify: true };

/** Left out of the bundle, so that a start does not parse them. */
const LOADED_ON_DEMAND = ['iconv-lite', 'fflate', 'read-excel-file', 'write-excel-file'];

function emptyFolder(path) {
  fs.rmSync(path, { recursive: true, force: true });
  fs.mkdirSync(path, { recursive: true });
}

/** Imports each icon from its own file: the package's index would have six thousand files parsed on every build. */
const directIcons = {
  name: 'direct-icons',
  setup(bundler) {
    bundler.onLoad({ filter: /[\\/]renderer[\\/].*\.tsx?$/ }, async ({ path }) => ({
      loader: path.endsWith('x') ? 'tsx' : 'ts',
      contents: (await fs.promises.readFile(path, 'utf8')).replace(
        /import \{([^}]+)\} from '@tabler\/icons-react';/g,
        (statement, list) => {
          const icons = list
            .split(',')
            .map((item) => item.trim())
            .filter((item) => item && !item.startsWith('type '));
          const fileOf = (icon) => `@tabler/icons-react/dist/esm/icons/${icon}.mjs`;
          if (!icons.every((icon) => fs.existsSync(join(ROOT, 'node_modules', fileOf(icon)))))
            return statement;
          return (
            icons.map((icon) => `import ${icon} from '${fileOf(icon)}';`).join('') +
            statement.replace(/[^\n]/g, '')
          );
        },
      ),
    }));
  },
};

/** zod's messages in fifty other languages would be parsed at every start. */
const englishZod = {
  name: 'english-zod',
  setup(bundler) {
    bundler.onLoad({ filter: /zod[\\/]v4[\\/]locales[\\/]index\.js$/ }, () => ({
      contents: "export { default as en } from './en.js';",
    }));
  },
};

/** The store opens on first use, and its native module need not load before. */
const lazySqlite = {
  name: 'lazy-sqlite',
  setup(bundler) {
    bundler.onResolve({ filter: /^@photostructure\/sqlite$/ }, ({ path, namespace }) =>
      namespace === 'lazy' ? { path, external: true } : { path, namespace: 'lazy' },
    );
    bundler.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: `module.exports = { get DatabaseSync() { return require('${path}').DatabaseSync; } };`,
    }));
  },
};

/** The names of the IPC map's calls and events, by area. */
async function ipcNames() {
  const { outputFiles } = await build({
    ...forNode,
    entryPoints: ['shared/ipc/map.ts'],
    format: 'esm',
    write: false,
  });
  const { ipcMap } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
  const names = (kind) =>
    Object.fromEntries(Object.entries(ipcMap).map(([area, spec]) => [area, Object.keys(spec[kind])]));
  return { calls: names('calls'), events: names('events') };
}

/** One import of a schema brings in zod, which is a sixth of all that a start has to parse. */
function checkFirstPaint(chunks) {
  const files = chunks.flatMap(({ inputs }) => Object.keys(inputs));
  if (files.some((file) => file.includes('node_modules/zod/')))
    throw new Error('The first paint imports zod. Import only types there, or use renderer/later.ts.');
}

async function bundlePage() {
  const { metafile } = await build({
    ...forWindow,
    entryPoints: ['renderer/index.tsx'],
    outdir: 'out/renderer',
    format: 'esm',
    splitting: true,
    assetNames: '[name]',
    loader: { '.woff2': 'file', '.svg': 'file' },
    plugins: [directIcons, englishZod],
    metafile: true,
  });
  const firstChunks = metafile.outputs['out/renderer/index.js'].imports
    .filter(({ kind }) => kind === 'import-statement')
    .map(({ path }) => path);
  checkFirstPaint(['out/renderer/index.js', ...firstChunks].map((path) => metafile.outputs[path]));
  // Otherwise the page would ask for these only once it has read its script.
  const preloads = firstChunks.map((path) => `<link rel="modulepreload" href="${basename(path)}" />`);
  const html = fs.readFileSync(join(ROOT, 'renderer', 'index.html'), 'utf8');
  fs.writeFileSync(
    join(APP_DIR, 'renderer', 'index.html'),
    html.replace('<!-- chunks -->', preloads.join('')),
  );
}

/** Split at each `import()`, so that a start parses only what it runs. esbuild splits only ESM, which Electron 25 lacks. */
async function bundleMain(forMain) {
  const { outputFiles } = await build({
    ...forMain,
    entryPoints: ['app/electron/main.ts'],
    plugins: [englishZod, lazySqlite],
    external: ['electron', 'serialport', '@serialport/*', ...LOADED_ON_DEMAND],
    format: 'esm',
    splitting: true,
    supported: {},
    write: false,
  });
  const { platform, target, supported } = forMain;
  for (const { path, text } of outputFiles)
    fs.writeFileSync(path, (await transform(text, { format: 'cjs', platform, target, supported })).code);
}

/** The desktop app, in `out/`. */
export async function bundleApp() {
  emptyFolder(APP_DIR);
  fs.writeFileSync(
    join(APP_DIR, 'package.json'),
    JSON.stringify({ name, productName, version, main: 'main.cjs' }),
  );
  fs.copyFileSync(join(ROOT, 'build', 'icon.png'), join(APP_DIR, 'icon.png'));
  bundleManual(join(APP_DIR, 'manual'));
  const forMain = {
    ...forNode,
    outdir: 'out',
    outExtension: { '.js': '.cjs' },
    mainFields: ['module', 'main'],
    plugins: [englishZod],
  };
  await Promise.all([
    bundleMain(forMain),
    // The thread is started from its text, and has no folder to load a package from.
    build({ ...forMain, entryPoints: ['app/electron/reader-thread.ts'] }),
    build({
      ...forWindow,
      entryPoints: ['preload/index.ts'],
      outfile: 'out/preload.cjs',
      format: 'cjs',
      define: { IPC_NAMES: JSON.stringify(await ipcNames()) },
      external: ['electron'],
    }),
    bundlePage(),
  ]);
}

/** The command line, in `dist/`. */
export async function bundleCli() {
  await build({
    ...forNode,
    entryPoints: ['app/cli/main.ts'],
    outfile: 'dist/cli.cjs',
    packages: 'external',
  });
}

/** The command line and the library. ESM only wraps the CommonJS bundle, so that `instanceof` holds across both. */
export async function bundlePackage() {
  emptyFolder(DIST);
  await bundleCli();
  await build({
    ...forNode,
    entryPoints: ['app/library/index.ts'],
    outfile: 'dist/index.cjs',
    packages: 'external',
  });
  const names = Object.keys(require('../dist/index.cjs')).join(', ');
  fs.writeFileSync(
    join(DIST, 'index.mjs'),
    `import library from './index.cjs';\n\nexport const { ${names} } = library;\n`,
  );
  fs.writeFileSync(join(DIST, 'index.d.mts'), "export * from './types/app/library/index.js';\n");
  node([require.resolve('typescript/bin/tsc'), '--project', 'build/tsconfig.library.json']);
}
