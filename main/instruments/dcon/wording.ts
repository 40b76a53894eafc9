import { BenchlineError } from '../../../shared/errors';
import { parseFields } from './fields';
import { hex, withoutChecksum } from './frame';
import type { Answer, Request, Target } from './request';

/** For the wire log. */
export function meaningOf<T>({ value }: Answer<T>, request: Request<T>): string {
  if (value === undefined) return 'refused';
  if (value === true) return 'accepted';
  if (request.describe) return request.describe(value);
  return JSON.stringify(value).replace(/["{}]/g, '').replace(/[,:]/g, '$& ');
}

export function refusal(
  { label }: Target,
  { command, purpose }: Request<unknown>,
  reply: string,
): BenchlineError {
  const message = `The ${label} refused when asked to ${purpose}. Check that this model has that channel or setting.`;
  return new BenchlineError('command-rejected', message, { device: label, sent: command, reply });
}

/** Whether a frame has the shape of some reply from this module, if not of the one that was wanted. */
export function isWellFormed({ address, checksum }: Target, frame: string): boolean {
  const text = checksum ? (withoutChecksum(frame) ?? '') : frame;
  if (text.startsWith('>'))
    return (['engineering', 'hex'] as const).some((format) => parseFields(text.slice(1), format));
  return new RegExp(`^!(${hex(address)}[\\w.+-]*|[\\dA-F]+)$`).test(text);
}

export function unexpected(
  { label }: Target,
  { purpose }: Request<unknown>,
  evidence: { sent: string; reply: string },
): BenchlineError {
  const message = `The ${label} answered ${evidence.reply} when asked to ${purpose}, which Benchline does not expect of this model. It may be a variant or firmware that Benchline does not know. Press Check on its card, and send us the file.`;
  return new BenchlineError('bad-reply', message, { device: label, ...evidence });
}

export function noValidReply(
  { label }: Target,
  port: string,
  evidence: { sent: string; waitedMs: number; reply: string | undefined },
): BenchlineError {
  const details = { device: label, ...evidence };
  return evidence.reply === undefined
    ? new BenchlineError(
        'reply-timeout',
        `The ${label} on ${port} does not answer. Check its power, wiring, address and baud rate.`,
        details,
      )
    : new BenchlineError(
        'bad-reply',
        `The replies from the ${label} on ${port} are garbled. Check the wiring, the baud rate, and that no two modules share the address.`,
        details,
      );
}
