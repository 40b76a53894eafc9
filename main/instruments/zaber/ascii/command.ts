import { asNumber } from '../../../../shared/arguments';
import { BenchlineError } from '../../../../shared/errors';
import { checksumOf } from './checksum';

export interface AsciiCommand {
  /** 1 to 99, or 0 for every device. */
  address: number;
  /** 1 to 9, or 0 (the default) for the whole device. */
  axis?: number;
  /** Such as `move abs 10000`. Empty asks for the status. */
  text: string;
}

/** Every device takes this many bytes, with the slash, checksum and line end. */
const PACKET_BYTES = 80;
const FRAME_BYTES = '/:00\n'.length;
const LONGEST_COMMAND_CHARS = 2000;

function refuse(text: string, why: string): never {
  throw new BenchlineError('invalid-input', `${JSON.stringify(text.slice(0, 80))} cannot be sent: ${why}.`);
}

/** Checks a command and evens its spacing. Nothing that passes can end the packet or begin another. */
export function checkCommand({ address, axis = 0, text }: AsciiCommand): Required<AsciiCommand> {
  if (!Number.isInteger(address) || address < 0 || address > 99) refuse(text, 'a device number is 0 to 99');
  if (!Number.isInteger(axis) || axis < 0 || axis > 9) refuse(text, 'an axis number is 0 to 9');
  if (/[^ -~]|[/@#!:\\]/.test(text.replaceAll(' != ', ' ')))
    refuse(text, 'a command is one line of plain characters, without / @ # ! : or \\');
  if (text.length > LONGEST_COMMAND_CHARS) refuse(text, 'it is too long');
  return { address, axis, text: text.trim().replace(/ +/g, ' ') };
}

/** Reads a command as people type it: `/1 2 get pos`. A typed message id or checksum gives way to ours. */
export function parseCommand(typed: string): Required<AsciiCommand> {
  const body = typed
    .trim()
    .replace(/^\//, '')
    .replace(/:[\da-f]{2}$/i, '');
  const [header = '', address = 0, axis = 0] =
    /^ *(\d+)(?: +(\d+)(?: +(?:\d+|--))?)?(?= |$)/.exec(body) ?? [];
  return checkCommand({ address: Number(address), axis: Number(axis), text: body.slice(header.length) });
}

/** One packet, or several for a long command, which needs firmware 7.26. */
export function encodeCommand({ address, axis, text }: Required<AsciiCommand>, id: number): string[] {
  const header = `${address} ${axis} ${id}`;
  const seal = (body: string): string => `/${body}:${checksumOf(body)}\n`;
  const words = text === '' ? [] : text.split(' ');
  const packets: string[] = [];
  let body = header;
  words.forEach((word, index) => {
    const room = PACKET_BYTES - FRAME_BYTES - (index < words.length - 1 ? 1 : 0);
    if (body.length + 1 + word.length > room) {
      packets.push(seal(`${body}\\`));
      body = `${header} cont ${packets.length}`;
    }
    body += ` ${word}`;
    if (body.length > room) refuse(text, 'one of its words is too long');
  });
  return [...packets, seal(body)];
}

export const isSplit = (command: Required<AsciiCommand>): boolean => encodeCommand(command, 99).length > 1;

/** A device takes no exponent. */
export function plainDecimal(value: number, what: string): string {
  if (Math.abs(asNumber(value, `The ${what}`)) < 1e15) return String(Number(value.toFixed(4)));
  throw new BenchlineError('invalid-input', `The ${what} is too large: ${value}.`);
}

export const isStop = (text: string): boolean => /^(lockstep \d+ )?e?stop$/.test(text);

/** Such a command must not follow a stop that was asked for after it. */
export const startsMotion = (text: string): boolean =>
  /^((lockstep \d+ )?(move|home)|(stream|pvt) \d+ (?!info|setup disable)|trigger (\w+ )?\d+ enable)/.test(
    text,
  );

/** Such a command changes nothing, so it can be repeated. */
export const onlyReads = (text: string): boolean =>
  /^($|get |warnings$|io (get|info)|tools (echo|parking state|storepos \d+$)|stream \d+ info|trigger (show|info))/.test(
    text,
  );

/** The reply to such a command may come from the new address. */
export const changesAddress = (text: string): boolean => /^(renumber|set comm\.address)/.test(text);
