import { BenchlineError, hasCode } from '../../../shared/errors';
import { hasGoodCrc } from './framing';
import { hexOf, type Request } from './request';

const CHECK_PROFILE = 'Check that the profile is the right one';

export const EXCEPTION = { illegalFunction: 1, illegalAddress: 2, illegalValue: 3, busy: 6 };

const MEANINGS: Record<number, string> = {
  1: `it does not have that function. ${CHECK_PROFILE}, its table, and its way of writing`,
  2: `it has no such register. ${CHECK_PROFILE}. A manual's 40001 is wire address 0`,
  3: 'it does not take that value, or so many registers at once. Check the range in its manual',
  4: 'it reports a failure of its own. Check its display, and that the address is right',
  5: 'it is still working on that. Try again in a moment',
  6: 'it is busy. Try again in a moment',
  7: 'it will not do that now. Check that it allows remote control',
  8: 'it reports an error in its memory',
  10: "the gateway has no path to it. Check the address and the gateway's settings",
  11: "it does not answer the gateway. Check its address and power, and the gateway's baud rate and parity",
};
const GATEWAY_EXCEPTIONS = [10, 11];

export const exceptionWords = (code: number): string => MEANINGS[code] ?? 'see that code in its manual';

export function refusal(device: string, { purpose, pdu }: Request, exception: number): BenchlineError {
  return new BenchlineError(
    GATEWAY_EXCEPTIONS.includes(exception) ? 'reply-timeout' : 'command-rejected',
    `The ${device} was asked to ${purpose}, but ${exceptionWords(exception)} (Modbus exception ${exception}).`,
    { device, sent: hexOf(pdu), exception },
  );
}

/** The device itself answered with an exception: any, or one of `codes`. */
export function isRefusal(error: unknown, ...codes: number[]): error is BenchlineError {
  return (
    hasCode(error, 'command-rejected') &&
    (codes.length === 0 || codes.includes(Number(error.details.exception)))
  );
}

/** For a question that not every model can answer. */
export function unlessRefused(error: unknown): undefined {
  if (isRefusal(error, EXCEPTION.illegalFunction, EXCEPTION.illegalAddress, EXCEPTION.illegalValue))
    return undefined;
  throw error;
}

export interface TimeoutFacts {
  device: string;
  endpoint: string;
  unit: number;
  isTcp: boolean;
  sent: Buffer;
  /** What came, beside the adapter's echo. */
  heard: Buffer;
  echoed: boolean;
  waitedMs: number;
}

function likelyCause({ heard, echoed, isTcp, unit }: TimeoutFacts): string {
  if (isTcp)
    return 'Check its address (often 1, 0 or 255). A plain serial server needs Modbus RTU in place of Modbus TCP.';
  if (hasGoodCrc(heard)) {
    return heard[0] === unit
      ? `Its reply does not fit the request. ${CHECK_PROFILE}, or allow the line more time to reply.`
      : `Address ${heard[0]} answered in its place. Allow the line more time to reply, and check that no other program asks on it.`;
  }
  if (heard.length > 0)
    return 'What came back was garbled. Check the baud rate and parity, and that no other device has this address.';
  const echo = echoed ? "Only the adapter's echo came back. " : '';
  return `${echo}Check its power and wiring, its address, the baud rate and parity, and that it is set to Modbus RTU.`;
}

export function noValidReply(facts: TimeoutFacts): BenchlineError {
  const { device, endpoint, sent, heard, waitedMs } = facts;
  return new BenchlineError(
    heard.length > 0 ? 'bad-reply' : 'reply-timeout',
    `The ${device} on ${endpoint} gave no valid reply in ${Math.round(waitedMs)} ms. ${likelyCause(facts)}`,
    { device, sent: hexOf(sent), reply: hexOf(heard.subarray(0, 64)) || undefined, waitedMs },
  );
}
