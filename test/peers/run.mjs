// Has other projects' clients drive the simulator, and our drivers their servers. Arguments go to unittest, such as `-k Binary`.
import { bundleCli } from '../../build/bundle.mjs';
import { ROOT, run } from '../../build/shell.mjs';
import { peerPython } from './python.mjs';

process.chdir(ROOT);
const python = peerPython();
await bundleCli();
run(python, ['-m', 'unittest', 'discover', '--verbose', '-s', 'test/peers', ...process.argv.slice(2)], {
  env: { ...process.env, BENCHLINE_NODE: process.execPath },
  timeout: 600_000,
});
