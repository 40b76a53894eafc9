import * as z from 'zod';
import type { AxisRole } from './axis-state';
import { nameSchema } from './fields';

/** The window repeats itself this often while a control is held. */
export const HEARTBEAT_MS = 50;
/** Main stops a jog that has not been repeated for this long. */
export const HEARTBEAT_TIMEOUT_MS = 250;

/**
 * What is held now; an axis that is left out stops. A gesture lasts from the first press to the last release.
 * Once it has ended, for whatever reason, only a new one moves anything.
 */
export const jogBeatSchema = z.strictObject({
  gesture: z.string().min(1).max(100),
  speeds: z.array(z.strictObject({ axis: nameSchema, speedPerS: z.number() })).max(100),
});

export type JogBeat = z.infer<typeof jogBeatSchema>;
export type JogSpeed = JogBeat['speeds'][number];

/** A stick at rest is never exactly at its centre. */
const DEAD_ZONE = 0.18;

function beyondDeadZone(tilt = 0): number {
  const beyond = (Math.min(1, Math.abs(tilt)) - DEAD_ZONE) / (1 - DEAD_ZONE);
  return beyond > 0 ? Math.sign(tilt) * beyond : 0;
}

/** From -1 to 1, where 1 is right or up. It grows evenly from the edge of the dead zone. */
export function stickTilts({
  axes,
  mapping,
}: {
  axes: readonly number[];
  mapping: string;
}): Record<AxisRole, number> {
  const up = (index: number): number => beyondDeadZone(-(axes[index] ?? 0));
  // On other layouts the fourth axis can be a trigger or a throttle, which rests at one end.
  return { x: beyondDeadZone(axes[0]), y: up(1), focus: mapping === 'standard' ? up(3) : 0 };
}
