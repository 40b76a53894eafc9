import { parseProtocol, type Protocol } from '../../shared/scan/protocol';
import { readJsonFile, writeJsonFile } from '../files/json-file';

/** Room for an embedded focus map of the most frames that a plan may have. */
const LARGEST_PROTOCOL_BYTES = 64 * 2 ** 20;

export async function readProtocolFile(path: string): Promise<Protocol> {
  return parseProtocol(await readJsonFile(path, LARGEST_PROTOCOL_BYTES), path);
}

export function writeProtocolFile(path: string, protocol: Protocol): Promise<void> {
  return writeJsonFile(path, parseProtocol(protocol));
}
