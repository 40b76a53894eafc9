import { BenchlineError, messageOf } from '../../shared/errors';

const LOCKED =
  'it is open in another program, or you lack permission. Close it there, or choose another place';
const REASONS: Record<string, { read: string; write: string }> = {
  ENOENT: {
    read: 'there is no such file. Check the name',
    write: 'its folder does not exist. Choose another place',
  },
  ENOTDIR: {
    read: 'there is no such file. Check the name',
    write: 'its folder does not exist. Choose another place',
  },
  EISDIR: { read: 'it is a folder. Choose a file', write: 'it is a folder. Give a file name' },
  EACCES: { read: LOCKED, write: LOCKED },
  EPERM: { read: LOCKED, write: LOCKED },
  EBUSY: { read: LOCKED, write: LOCKED },
  EROFS: { read: LOCKED, write: 'the disk is read-only. Choose another place' },
};

export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** Turns a system error into one that names the file, the cause and the remedy. */
export function fileError(action: 'read' | 'write', path: string, cause: unknown): BenchlineError {
  if (cause instanceof BenchlineError) return cause;
  const code = systemCode(cause) ?? '';
  if (['ENOSPC', 'EDQUOT', 'EFBIG'].includes(code)) {
    const message = `Could not write ${path}: the disk is full. Free some space, or choose another place.`;
    return new BenchlineError('disk-full', message, { path }, { cause });
  }
  const message = `Could not ${action} ${path}: ${REASONS[code]?.[action] ?? messageOf(cause)}.`;
  return new BenchlineError(action === 'read' ? 'invalid-file' : 'file-failed', message, { path }, { cause });
}
