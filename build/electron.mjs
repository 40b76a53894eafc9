import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CACHE } from './cache.mjs';
import { FALLBACK_VERSION, fallbackDist, linkedFallback } from './electron-fallback.mjs';
import { fail, ROOT, say } from './shell.mjs';
import { isRoot } from './system.mjs';

const PACKAGE = join(ROOT, 'node_modules', 'electron');
const DOWNLOAD_FAILED = join(CACHE, 'electron-download-failed');
const RETRY_AFTER_MS = 6 * 3600_000;
const officialOnly =
  process.env.BENCHLINE_OFFICIAL_ELECTRON || process.platform !== 'linux' || process.arch !== 'x64';

function installedExecutable() {
  const pathFile = join(PACKAGE, 'path.txt');
  const path = existsSync(pathFile) && join(PACKAGE, 'dist', readFileSync(pathFile, 'utf8'));
  return path && existsSync(path) ? path : undefined;
}

/** Offline, each attempt can take a minute, so a failure is remembered for some hours. */
function download() {
  const failedMs = statSync(DOWNLOAD_FAILED, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (!officialOnly && Date.now() - failedMs < RETRY_AFTER_MS) return undefined;
  say('Downloading Electron…');
  const { status, stderr } = spawnSync(process.execPath, [join(PACKAGE, 'install.js')], { timeout: 900_000 });
  if (status === 0) return installedExecutable();
  if (officialOnly)
    fail(`${stderr}\nElectron could not be downloaded. Check the network or proxy, then try again.`);
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(DOWNLOAD_FAILED, stderr);
  return undefined;
}

/**
 * The official Electron if it is installed or can be downloaded, and otherwise the fallback.
 * `launch(appDir)` gives the executable and arguments that run the app in that folder.
 */
export function findElectron() {
  // Chromium refuses to start its sandbox as root.
  const flags = isRoot ? ['--no-sandbox'] : [];
  const official = installedExecutable() ?? download();
  if (official) {
    return {
      official: true,
      version: JSON.parse(readFileSync(join(PACKAGE, 'package.json'), 'utf8')).version,
      dist: join(PACKAGE, 'dist'),
      launch: (appDir) => ({ executablePath: official, args: [appDir, ...flags] }),
    };
  }
  say(
    `The official Electron could not be downloaded; using the fallback, Electron ${FALLBACK_VERSION} (for testing only).`,
  );
  return {
    official: false,
    version: FALLBACK_VERSION,
    dist: fallbackDist(),
    launch: (appDir) => ({ executablePath: linkedFallback(appDir), args: flags }),
  };
}
