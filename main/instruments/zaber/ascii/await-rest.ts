import { BenchlineError } from '../../../../shared/errors';
import { clamp } from '../../../../shared/numbers';
import { onAbort } from '../../../clock';
import { StallWatch } from '../../motion/stall-watch';
import type { Channel } from './channel';
import { numberIn, takenOver } from './errors';
import type { AsciiReply } from './reply';

const POLL_MS = 50;
const UNPREDICTED_POLL_MS = 15;
/** A poll this close before the arrival would still hold the line when the right moment comes. */
const CLEAR_MS = 15;
const POLL_BYTES = '/1 1 10 get pos:00\n'.length;
/** A poll that comes a hair early costs a whole exchange, so the margin follows how uneven the line's delays are. */
const MARGIN_MS = { least: 0.2, most: 2, afterMiss: 0.25, afterHit: -0.025 };
const margins = new WeakMap<Channel['link'], number>();
const STUCK_MS = 30_000;

export interface RestOptions {
  signal?: AbortSignal;
  /** When the axis should arrive, where that can be worked out. */
  dueMs?: number;
  /** Gives up as soon as the knob takes over. */
  ownMove?: boolean;
}

/** Ends early on an alert from this axis, and on an abort, which the next command then reports. */
function sleepUntilAlert(
  { link, address, axis }: Channel,
  delayMs: number,
  signal?: AbortSignal,
  punctual = false,
): Promise<void> {
  return new Promise((resolve) => {
    if (delayMs <= 0 || signal?.aborted) return resolve();
    const wake = (): void => {
      for (const cancel of cancels) cancel();
      resolve();
    };
    const cancels = [
      link.clock.after(delayMs, wake, punctual),
      link.alerts.on((alert) => alert.address === address && [0, axis].includes(alert.axis) && wake()),
      link.transport.closed.on(wake),
      onAbort(signal, wake),
    ];
  });
}

/**
 * Polls the position, whose reply also tells whether the axis is at rest.
 * One poll is timed to reach the device just as the move ends, so most moves lose no time to polling.
 */
export async function awaitRest(
  channel: Channel,
  { signal, dueMs, ownMove }: RestOptions,
): Promise<{ position: number; reply: AsciiReply }> {
  const { link, label } = channel;
  const marginMs = margins.get(link) ?? MARGIN_MS.least;
  const askAtMs = dueMs === undefined ? undefined : dueMs - link.wireTimeMs(POLL_BYTES) + marginMs;
  const watch = new StallWatch();
  let progressMs = link.clock.nowMs();
  for (let polls = 0; ; polls++) {
    const leftMs = (askAtMs ?? NaN) - link.clock.nowMs();
    if (askAtMs === undefined) await sleepUntilAlert(channel, polls > 0 ? UNPREDICTED_POLL_MS : 0, signal);
    else if (leftMs > POLL_MS + CLEAR_MS) await sleepUntilAlert(channel, POLL_MS, signal);
    else if (leftMs > 0) await sleepUntilAlert(channel, leftMs, signal, true);
    else if (polls > 0)
      await sleepUntilAlert(channel, Math.min(UNPREDICTED_POLL_MS, -leftMs / 4 - 2), signal);
    const reply = await channel.send('get pos', { signal });
    const position = numberIn(reply, label, 'get pos');
    if (leftMs > 0 && leftMs <= POLL_MS + CLEAR_MS) {
      const changeMs = reply.busy ? MARGIN_MS.afterMiss : MARGIN_MS.afterHit;
      margins.set(link, clamp(marginMs + changeMs, MARGIN_MS.least, MARGIN_MS.most));
    }
    if (!reply.busy) return { position, reply };
    if (ownMove && reply.flag === 'NC') throw takenOver(label);
    if (watch.isProgress(position)) progressMs = link.clock.nowMs();
    if (link.clock.nowMs() - progressMs > STUCK_MS) {
      const message = `${label} says that it is busy but has not moved any further for ${STUCK_MS / 1000} s. Check it for an obstacle, or for vibration that keeps it from settling.`;
      throw new BenchlineError('move-failed', message, { device: label });
    }
  }
}
