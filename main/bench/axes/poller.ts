import { sleep } from '../../clock';
import type { BenchAxis } from './bench-axis';
import type { MotionLink } from './link';

const ROUND_MS = 50;

/** How long an axis may go without reporting its position before it is asked. */
const ASK_AFTER_MS = { moving: 80, resting: 200, sharingWithRun: 1000, failed: 3000 };

function askAfterMs(axis: BenchAxis, link: MotionLink): number {
  const owners = link.context.activities
    .list()
    .filter(({ axes }) => link.axes.some(({ name }) => axes.includes(name)));
  const { quality, moving } = axis.state();
  // Waiting for a silent device holds up the whole line, so it is left alone while others are in use.
  if (quality === 'failed') {
    return owners.every(({ axes }) => axes.includes(axis.name)) ? ASK_AFTER_MS.failed : Infinity;
  }
  if (owners.some(({ kind }) => kind !== 'manual')) return ASK_AFTER_MS.sharingWithRun;
  // A jog needs the line to be free for its next move.
  if (owners.length > 0 && !moving) return ASK_AFTER_MS.sharingWithRun;
  return moving ? ASK_AFTER_MS.moving : ASK_AFTER_MS.resting;
}

function ask(axis: BenchAxis, signal: AbortSignal): Promise<unknown> {
  const options = { signal, priority: 'poll' } as const;
  return axis.isDriven ? axis.position(options) : axis.status(options);
}

/** Follows one line's axes until `signal` aborts, one exchange at a time. A knob or joystick can move them unasked. */
export async function pollLink(link: MotionLink, signal: AbortSignal): Promise<void> {
  const { clock } = link.context;
  while (!signal.aborted) {
    for (const axis of link.axes) {
      if (link.downError || clock.nowMs() - axis.askedAtMs < askAfterMs(axis, link)) continue;
      // A failure is kept in the axis's state.
      await link.turns.run(() => ask(axis, signal), { signal }).catch(() => undefined);
    }
    await sleep(clock, ROUND_MS, signal).catch(() => undefined);
  }
}
