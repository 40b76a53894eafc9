import { hasCode } from '../../shared/errors';
import type { TriggerWiring } from '../../shared/scan/protocol';
import type { Bench } from '../bench/bench';
import { sleep } from '../clock';
import { cameraSwitch } from '../scan/camera-switch';

const PULSE_MS = 5;
/** A relay wears with every pulse. */
const EVERY_MS = { stage: 200, bench: 500 };

/** A pulse during a run would put each later picture under the wrong number. */
function isInRun({ activities }: Bench, axis: string): boolean {
  return activities.list().some(({ kind, axes }) => kind !== 'manual' && axes.includes(axis));
}

/**
 * Triggers the camera once, and again for as long as `goOn` says so. Stop all ends it, and so does a run that takes
 * the stage. The stage stays free to be driven.
 */
export async function triggerCamera(
  bench: Bench,
  trigger: TriggerWiring,
  goOn = (): boolean => false,
): Promise<void> {
  const { activities, clock } = bench;
  const x = bench.axes.byRole('x')?.name ?? '';
  if (isInRun(bench, x)) activities.assertMayUse('axes', x);
  const outputs = trigger.benchOutput === undefined ? [] : [trigger.benchOutput];
  const activity = activities.begin({ kind: 'manual', label: 'triggering the camera', outputs });
  const { signal } = activity;
  const isWanted = (): boolean => !signal.aborted && !isInRun(bench, x);
  try {
    const setCamera = await cameraSwitch(bench, trigger, activity);
    while (isWanted()) {
      try {
        await setCamera(true);
        await sleep(clock, PULSE_MS, signal);
      } finally {
        await setCamera(false);
      }
      if (goOn()) await sleep(clock, outputs.length > 0 ? EVERY_MS.bench : EVERY_MS.stage, signal);
      if (!goOn()) return;
    }
  } catch (error) {
    if (!hasCode(error, 'aborted')) throw error;
  } finally {
    activity.end();
  }
}
