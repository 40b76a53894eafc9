import { parseSequence, type Sequence } from '../../shared/sequence/sequence';
import { readJsonFile, writeJsonFile } from '../files/json-file';

const LARGEST_SEQUENCE_BYTES = 16 * 2 ** 20;

export async function readSequenceFile(path: string): Promise<Sequence> {
  return parseSequence(await readJsonFile(path, LARGEST_SEQUENCE_BYTES), path);
}

export function writeSequenceFile(path: string, sequence: Sequence): Promise<void> {
  return writeJsonFile(path, parseSequence(sequence));
}
