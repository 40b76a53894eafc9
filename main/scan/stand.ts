import { BenchlineError } from '../../shared/errors';
import { tidyMm, type Xy } from '../../shared/plate/xy';
import { mm } from '../../shared/scan/limits';
import type { AxisModel, PlanPoint, StageModel } from '../../shared/scan/plan';
import { moveS } from '../../shared/scan/trapezoid';
import { wasMovedByHand } from '../instruments/motion/axis';
import type { JobContext } from './job';
import { readStage, type StandStatus } from './stage-status';

/** Above the jitter of an encoder at rest. */
const STILL_WITHIN_MM = 0.002;

/** The stage at rest on one point, as it reported itself. */
export interface Stand {
  stageMm: Xy;
  focusMm: number | undefined;
  /** Settling counts from here, which can be before the news of it had crossed the wire. */
  sinceMs: number;
  /** What a slow adapter adds to each exchange with the stage. */
  delayS?: number;
  /** Throws unless the stage has stayed there since it arrived. */
  confirm(): Promise<void>;
}

function assertStill(status: StandStatus, name: string, atMm: number, where: string): void {
  const { position, moving, homed, warnings } = status;
  if (!homed) {
    throw new BenchlineError(
      'not-homed',
      `The axis "${name}" lost its reference at ${where}, as after a power cut. Home it to go on.`,
      { axis: name },
    );
  }
  const shifted = Math.abs(position - atMm) > STILL_WITHIN_MM;
  if (!shifted && !moving && !wasMovedByHand(warnings)) return;
  throw new BenchlineError(
    'move-interrupted',
    `The axis "${name}" was moved at ${where}${shifted ? `, from ${mm(atMm)} to ${mm(position)} mm` : ''}, so nothing was recorded there. Keep clear of the joystick and the knobs, and resume.`,
    { axis: name },
  );
}

/** Every axis is told to move each time, which also undoes a nudge that came between two points. */
export async function standAt(
  context: JobContext,
  { x, y, focus, delayS }: StageModel,
  point: PlanPoint,
): Promise<Stand> {
  const { bench, activity, signal } = context;
  const goals: [AxisModel | undefined, number | undefined][] = [
    [x, point.xMm],
    [y, point.yMm],
    [focus, point.focusMm],
  ];
  const targets = goals
    .flatMap(([model, position]) => {
      if (!model || position === undefined) return [];
      const fromMm = bench.axes.get(model.name).state().position ?? position;
      return { axis: model.name, position, takesS: moveS(position - fromMm, model) };
    })
    // The longest move is sent first, so that the others' commands cost no time.
    .sort((a, b) => b.takesS - a.takesS);
  const reachedMm = (await bench.axes.move(targets, { activity, signal })).map(tidyMm);
  const reachedBy = (name: string | undefined): number | undefined =>
    reachedMm[targets.findIndex(({ axis }) => axis === name)];
  const [xMm = NaN, yMm = NaN, focusMm] = [x.name, y.name, focus?.name].map(reachedBy);
  const restedByMs = targets.map(({ axis }) => bench.axes.get(axis).driver.restedByMs ?? bench.clock.nowMs());
  const where = point.well ?? `${mm(xMm)}, ${mm(yMm)} mm`;
  return {
    stageMm: [xMm, yMm],
    focusMm,
    delayS,
    sinceMs: Math.max(...restedByMs),
    async confirm() {
      const axes = [x, y, ...(focus && focusMm !== undefined ? [focus] : [])];
      const statuses = await readStage(
        axes.map(({ name }) => bench.axes.get(name)),
        signal,
      );
      for (const [name, status] of statuses) assertStill(status, name, reachedBy(name) ?? NaN, where);
    },
  };
}
