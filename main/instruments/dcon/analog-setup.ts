import type { AnalogInputModel } from '../../../shared/dcon/models';
import type { CallOptions } from '../io';
import { fromBits, fromHex, hex, toBits } from './frame';
import type { Link } from './link';
import { query, setting, type Request } from './request';

/** How an analog input module is set up, beyond its `$AA2` configuration. */
export interface AnalogSetup {
  rangeCodes: number[];
  perChannel: boolean;
  enabled: boolean[];
  /** Zero where the module has no channel mask. */
  maskDigits: number;
}

/** A module wired for more than 16 inputs numbers them with two digits. */
export const channelDigits = (channel: number, count: number): string => hex(channel, count > 16 ? 2 : 1);

export function readChannelRange(address: number, digits: string): Request<number> {
  const reply = new RegExp(`^C${digits}R?([\\dA-F]{2})$`, 'i');
  const purpose = `give the range of channel ${fromHex(digits)}`;
  return query(address, ['$', `8C${digits}`], purpose, reply, ([, code = '']) => fromHex(code));
}

export function writeChannelRange(address: number, digits: string, code: number): Request<true> {
  return setting(address, ['$', `7C${digits}R${hex(code)}`], `set the range of channel ${fromHex(digits)}`);
}

export function writeMask(address: number, enabled: readonly boolean[], digits: number): Request<true> {
  return setting(address, ['$', `5${hex(fromBits(enabled), digits)}`], 'switch channels on and off');
}

async function countInputs(link: Link, model: AnalogInputModel, options: CallOptions): Promise<number> {
  if (!model.singleEnded) return model.inputs;
  const wiring = query(link.address, ['@', 'S'], 'give its wiring mode', /^[01]$/, ([mode]) => mode);
  return (await link.askIfSupported(wiring, options)) === '1' ? model.inputs * 2 : model.inputs;
}

export async function readAnalogSetup(
  link: Link,
  model: AnalogInputModel,
  options: CallOptions,
): Promise<AnalogSetup> {
  const { address } = link;
  const count = await countInputs(link, model, options);
  const rangeOf = (channel: number) => readChannelRange(address, channelDigits(channel, count));
  const perChannel =
    model.perChannel === 'perhaps'
      ? (await link.askIfSupported(rangeOf(0), options)) !== undefined
      : model.perChannel === true;
  const rangeCodes: number[] = [];
  for (let channel = 0; channel < count; channel++) {
    rangeCodes.push(
      perChannel ? await link.ask(rangeOf(channel), options) : link.identity.configuration.typeCode,
    );
  }
  const digits = count > 8 ? /^([\dA-F]{2}){2,3}$/i : /^[\dA-F]{2}$/i;
  const readMask = query(address, ['$', '6'], 'say which channels are on', digits, ([mask]) => mask);
  const mask = count > 1 ? await link.askIfSupported(readMask, options) : undefined;
  return {
    rangeCodes,
    perChannel,
    enabled: toBits(mask ? fromHex(mask) : -1, count),
    maskDigits: mask?.length ?? 0,
  };
}
