import { sleep, systemClock } from '../clock';
import { systemCode } from './file-error';

/** About two seconds in all: long enough for a virus scanner, and no long wait when Excel has the file. */
const PAUSES_MS = [25, 50, 100, 150, 200, 300, 500, 700];

/** Windows reports a file that another program holds in any of three ways. Elsewhere two of them mean no permission. */
function isLocked(error: unknown): boolean {
  const codes = process.platform === 'win32' ? ['EBUSY', 'EPERM', 'EACCES'] : ['EBUSY'];
  return codes.includes(systemCode(error) ?? '');
}

/** Tries again for a moment while another program holds the file, as virus scanners and backup tools do. */
export async function retryWhileLocked<T>(work: () => Promise<T>, clock = systemClock): Promise<T> {
  for (const pauseMs of PAUSES_MS) {
    try {
      return await work();
    } catch (error) {
      if (!isLocked(error)) throw error;
    }
    await sleep(clock, pauseMs);
  }
  return work();
}
