import { BenchlineError } from '../../../shared/errors';
import type { TextProfile } from '../../../shared/profiles/text';
import { toTyped } from '../../../shared/text/escapes';
import { quoted } from '../../../shared/text/reply';
import type { HeardLine } from './splitter';

interface TimeoutFacts {
  /** Left out for a stream. */
  query?: string;
  heard: HeardLine | undefined;
  waitedMs: number;
}

function shippedWith({ serial }: TextProfile): string {
  if (!serial?.baud) return '';
  const { baud, dataBits = 8, parity = 'none', stopBits = 1 } = serial;
  return ` (its profile expects ${baud} baud, ${dataBits}${parity.charAt(0).toUpperCase()}${stopBits})`;
}

export function noValidReply(
  profile: TextProfile,
  endpoint: string,
  { query, heard, waitedMs }: TimeoutFacts,
): BenchlineError {
  const settings = `the baud rate, data bits and parity${shippedWith(profile)}`;
  const sent = query && toTyped(query);
  const what = sent ? `gave no valid reply to ${quoted(sent)}` : 'sent no valid line';
  const rest = sent ? "and the profile's query and line end" : 'and that it is set to send by itself';
  const cause = heard?.isGarbled
    ? `What came was garbled. Check ${settings}.`
    : heard
      ? `${quoted(heard.text)} came without a line end. Check ${settings}, and the line end.`
      : `Check its power and cable, ${settings}, ${rest}.`;
  return new BenchlineError(
    heard ? 'bad-reply' : 'reply-timeout',
    `The ${profile.name} on ${endpoint} ${what} in ${Math.round(waitedMs)} ms. ${cause}`,
    { device: profile.name, sent, reply: heard?.text.slice(0, 80), waitedMs },
  );
}
