import { mkdtemp, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileError } from '../../files/file-error';
import { readUserBytes } from '../../files/user-text';
import { badFile } from '../../importers/refuse';

const LARGEST_PACKED_BYTES = 64 * 2 ** 20;
/** The first byte of an .lzma file, with the settings that every packer uses. */
const USUAL_PROPERTIES = 0x5d;

async function unpack(packed: Uint8Array): Promise<Uint8Array | undefined> {
  const { decompress } = await import('lzma1');
  try {
    return packed[0] === USUAL_PROPERTIES ? decompress(packed) : undefined;
  } catch {
    return undefined;
  }
}

/** Unpacks an .lzma file into a new temporary folder, which the caller removes. It takes seconds, so use a thread. */
export async function unpackToTemp(path: string): Promise<string> {
  const bytes = await unpack(await readUserBytes(path, LARGEST_PACKED_BYTES));
  if (!bytes?.length) throw badFile(path, 'is damaged, or is not packed with LZMA. Download it again.');
  const unpacked = join(await mkdtemp(join(tmpdir(), 'benchline-')), basename(path).replace(/\.lzma$/i, ''));
  await writeFile(unpacked, bytes).catch((cause: unknown) => {
    throw fileError('write', unpacked, cause);
  });
  return unpacked;
}
