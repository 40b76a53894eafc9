import { BenchlineError } from '../../../../shared/errors';
import { StallWatch } from '../../motion/stall-watch';
import type { Channel } from './channel';
import { BINARY_COMMANDS as C, type Frame } from './command';
import { deviceError, isFault } from './error-codes';
import type { Inbox } from './inbox';
import { answers, isKnobMove, isMoving, STATUS, type BinaryReply } from './reply';

/** While a reply is due, polling only catches one that was lost. */
const SAFETY_POLL_MS = 250;
const POLL_MS = 25;
/** The slowest speed there is covers several microsteps in this time. */
const STUCK_AFTER_MS = 10_000;

/** After any of these, the stage may be at rest. */
const ENDINGS = new Set<number>([C.home, C.limitActive, C.unexpectedPosition, C.stop]);

/** Gives a function that reads the status, and rejects once a "moving" stage has long stood still. */
function statusWatch(channel: Channel, signal?: AbortSignal): () => Promise<number> {
  const { clock } = channel.link;
  let checkedMs = clock.nowMs();
  const watch = new StallWatch();
  return async () => {
    const status = await channel.read(C.returnStatus, { signal });
    if (!isMoving(status) || clock.nowMs() - checkedMs < STUCK_AFTER_MS) return status;
    const position = await channel.read(C.returnPosition, { signal });
    if (!watch.isProgress(position)) {
      const message = `${channel.label} says that it moves, but its position stays the same. Stop it and home it.`;
      throw new BenchlineError('move-failed', message, { device: channel.label, status });
    }
    checkedMs = clock.nowMs();
    return status;
  };
}

export async function waitForRest(channel: Channel, signal?: AbortSignal): Promise<void> {
  const readStatus = statusWatch(channel, signal);
  while (isMoving(await readStatus())) await channel.link.pause(POLL_MS, signal);
}

/** A stop is never sent twice, so one that did not take effect is for the user to hear of. */
export async function confirmStop(channel: Channel): Promise<void> {
  const status = await channel.read(C.returnStatus, { priority: 'stop' });
  if (!isMoving(status) || status === STATUS.stopping) return;
  const remedy = isKnobMove(status) ? 'Turn its knob to the centre.' : 'Stop it again, or switch it off.';
  throw new BenchlineError('write-unconfirmed', `${channel.label} is still moving. ${remedy}`, {
    device: channel.label,
    status,
  });
}

/**
 * A move that a device has accepted. Its reply comes when it ends. The manuals leave open whether a replaced or stopped
 * move gets one, and whether firmware 5 refuses or ignores a move while its knob is off centre, so either is taken.
 */
export class Motion {
  private constructor(
    private readonly channel: Channel,
    private readonly sent: Frame,
    private readonly inbox: Inbox,
    private readonly firstStatus: number,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /** Sends it once. Call `end` afterwards, or it collects frames for ever. */
  static start(channel: Channel, command: number, data: number, signal?: AbortSignal): Promise<Motion> {
    const { link, address } = channel;
    const send = async (): Promise<Motion> => {
      const sent = channel.frame(command, data);
      let accepted = false;
      const inbox = link.inbox((reply) => {
        if (reply.address !== address) return false;
        if (reply.command === C.returnStatus) return !accepted;
        return reply.command === C.error
          ? isFault(reply.data)
          : answers(reply, sent) || ENDINGS.has(reply.command);
      });
      try {
        const status = await channel.order(sent, C.returnStatus);
        accepted = true;
        // If it is still under way, an ending ahead of that answer was that of an earlier move.
        if (isMoving(status.data)) inbox.replies.splice(0, inbox.replies.indexOf(status) + 1);
        return new Motion(channel, sent, inbox, status.data, signal);
      } catch (error) {
        inbox.close();
        throw error;
      }
    };
    return channel.turn(send, { priority: 'write', signal, moves: address });
  }

  /** False for a move that is over already, or that never began. */
  get isUnderWay(): boolean {
    return isMoving(this.firstStatus) && !isKnobMove(this.firstStatus);
  }

  /** Resolves at rest, with the move's own reply if that came and is `plausible`. */
  async end(plausible: (position: number) => boolean = () => true): Promise<BinaryReply | undefined> {
    const { channel, sent, inbox, signal } = this;
    const readStatus = statusWatch(channel, signal);
    const isArrival = (reply: BinaryReply): boolean =>
      sent.command === C.moveAtSpeed
        ? reply.command === C.limitActive
        : answers(reply, sent) && plausible(reply.data);
    let status = this.firstStatus;
    try {
      for (;;) {
        const replies = inbox.replies.splice(0);
        this.#checkForTrouble(status, replies);
        const arrival = replies.find(isArrival);
        if (arrival || !isMoving(status)) return arrival;
        await inbox.fills(1, channel.autoReply ? SAFETY_POLL_MS : POLL_MS, signal);
        if (!inbox.replies.some(isArrival)) status = await readStatus();
      }
    } finally {
      inbox.close();
    }
  }

  #checkForTrouble(status: number, replies: readonly BinaryReply[]): void {
    const device = this.channel.label;
    const fault = replies.find((reply) => reply.command === C.error);
    if (fault) throw deviceError(device, fault.data);
    if (status === STATUS.stalled || replies.some((reply) => reply.command === C.unexpectedPosition)) {
      const message = `${device} stalled. Check that nothing blocks it, lower its speed, and home it.`;
      throw new BenchlineError('move-failed', message, { device });
    }
    if (isKnobMove(status)) {
      const message = `The knob of ${device} has taken over. Turn it to the centre, then try again.`;
      throw new BenchlineError('move-interrupted', message, { device });
    }
  }
}
