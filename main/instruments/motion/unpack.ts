import { randomBytes } from 'node:crypto';
import { mkdtemp, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileError } from '../../files/file-error';
import { readUserBytes } from '../../files/user-text';
import { badFile } from '../../importers/refuse';

const LARGEST_PACKED_BYTES = 64 * 2 ** 20;
/** The first byte of an .lzma file, with the settings that every packer uses. */
const USUAL_PROPERTIES = 0x5d;

/** Where the header gives the unpacked size, as 64 bits. All ones mean "until the end mark". */
const SIZE_AT = 5;
const LARGEST_UNPACKED_BYTES = 2 ** 30;
const NOISE_BYTES = 2 ** 20;

async function unpack(packed: Uint8Array): Promise<Uint8Array | undefined> {
  if (packed[0] !== USUAL_PROPERTIES) return undefined;
  const { decompress } = await import('lzma1');
  // Past the end of a download that was cut short, the decoder would fill the memory. Noise there makes it fail.
  const input = Buffer.concat([packed, randomBytes(NOISE_BYTES)]);
  const largest = BigInt(LARGEST_UNPACKED_BYTES);
  if (input.readBigUInt64LE(SIZE_AT) > largest) input.writeBigUInt64LE(largest, SIZE_AT);
  try {
    const bytes = decompress(input);
    return bytes.length < LARGEST_UNPACKED_BYTES ? bytes : undefined;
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
