import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where runs, the saved bench and settings live. The window and the command line share it. */
export function defaultDataDir(): string {
  const { BENCHLINE_DATA_DIR, APPDATA, XDG_DATA_HOME } = process.env;
  if (BENCHLINE_DATA_DIR) return BENCHLINE_DATA_DIR;
  if (process.platform === 'win32')
    return join(APPDATA ?? join(homedir(), 'AppData', 'Roaming'), 'Benchline');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Benchline');
  return join(XDG_DATA_HOME || join(homedir(), '.local', 'share'), 'benchline');
}
