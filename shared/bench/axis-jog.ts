import { z } from 'zod';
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
