import { BenchlineError } from '../../../shared/errors';
import type { CallOptions } from '../io';
import type { Link } from './link';

export function heldByWatchdog(device: string, purpose: string, evidence = {}): BenchlineError {
  const message = `The ${device} ignored the command to ${purpose}, because its watchdog has tripped. Clear the trip in the module's settings.`;
  return new BenchlineError('write-ignored', message, { device, ...evidence });
}

/** Sends a command that drives an output. ICP modules answer a bare `!` when they ignore it, which is no success. */
export async function writeOutput(
  link: Link,
  command: string,
  purpose: string,
  options: CallOptions,
  accepted = /^>$/,
): Promise<void> {
  const parse = (reply: string) =>
    accepted.test(reply) ? 'accepted' : reply === '!' ? 'ignored' : reply === '?' ? 'refused' : undefined;
  const outcome = await link.ask({ command, purpose, parse, kind: 'write' }, options);
  const details = { device: link.label, sent: command };
  if (outcome === 'refused') {
    const message = `The ${link.label} refused to ${purpose}. Check the channel and the value against its range.`;
    throw new BenchlineError('command-rejected', message, { ...details, reply: '?' });
  }
  if (outcome === 'ignored') throw heldByWatchdog(link.label, purpose, { sent: command, reply: '!' });
}
