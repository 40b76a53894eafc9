import type { ModuleIdentity } from '../../../shared/dcon/identity';
import { recognise } from '../../../shared/dcon/models';
import { BenchlineError, hasCode } from '../../../shared/errors';
import { readConfiguration, readFirmware, readName } from './identify-requests';
import type { AskOptions, DconLine } from './line';
import type { Target } from './request';

function checkAddress(address: number): void {
  if (Number.isInteger(address) && address >= 0 && address <= 255) return;
  throw new BenchlineError(
    'out-of-range',
    `A module's address is a whole number from 0 to 255, not ${address}.`,
  );
}

/** Asks for the name in each of the checksum modes in turn. `timeoutMs` applies to those tries only. */
export async function identify(
  line: DconLine,
  address: number,
  checksumModes: boolean[],
  { timeoutMs, ...options }: AskOptions,
): Promise<ModuleIdentity> {
  checkAddress(address);
  let failure: unknown;
  for (const checksum of checksumModes) {
    const target = { address, checksum, label: `module at address ${address}` };
    let name: string;
    try {
      name = await line.ask(target, readName(address), { ...options, timeoutMs, attempts: 1 });
    } catch (error) {
      if (!hasCode(error, 'reply-timeout', 'bad-reply', 'command-rejected')) throw error;
      if (error.code === 'command-rejected') return describe(line, target, '', options);
      if (!hasCode(failure, 'bad-reply')) failure = error;
      continue;
    }
    return describe(line, target, name.trim(), options);
  }
  throw failure;
}

async function describe(
  line: DconLine,
  target: Target,
  name: string,
  options: AskOptions,
): Promise<ModuleIdentity> {
  const { address, checksum } = target;
  line.station(address).checksum = checksum;
  const configuration = await line.ask(target, readConfiguration(address), options);
  const firmware = await line.ask(target, readFirmware(address), options).catch((error: unknown) => {
    if (hasCode(error, 'reply-timeout', 'bad-reply', 'command-rejected')) return undefined;
    throw error;
  });
  return { address, name, firmware, checksum, model: recognise(name, configuration.typeCode), configuration };
}
