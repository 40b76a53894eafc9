import { fromHex, hex, withoutChecksum } from './frame';

/** How to reach one module, and what to call it in a message. */
export interface Target {
  address: number;
  checksum: boolean;
  label: string;
}

export interface Request<T> {
  /** Without checksum. */
  command: string;
  /** Completes "asked to ...". */
  purpose: string;
  /** Undefined when the text is not a reply to this command. */
  parse(reply: string): T | undefined;
  /** The longest reply, where it is long enough to matter for the deadline. */
  replyChars?: number;
  /** A write may be repeated and is confirmed by a later read; 'once' is never sent twice. Left out: a read. */
  kind?: 'write' | 'once';
  /** For a reply that changes from one moment to the next: how far apart two of them are. */
  distance?(a: T, b: T): number;
  /** The reply in words, for the wire log. */
  describe?(value: T): string;
}

/** A reply that fits its request. No `value` means that the module refused. */
export interface Answer<T> {
  /** As received, checksum included, without the noise before it. */
  frame: string;
  value: T | undefined;
  /** How long it took to come, beyond the time of the bytes. */
  delayMs?: number;
  /** Another frame that fits came right behind it. */
  contested?: boolean;
}

/** No reply starts with a command's leader, so this passes over an adapter's echo as well as noise. */
export function findAnswer<T>(received: string, target: Target, request: Request<T>): Answer<T> | undefined {
  for (let index = 0; index < received.length; index++) {
    if (!'!>?'.includes(received.charAt(index))) continue;
    const frame = received.slice(index);
    const text = target.checksum ? withoutChecksum(frame) : frame;
    if (text === undefined) continue;
    const value = request.parse(text);
    if (value !== undefined || text === `?${hex(target.address)}`) return { frame, value };
  }
  return undefined;
}

export function fitting<T>(target: Target, request: Request<T>): (frame: string) => boolean {
  return (frame) => findAnswer(frame, target, request) !== undefined;
}

/** Parses `!AA` followed by text that matches `data`. In INIT mode, at address 0, AA may be the stored address. */
function addressed<T>(
  address: number,
  data: RegExp,
  decode: (match: RegExpExecArray, from: number) => T | undefined,
): (reply: string) => T | undefined {
  return (reply) => {
    if (!/^![\dA-F]{2}/i.test(reply)) return undefined;
    const from = fromHex(reply.slice(1, 3));
    const match = from === address || address === 0 ? data.exec(reply.slice(3)) : null;
    return match ? decode(match, from) : undefined;
  };
}

/** `$AA` or `~AA` and a body, answered by `!AA` and data. */
export function query<T>(
  address: number,
  [leader, body]: [leader: string, body: string],
  purpose: string,
  data: RegExp,
  decode: (match: RegExpExecArray, from: number) => T | undefined,
): Request<T> {
  return { command: leader + hex(address) + body, purpose, parse: addressed(address, data, decode) };
}

/** The same, answered by `!AA` alone. */
export function setting(
  address: number,
  command: [leader: string, body: string],
  purpose: string,
): Request<true> {
  return { ...query(address, command, purpose, /^$/, () => true as const), kind: 'write' };
}
