import { checksumOf } from './checksum';

export interface AsciiReply {
  address: number;
  axis: number;
  /** False for a rejection, whose reason is in `data`. */
  accepted: boolean;
  busy: boolean;
  /** The most important active warning flag. It says nothing about this command. */
  flag: string | undefined;
  /** With the parts of a split reply joined. */
  data: string;
  /** The info lines that followed, where they were asked for. */
  info: string[];
}

/** Sent unasked, as when an axis comes to rest while `comm.alert` is on. */
export interface AsciiAlert {
  address: number;
  axis: number;
  /** A joystick's key alert may have no status. */
  busy: boolean | undefined;
  flag: string | undefined;
  data: string;
}

export type Packet = { id: number | undefined; checksummed: boolean; more: boolean } & (
  | ({ kind: 'reply' } & Omit<AsciiReply, 'info'>)
  | ({ kind: 'alert' } & AsciiAlert)
  | { kind: 'info'; address: number; axis: number; continues: boolean; data: string }
);

const FRAME = /^([@#!])([ -9;-~]*?)(\\?)(?::(..))?$/;
const REPLY = /^(\d\d?) (\d) (?:(\d\d?) )?(OK|RJ) (IDLE|BUSY) (\S\S) +(\S.*)$/;
const INFO = /^(\d\d?) (\d)(?: (\d\d?))?(?: (cont))?(?: (.*))?$/;
const ALERT = /^(\d\d?) (\d)(?: (IDLE|BUSY) (\S\S))?(?: (.*))?$/;

const flagOf = (word: string | undefined): string | undefined => (word === '--' ? undefined : word);
const idOf = (word: string | undefined): number | undefined =>
  word === undefined ? undefined : Number(word);

/** Undefined for a line that is malformed or fails its checksum. */
export function parsePacket(line: string): Packet | undefined {
  const [, start, content = '', slash = '', checksum] = FRAME.exec(line) ?? [];
  if (checksum !== undefined && checksum.toUpperCase() !== checksumOf(content + slash)) return undefined;
  const match = (start === '@' ? REPLY : start === '#' ? INFO : ALERT).exec(content.trimEnd());
  if (!match) return undefined;
  const [, address, axis, ...fields] = match;
  const common = {
    address: Number(address),
    axis: Number(axis),
    checksummed: !!checksum,
    more: slash !== '',
  };
  if (start === '@') {
    const [id, verdict, status, flag, data = ''] = fields;
    const state = { accepted: verdict === 'OK', busy: status === 'BUSY', flag: flagOf(flag) };
    return { kind: 'reply', ...common, id: idOf(id), ...state, data };
  }
  if (start === '#') {
    const [id, cont, data = ''] = fields;
    return { kind: 'info', ...common, id: idOf(id), continues: cont !== undefined, data };
  }
  const [status, flag, data = ''] = fields;
  const busy = status === undefined ? undefined : status === 'BUSY';
  return { kind: 'alert', ...common, id: undefined, busy, flag: flagOf(flag), data };
}

/** As a terminal shows it: without message ids or checksums. */
export function replyLines({ address, axis, accepted, busy, flag, data, info }: AsciiReply): string[] {
  const header = `${String(address).padStart(2, '0')} ${axis}`;
  const reply = `@${header} ${accepted ? 'OK' : 'RJ'} ${busy ? 'BUSY' : 'IDLE'} ${flag ?? '--'} ${data}`;
  return [reply, ...info.map((text) => `#${header} ${text}`)];
}
