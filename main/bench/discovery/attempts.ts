import { DEFAULT_BAUD, type LineProtocol } from '../../../shared/bench/protocols';

export interface SearchScope {
  protocol?: LineProtocol;
  baud?: number;
  /** RS-485 addresses to ask. Zaber chains are asked as a whole, and only these are listed. */
  addresses?: readonly number[];
  /** Every address at every rate, which takes minutes. */
  full?: boolean;
}

/** One opening of the port. */
export interface Attempt {
  protocol: LineProtocol;
  baud: number | undefined;
  /** For RS-485. */
  addresses: readonly number[];
}

const OTHER_ZABER_RATES = [115200, 9600, 57600, 38400, 19200];
const LIKELY_MODULE_RATES = [9600, 115200, 19200, 38400, 57600];
const RARE_MODULE_RATES = [4800, 2400, 1200, 230400];
/** The factory address, INIT mode's, and the first that people give. */
const FIRST_ADDRESSES = [1, 0, 2, 3];
const LIKELY_ADDRESS_COUNT = 17;

const upTo = (count: number): number[] => Array.from({ length: count }, (_, address) => address);

/**
 * Likely settings first. Zaber Binary comes before any text at every rate, because a Binary device takes any six
 * bytes for a command.
 */
export function attemptsFor({ protocol, baud, addresses, full }: SearchScope, isSerial: boolean): Attempt[] {
  const at = (kind: LineProtocol, rates: number[], asked: readonly number[] = []): Attempt[] => {
    if (rates.length === 0 || (protocol && protocol !== kind) || (kind === 'dcon' && asked.length === 0))
      return [];
    return (isSerial && !baud ? [...new Set(rates)] : [baud]).map((rate) => ({
      protocol: kind,
      baud: rate,
      addresses: asked,
    }));
  };
  const wanted = addresses ?? upTo(full ? 256 : LIKELY_ADDRESS_COUNT);
  const first = FIRST_ADDRESSES.filter((address) => wanted.includes(address));
  const rest = wanted.filter((address) => !first.includes(address));
  const moduleRates = [...LIKELY_MODULE_RATES, ...(full ? RARE_MODULE_RATES : [])];
  const [usualAscii, ...otherAscii] = at('zaber-ascii', OTHER_ZABER_RATES);
  return [
    ...at('zaber-binary', [DEFAULT_BAUD['zaber-binary'], ...OTHER_ZABER_RATES]),
    ...(usualAscii ? [usualAscii] : []),
    ...at('dcon', moduleRates, first),
    ...otherAscii,
    ...at('dcon', moduleRates, rest),
  ];
}

/** What is still worth trying once `answered` has found something. One RS-485 line can hold several rates. */
export function attemptsLeft(left: Attempt[], answered: Attempt, { full }: SearchScope): Attempt[] {
  if (answered.protocol !== 'dcon') return [];
  return left.filter(({ protocol, baud }) => protocol === 'dcon' && (full || baud === answered.baud));
}
