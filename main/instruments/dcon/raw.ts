import { BenchlineError } from '../../../shared/errors';
import { fromHex } from './frame';

/** One command: a leader, an address or `**`, and printable text with no second leader in it. */
const ONE_COMMAND = /^[$#%@~]([\dA-F]{2}|\*\*)((?![$#%@~])[ -~]){0,60}$/i;

/**
 * Span, zero, trim, 10 V and cold-junction calibration, erasing or reloading it, and unlocking it.
 * The same letters read a value on some models, but a wrong guess cannot be undone.
 */
const CALIBRATION = /^(\$..([01]|3.|7(?!C.{1,2}R)|9[+-]|[PQ]C|S\d)|~..E)/i;

/** Leaves ranges, format and channel mask as they are. */
const KEEPS_SETTINGS = /^(#|\$..[MF2468AB]|~..[0-5])/i;

/** Names, settings and values. Other commands may only read too, but not on every model. */
const ONLY_READS = /^(\$..([MF26]|[68]C?\d|X[12])|#..[\dA-F]?|~..[02D]|@..)$/i;

export const onlyReads = (text: string): boolean => ONLY_READS.test(text.trim());

export interface RawCommand {
  command: string;
  /** Undefined for a broadcast. */
  address: number | undefined;
  keepsSettings: boolean;
}

export function checkRawCommand(text: string): RawCommand {
  const command = text.trim();
  if (!ONE_COMMAND.test(command)) {
    const message =
      'Send one command at a time: one of $ # % @ ~, two hex digits for the address, then the rest, as in $01M.';
    throw new BenchlineError('invalid-input', message);
  }
  if (CALIBRATION.test(command.replaceAll(' ', ''))) {
    const message = `${command} can change a module's calibration, so Benchline never sends it. Calibrate with the maker's utility.`;
    throw new BenchlineError('invalid-input', message, { sent: command });
  }
  const address = command[1] === '*' ? undefined : fromHex(command.slice(1, 3));
  return { command, address, keepsSettings: KEEPS_SETTINGS.test(command) };
}
