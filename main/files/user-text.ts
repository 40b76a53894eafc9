import iconv from 'iconv-lite';
import { isUtf8 } from 'node:buffer';
import { readFile, stat } from 'node:fs/promises';
import { BenchlineError } from '../../shared/errors';
import { fileError } from './file-error';
import { retryWhileLocked } from './while-locked';

const LARGEST_FILE_BYTES = 64 * 2 ** 20;

export async function readUserBytes(path: string, limitBytes = LARGEST_FILE_BYTES): Promise<Buffer> {
  const refuse = (why: string): BenchlineError =>
    new BenchlineError('invalid-file', `${path} ${why}`, { path });
  try {
    const info = await stat(path);
    // Reading a port or a pipe named by mistake would never end.
    if (!info.isFile()) throw refuse('is not a file. Choose a file.');
    if (info.size > limitBytes) {
      throw refuse(
        `is larger than the limit of ${limitBytes / 2 ** 20} MB. Check that it is the right file.`,
      );
    }
    return await retryWhileLocked(() => readFile(path));
  } catch (cause) {
    throw fileError('read', path, cause);
  }
}

function encodingOf(bytes: Buffer): string {
  const mark = bytes.subarray(0, 4).toString('hex');
  if (mark === 'fffe0000' || mark === '0000feff') return 'utf-32';
  if (mark.startsWith('fffe') || mark.startsWith('feff')) return 'utf-16';
  // Without a mark, UTF-16 shows by its zero bytes, and iconv works out which end they are at.
  const start = bytes.subarray(0, 200);
  if (start.filter((byte) => byte === 0).length > start.length / 4) return 'utf-16';
  return isUtf8(bytes) ? 'utf-8' : 'windows-1252';
}

export const SAVE_AS_UTF8 = 'save it as UTF-8 ("CSV UTF-8" in Excel)';

/** What other scripts, Central European letters and UTF-8 with a damaged byte turn into when read as Windows-1252. */
const GARBLED = /[^\p{ASCII}]{4}|[ÂÃ][\xA0-\xBF]|[a-z][£¥¹³¼¾¿\u0192][a-z]|\uFFFD/u;

/**
 * Text as editors and spreadsheets save it: UTF-8 or UTF-16, with a byte-order mark or not, or Windows-1252.
 * No file says which legacy code page it is in, so one that does not look Western is refused.
 */
export function decodeUserText(bytes: Uint8Array, source = 'The file'): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const encoding = encodingOf(buffer);
  const text = iconv.decode(buffer, encoding).replace(/^\uFEFF+/, '');
  // A zero byte means that it is no text at all, which the reader of each kind of file says better.
  const garbled = encoding === 'windows-1252' && !buffer.includes(0) && GARBLED.exec(text);
  if (!garbled) return text;
  const line = text.slice(0, garbled.index).split(/\r\n?|\n/).length;
  const message = `${source}, line ${line}: the text is in an encoding that cannot be told from the file. Open it and ${SAVE_AS_UTF8}.`;
  throw new BenchlineError('invalid-file', message, { source, line });
}

export async function readUserText(path: string, limitBytes?: number): Promise<string> {
  return decodeUserText(await readUserBytes(path, limitBytes), path);
}
