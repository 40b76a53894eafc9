import { build } from 'esbuild';
import { basename, resolve } from 'node:path';

/** The set-up scripts find things by their own place, so they stay where they are. */
const scriptsInPlace = {
  name: 'scripts-in-place',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^\..*\.mjs$/ }, ({ path, resolveDir }) => ({
      path: resolve(resolveDir, path),
      external: true,
    })),
};

/** Compiles a script as the product is compiled, and gives its path. tsx would add work to every closure. */
export async function bundled(entry: string) {
  const outfile = resolve('.cache', 'benchmarks', `${basename(entry, '.ts')}.cjs`);
  await build({
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: 'node',
    target: 'node18',
    packages: 'external',
    plugins: [scriptsInPlace],
  });
  return outfile;
}
