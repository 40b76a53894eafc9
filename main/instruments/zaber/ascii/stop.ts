import type { Channel } from './channel';
import { checkAccepted } from './errors';
import type { AsciiReply } from './reply';

const MOST_AXES = 9;
const MOST_GROUPS = 4;

/** A lamp, an empty socket and a joystick refuse a stop, and so may an axis that cannot move. */
const hasStopped = ({ accepted, busy, data }: AsciiReply): boolean =>
  accepted || !busy || data === 'BADCOMMAND';

/** Which group an axis is in cannot be asked ahead of the queue, so all are stopped. Those not set up refuse. */
async function stopGroups(device: Channel): Promise<boolean> {
  const replies = await Promise.all(
    Array.from({ length: MOST_GROUPS }, (_, index) =>
      device.send(`lockstep ${index + 1} stop`, { allowRejection: true }),
    ),
  );
  return replies.some(({ accepted }) => accepted);
}

async function checkStopped(channel: Channel, replies: readonly AsciiReply[]): Promise<void> {
  const isLinked = ({ accepted, busy, data }: AsciiReply): boolean =>
    !accepted && busy && data === 'LOCKSTEP';
  const groupsStopped = replies.some(isLinked) && (await stopGroups(channel.to(0, channel.label)));
  for (const reply of replies) {
    if (!hasStopped(reply) && !(groupsStopped && isLinked(reply)))
      checkAccepted(reply, channel.label, 'stop');
  }
}

/** An axis in a lockstep group stops with its group. */
export async function stopAxis(axis: Channel): Promise<void> {
  await checkStopped(axis, [await axis.send('stop', { allowRejection: true })]);
}

/** For a device that has refused to stop as a whole, which it does when any one axis refuses. */
export async function stopEachAxis(device: Channel, axisCount = MOST_AXES): Promise<void> {
  const results = await Promise.allSettled(
    Array.from({ length: axisCount }, (_, index) =>
      device.to(index + 1, device.label).send('stop', { allowRejection: true }),
    ),
  );
  const replies = results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []));
  await checkStopped(
    device,
    replies.filter(({ data }) => data !== 'BADAXIS'),
  );
  for (const result of results) if (result.status === 'rejected') throw result.reason;
}
