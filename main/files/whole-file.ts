import writeFileAtomic from 'write-file-atomic';
import { fileError } from './file-error';
import { retryWhileLocked } from './while-locked';

/** Whatever happens, the file holds either all of the old content or all of the new. */
export async function writeWholeFile(path: string, content: string | Buffer): Promise<void> {
  try {
    await retryWhileLocked(() => writeFileAtomic(path, content));
  } catch (cause) {
    throw fileError('write', path, cause);
  }
}
