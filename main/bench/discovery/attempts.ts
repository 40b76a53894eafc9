import type { LineConfig } from '../../../shared/bench/config';
import { PROTOCOLS, type LineProtocol } from '../../../shared/bench/protocols';
import { DRIVERS } from '../../instruments/protocols';

export interface SearchScope {
  protocol?: LineProtocol;
  baud?: number;
  /** RS-485 addresses to ask. Zaber chains are asked as a whole, and only these are listed. */
  addresses?: readonly number[];
  /** Every address at every rate, which takes minutes. */
  full?: boolean;
}

/** One opening of the port. */
export interface Attempt extends Pick<LineConfig, 'baud' | 'parity' | 'stopBits'> {
  protocol: LineProtocol;
  /** Undefined where the whole line is asked at once. */
  addresses: readonly number[] | undefined;
}

/** Every protocol's passes, in the order of their turns. */
export function attemptsFor(scope: SearchScope, isSerial: boolean): Attempt[] {
  const { addresses, full } = scope;
  const attempts = PROTOCOLS.filter((protocol) => protocol === (scope.protocol ?? protocol))
    .flatMap((protocol) =>
      (DRIVERS[protocol].search?.passes({ addresses, full, isSerial }) ?? []).map((pass) => ({
        protocol,
        ...pass,
      })),
    )
    .filter((pass) => pass.addresses?.length !== 0)
    .sort((a, b) => a.turn - b.turn)
    .flatMap(({ protocol, rates, addresses, parity, stopBits }) =>
      (isSerial && !scope.baud ? rates : [scope.baud]).map((baud): Attempt => ({
        protocol,
        baud,
        addresses,
        ...(isSerial && { parity, stopBits }),
      })),
    );
  return [...new Map(attempts.map((attempt) => [JSON.stringify(attempt), attempt])).values()];
}

/** What is still worth trying once `answered` has found something. One RS-485 line can hold several rates. */
export function attemptsLeft(left: Attempt[], answered: Attempt, { full }: SearchScope): Attempt[] {
  if (!answered.addresses) return [];
  const isAlike = ({ baud, parity, stopBits }: Attempt): boolean =>
    baud === answered.baud && parity === answered.parity && stopBits === answered.stopBits;
  return left.filter((attempt) => attempt.protocol === answered.protocol && (full || isAlike(attempt)));
}
