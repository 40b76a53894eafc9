import type { ImagingPlan } from '../../../../shared/scan/plan';
import type { ImagingBench, ImagingOptions } from '../../motion/imaging';
import { framesFrom, scriptFor } from './blocks';
import { feedingS } from './feeding';
import { FocusStream } from './focus-stream';
import { FrameScan } from './frame-scan';
import { streamedFocus, streamedStage, unsupported } from './rig';
import { StreamSession } from './stream-session';
import { TdiScan } from './tdi-scan';

export async function canStream(bench: ImagingBench, { refocusing = false } = {}): Promise<boolean> {
  return (
    (await streamedStage(bench)) !== undefined && (!refocusing || (await streamedFocus(bench)) !== undefined)
  );
}

const refocuses = (plan: ImagingPlan): boolean =>
  plan.focus !== undefined || plan.passes.some(({ focusMm }) => focusMm !== undefined);

export async function waitingS(bench: ImagingBench, plan: ImagingPlan): Promise<number> {
  const first = framesFrom(plan, 0).next().value;
  const stage = await streamedStage(bench);
  if (!first || !stage || plan.protocol.mode === 'tdi') return 0;
  const focus = refocuses(plan) ? await streamedFocus(bench) : undefined;
  return feedingS(scriptFor(plan, stage, first, focus?.axes[0]), stage.device.channel.link);
}

/** Runs a plan on the stage's own streams and triggers. */
export async function runImaging(
  bench: ImagingBench,
  plan: ImagingPlan,
  options: ImagingOptions,
): Promise<void> {
  const first = framesFrom(plan, options.firstFrame).next().value;
  if (!first) return;
  const stage =
    (await streamedStage(bench)) ??
    unsupported('This stage cannot time a scan: X and Y must be on one Zaber ASCII device with an output.');
  const tdi = plan.protocol.mode === 'tdi';
  const session = new StreamSession(stage, bench.clock, options.signal);
  const { digitalOutputs } = await stage.device.io.counts();
  const output = Math.max(plan.trigger.cameraOutput, tdi ? plan.trigger.directionOutput : 0);
  if (output > digitalOutputs)
    unsupported(
      `${session.label} has no output ${output}. Choose one from 1 to ${digitalOutputs} in the protocol.`,
    );
  const parts = { plan, stage, session, options, note: (text: string) => bench.report('device', text) };
  const refocusing = refocuses(plan);
  if (tdi)
    return new TdiScan({ ...parts, focus: refocusing ? bench.axes.byRole('focus')?.driver : undefined }).run(
      first,
    );
  if (!refocusing) return new FrameScan({ ...parts, focus: undefined }).run(first);
  const target =
    (await streamedFocus(bench)) ??
    unsupported(
      'To refocus between exposures, the focus must be a Zaber ASCII device of its own with a digital input. Scan without focus.',
    );
  const focus = new FocusStream(new StreamSession(target, bench.clock, options.signal), target.axes[0], plan);
  return new FrameScan({ ...parts, focus }).run(first);
}
