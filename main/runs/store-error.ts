import { BenchlineError, messageOf } from '../../shared/errors';
import { fileError, systemCode } from '../files/file-error';

/** SQLite's primary result codes. */
const RESULT = { busy: 5, ioError: 10, corrupt: 11, full: 13, notADatabase: 26 };

function resultOf(error: unknown): number | undefined {
  return error instanceof Error && 'errcode' in error ? Number(error.errcode) & 0xff : undefined;
}

export function isBusy(error: unknown): boolean {
  return resultOf(error) === RESULT.busy;
}

/** SQLite's failure in plain words, with the remedy. */
export function storeError(path: string, cause: unknown): BenchlineError {
  if (cause instanceof BenchlineError) return cause;
  const result = resultOf(cause);
  const fault = (code: 'disk-full' | 'in-use' | 'file-failed', why: string): BenchlineError =>
    new BenchlineError(code, `The run store ${path} ${why}`, { path }, { cause });
  switch (result) {
    case RESULT.full:
      return fault('disk-full', 'cannot grow: the disk is full. What was saved is kept. Free some space.');
    // A quota, a file size limit and a full disk under the shared-memory file all come as this.
    case RESULT.ioError:
      return fault(
        'disk-full',
        'cannot be written: the disk is full or failing. What was saved is kept. Free some space, or check the drive.',
      );
    case RESULT.busy:
      return fault('in-use', 'is locked by another program. Close that program and try again.');
    case RESULT.corrupt:
    case RESULT.notADatabase:
      return fault('file-failed', 'is damaged. Restore a backup, or move it away to begin a new store.');
    default:
      if (result === undefined && systemCode(cause)) return fileError('write', path, cause);
      return fault('file-failed', `cannot be used: ${messageOf(cause)}. Check the folder's permissions.`);
  }
}
