import { BINARY_COMMANDS as C, commandName, replyCommandOf, type Frame } from './command';
import { errorMeaning, mayAnswer } from './error-codes';

/** What a device sent. Command 255 is an error, with its code as the data. */
export type BinaryReply = Readonly<Frame>;

/** Answers to `returnStatus` that need telling apart. The others are the number of the running command. */
export const STATUS = { idle: 0, knobMove: 10, knobJog: 11, stalled: 13, stopping: 23, parked: 65 } as const;

/** Firmware after 6 adds 90, 93 and 99 for a motor that is switched off. */
export function isMoving(status: number): boolean {
  return status !== STATUS.idle && status !== STATUS.stalled && status !== STATUS.parked && status < 90;
}

export function isKnobMove(status: number): boolean {
  return status === STATUS.knobMove || status === STATUS.knobJog;
}

/** A frame does not show whether it has an id: that is a setting of the device that sent it. */
export function decodeFrame(bytes: Uint8Array, withId: boolean): BinaryReply {
  const [address = 0, command = 0, low = 0, middle = 0, high = 0, last = 0] = bytes;
  const bits = low | (middle << 8) | (high << 16);
  return withId
    ? { address, command, data: (bits << 8) >> 8, id: last }
    : { address, command, data: bits | (last << 24) };
}

function idFits(reply: BinaryReply, sent: Frame): boolean {
  return sent.id === undefined || reply.id === sent.id;
}

export function answers(reply: BinaryReply, sent: Frame): boolean {
  if (reply.command !== replyCommandOf(sent) || reply.command === C.error || !idFits(reply, sent))
    return false;
  return sent.command !== C.echo || reply.data === sent.data;
}

export function refuses(reply: BinaryReply, sent: Frame): boolean {
  if (reply.command !== C.error) return false;
  if (sent.id !== undefined && reply.id) return reply.id === sent.id;
  return mayAnswer(reply.data, sent.command);
}

export function describeFrame({ address, command, data, id }: Frame): string {
  const device = address === 0 ? 'all devices' : `device ${address}`;
  const what =
    command === C.error ? `error ${data}, ${errorMeaning(data)}` : `${commandName(command)} ${data}`;
  return `${device}: ${what}${id ? ` (id ${id})` : ''}`;
}
