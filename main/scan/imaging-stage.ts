import { BenchlineError } from '../../shared/errors';
import type { ImagingPlan, ScanPlan } from '../../shared/scan/plan';
import type { Bench } from '../bench/bench';
import type { ImagingOptions } from '../instruments/motion/imaging';

/** Whether the stage can time a scan by itself; with `refocusing`, also moving the focus between exposures. */
export async function canStream(bench: Bench, options?: { refocusing?: boolean }): Promise<boolean> {
  return (await bench.axes.byRole('x')?.line.imaging?.canStream(bench, options)) ?? false;
}

/** The plan, with the time that its stage will wait for the PC to send more of the stream. */
export async function withStreamWaits(bench: Bench, plan: ScanPlan): Promise<ScanPlan> {
  const imaging = bench.axes.byRole('x')?.line.imaging;
  if (!imaging || plan.kind !== 'imaging' || plan.pacing !== 'stream') return plan;
  return { ...plan, durationS: plan.durationS + (await imaging.waitingS(bench, plan)) };
}

export async function runStreamed(bench: Bench, plan: ImagingPlan, options: ImagingOptions): Promise<void> {
  const imaging = bench.axes.byRole('x')?.line.imaging;
  if (imaging) return imaging.run(bench, plan, options);
  throw new BenchlineError(
    'unsupported',
    'This stage cannot time a scan. Plan the scan again on this bench.',
  );
}

/** Switches a digital output of the X axis's device. Undefined where that has no such output. */
export async function stageOutput(
  bench: Bench,
  channel: number,
): Promise<((on: boolean) => Promise<void>) | undefined> {
  return bench.axes.byRole('x')?.device.digitalOutput?.(channel);
}
