import type { Link } from './link';
import { query, setting, type Request } from './request';

// The I-7022 and M-7024U keep a digit for the range of each output, counted from 0-20 mA, and one for its slew rate.

const FIRST_RANGE_CODE = 0x30;

export function readOutputType(address: number, channel: number): Request<{ code: number; slew: string }> {
  const purpose = `give the range of output ${channel}`;
  return query(address, ['$', `9${channel}`], purpose, /^(\d)([\dA-F])$/i, ([, range, slew = '']) => ({
    code: FIRST_RANGE_CODE + Number(range),
    slew,
  }));
}

/** The command that sets the range and keeps the slew rate. */
export async function writeOutputType(link: Link, channel: number, code: number): Promise<Request<true>> {
  const { slew } = await link.ask(readOutputType(link.address, channel), {});
  const body = `9${channel}${code - FIRST_RANGE_CODE}${slew}`;
  return setting(link.address, ['$', body], `set the range of output ${channel}`);
}
