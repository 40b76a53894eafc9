import { BenchlineError } from '../../../../shared/errors';
import type { Channel } from './channel';
import {
  BINARY_COMMANDS as C,
  isAnsweredAtRest,
  isQuery,
  needsSilence,
  startsMotion,
  type Frame,
} from './command';
import { INBOX_CAPACITY } from './inbox';
import type { Link, TurnOptions } from './link';
import { Motion } from './motion';
import { answers, isMoving, refuses, type BinaryReply } from './reply';

/** Nothing marks the last reply of several, so they are collected until this long after the latest. */
const LAST_REPLY_MS = 200;
/** Devices need half a second of silence, and a renumbering up to one. */
const SILENCE_MS = 1000;

function turnFor(address: number, command: number, signal?: AbortSignal): TurnOptions {
  if (isQuery(command)) return { signal };
  return {
    signal,
    priority: command === C.stop ? 'stop' : 'write',
    moves: startsMotion(command) ? address : undefined,
  };
}

/** Sends once, and resolves with every reply and refusal that comes promptly, from whichever device. */
export function collect(link: Link, sent: Frame, signal?: AbortSignal): Promise<BinaryReply[]> {
  const exchange = async (): Promise<BinaryReply[]> => {
    const inbox = link.inbox((reply) => answers(reply, sent) || refuses(reply, sent));
    try {
      await link.post(sent);
      if (needsSilence(sent.command)) await link.pause(SILENCE_MS);
      let waitMs =
        isAnsweredAtRest(sent.command) || needsSilence(sent.command) ? LAST_REPLY_MS : link.replyTimeoutMs;
      while (inbox.replies.length < INBOX_CAPACITY && (await inbox.fills(inbox.replies.length + 1, waitMs))) {
        waitMs = LAST_REPLY_MS;
      }
      return inbox.replies;
    } finally {
      inbox.close();
    }
  };
  return link.turn(
    () => (sent.command === C.renumber ? link.whileRenumbering(exchange()) : exchange()),
    turnFor(sent.address, sent.command, signal),
  );
}

/** To every device or to an alias. For a move, it waits until all of them are at rest. */
export async function sendToMany(link: Link, sent: Frame, signal?: AbortSignal): Promise<BinaryReply[]> {
  if (!isAnsweredAtRest(sent.command)) return collect(link, sent, signal);
  const inbox = link.inbox((reply) => answers(reply, sent));
  try {
    const refusals = (await collect(link, sent, signal)).filter((reply) => reply.command === C.error);
    const status = { address: sent.address, command: C.returnStatus, data: 0 };
    const isUnderWay = (reply: BinaryReply): boolean =>
      reply.command === C.returnStatus && isMoving(reply.data);
    while ((await collect(link, status, signal)).some(isUnderWay)) await link.pause(LAST_REPLY_MS, signal);
    return [...refusals, ...inbox.replies];
  } finally {
    inbox.close();
  }
}

/** Resolves with undefined where no reply is due: after a reset, and with auto-reply off. */
export async function sendToOne(
  channel: Channel,
  command: number,
  data: number,
  signal?: AbortSignal,
): Promise<BinaryReply | undefined> {
  const { link, address, label } = channel;
  if (isQuery(command)) return channel.query(command, data, { signal });
  if (isAnsweredAtRest(command)) {
    const reply = await (await Motion.start(channel, command, data, signal)).end();
    if (reply || !channel.autoReply) return reply;
    throw new BenchlineError('move-interrupted', `${label} came to rest without finishing its move.`, {
      device: label,
    });
  }
  const exchange = async (): Promise<BinaryReply | undefined> => {
    const isAnswered = command !== C.reset && channel.autoReply;
    const sent = channel.frame(command, data);
    const reply = isAnswered ? await channel.ask(sent) : void (await link.postAlone(sent));
    if (needsSilence(command)) await link.pause(SILENCE_MS);
    return reply;
  };
  return channel.turn(exchange, turnFor(address, command, signal));
}
