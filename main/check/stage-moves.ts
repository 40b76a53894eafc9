// The moves of a stage's check. Each resolves with what the stage reported.

import { allowedEnd, formatPosition, type Direction } from '../../shared/bench/axis-state';
import { BenchlineError, hasCode, messageOf, throwIfAborted } from '../../shared/errors';
import type { Activity } from '../bench/activities';
import type { BenchAxis } from '../bench/axes/bench-axis';
import { assertReady } from '../bench/axes/checks';
import { HeldJog } from '../bench/axes/held-jog';
import { drive } from '../bench/axes/moves';
import { sleep } from '../clock';

/** In mm or degrees a second. */
const SLOW_PER_S = 2;
const STOP_AFTER_S = 1;
const KNOB_WINDOW_S = 8;
const CABLE_WINDOW_S = 10;
const PLUG_IN_WITHIN_S = 60;
const LOOK_EVERY_MS = 100;

const failure = (message: string): BenchlineError => new BenchlineError('device-fault', message);
/** Puts the step back to waiting, since nothing was learnt about the stage. */
const tryAgain = (message: string): BenchlineError =>
  new BenchlineError('aborted', `${message} Try again, or skip it.`);

/** Where the axis is, and the side on which it has more room. */
async function survey(axis: BenchAxis, signal: AbortSignal) {
  const { position } = await axis.status({ signal });
  const description = assertReady(axis);
  const roomTo = (direction: Direction): number =>
    direction * (allowedEnd(description, direction) - position);
  const direction: Direction = roomTo(1) >= roomTo(-1) ? 1 : -1;
  return { position, description, direction, room: roomTo(direction) };
}

async function whereItIs(axis: BenchAxis, signal: AbortSignal): Promise<string> {
  return formatPosition((await axis.status({ signal })).position, axis.description.unit);
}

/** A move that lasts `durationS` if there is room for it, and is slow where the stage takes a speed for one move. */
async function longMove(axis: BenchAxis, durationS: number, signal: AbortSignal) {
  const { position, description, direction, room } = await survey(axis, signal);
  const { takesSpeedPerMove } = axis.driver;
  const speedPerS = Math.min(description.speedPerS, takesSpeedPerMove ? SLOW_PER_S : Infinity);
  const distance = Math.min(room, speedPerS * durationS);
  const target = position + direction * distance;
  const start = (): Promise<number[]> =>
    drive([axis], async () => {
      const options = { signal, speedPerS: takesSpeedPerMove ? speedPerS : undefined };
      return [(await axis.driver.moveAbsolute(target, options)) ?? target];
    });
  return { start, target, distance, lastsS: distance / speedPerS };
}

export async function measuredMove(axis: BenchAxis, distance: number, activity: Activity): Promise<string> {
  const { position, description, direction } = await survey(axis, activity.signal);
  const reached = await axis.moveTo(position + direction * distance, { activity });
  return `It reports going from ${formatPosition(position, description.unit)} to ${formatPosition(reached, description.unit)}.`;
}

export async function stoppedMove(axis: BenchAxis, { signal }: Activity): Promise<string> {
  const { start, target, distance, lastsS } = await longMove(axis, 3 * STOP_AFTER_S, signal);
  // A move that is stopped rejects, and how it ended is read from the stage below.
  const moving = start().catch((error: unknown) => error);
  await sleep(axis.context.clock, (lastsS * 1000) / 3, signal);
  await axis.driver.stop();
  const ending = await moving;
  throwIfAborted(signal);
  if (ending instanceof Error && !hasCode(ending, 'aborted', 'move-interrupted')) throw ending;
  const position = await axis.driver.waitUntilIdle({ signal }).catch(() => axis.driver.position({ signal }));
  if (Math.abs(position - target) < distance / 100)
    throw failure('It went on to the end of the move after the stop.');
  return `It stopped at ${await whereItIs(axis, signal)}, short of ${formatPosition(target, axis.description.unit)}.`;
}

export async function knobMove(axis: BenchAxis, { signal }: Activity): Promise<string> {
  const { start } = await longMove(axis, KNOB_WINDOW_S, signal);
  try {
    await start();
  } catch (error) {
    if (!hasCode(error, 'move-interrupted')) throw error;
    return `Benchline was told: ${messageOf(error)}`;
  }
  throw tryAgain('The move ended with no sign of the knob.');
}

export async function moveBeyondTravel(axis: BenchAxis, activity: Activity): Promise<string> {
  try {
    await axis.moveTo(axis.description.travel[1] + 1, { activity });
  } catch (error) {
    if (hasCode(error, 'out-of-range')) return `Refused: ${messageOf(error)}`;
    throw error;
  }
  throw failure('The move was not refused.');
}

/** A jog owns its axis, so this step's own activity must not. */
export async function jogUntilUnplugged(axis: BenchAxis, { signal }: Activity): Promise<string> {
  const { clock } = axis.context;
  const until = async (isDone: () => boolean, limitS: number): Promise<boolean> => {
    const endMs = clock.nowMs() + limitS * 1000;
    while (!isDone() && clock.nowMs() < endMs) await sleep(clock, LOOK_EVERY_MS, signal);
    return isDone();
  };
  const { direction, room } = await survey(axis, signal);
  let broken: unknown;
  const jog = new HeldJog(
    axis,
    direction,
    Math.min(SLOW_PER_S, room / CABLE_WINDOW_S),
    (error) => (broken ??= error),
  );
  const ended = await until(() => broken !== undefined, CABLE_WINDOW_S).finally(() => jog.end());
  if (!ended) throw tryAgain('The line stayed up for the whole jog.');
  if (!hasCode(broken, 'line-closed', 'reply-timeout')) throw broken;
  for (const endMs = clock.nowMs() + PLUG_IN_WITHIN_S * 1000; clock.nowMs() < endMs;) {
    await sleep(clock, 5 * LOOK_EVERY_MS, signal);
    const place = await whereItIs(axis, signal).catch(() => undefined);
    if (place) return `The line was lost, and came back. It stands at ${place}.`;
  }
  throw failure(`The line did not come back within ${PLUG_IN_WITHIN_S} s.`);
}
