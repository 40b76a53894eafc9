import { withoutPauses, type Sliced } from '../sliced';
import { fixFocus } from './fixed-focus';
import { framesOf } from './frames';
import { planImaging } from './imaging-plan';
import { tunedStage, tuningWarnings } from './limits';
import type { IoModel, PlanPoint, ScanPlan, StageModel } from './plan';
import type { Protocol } from './protocol';
import { resolveSample, type Sample } from './sample';
import { planWells } from './well-plan';

const INSTANT_IO: IoModel = { readS: 0, switchS: 0 };

function refusalOf(protocol: Protocol, sample: Sample, stage: StageModel): string | undefined {
  if (sample.kind === 'plate' && !sample.calibration.usable) {
    return `${sample.calibration.warnings.join(' ')} A scan would miss its wells: choose the right plate, or record the wells again.`;
  }
  const countsFromHere = protocol.focus?.kind === 'map' && protocol.focus.startMm === undefined;
  if (countsFromHere && stage.focus?.positionMm === undefined) {
    return 'The focus map counts from the starting focus, and the focus axis is not homed. Home it and bring the sample into focus, or give the map a "startMm".';
  }
  return undefined;
}

/** Checks a whole protocol against a stage and times it, with no hardware. */
export function* planSliced(protocol: Protocol, untuned: StageModel, io: IoModel): Sliced<ScanPlan> {
  const stage = tunedStage(untuned, protocol.tuning);
  const sample = resolveSample(protocol);
  const fixed = fixFocus(protocol, sample, stage);
  const plan =
    protocol.kind === 'wells'
      ? yield* planWells(protocol, sample, stage, io, fixed.focusMm)
      : yield* planImaging(protocol, sample, stage, io, fixed.focusMm);
  const warnings = [
    ...(sample.kind === 'plate' ? sample.calibration.warnings : []),
    ...fixed.warnings,
    ...tuningWarnings(untuned, stage),
    ...plan.warnings,
  ];
  return { ...plan, warnings, refusal: refusalOf(protocol, sample, stage) ?? fixed.refusal ?? plan.refusal };
}

/** Takes seconds for the largest plans, so it is not for a process that has a bench open. */
export function planProtocol(protocol: Protocol, untuned: StageModel, io: IoModel = INSTANT_IO): ScanPlan {
  return withoutPauses(planSliced(protocol, untuned, io));
}

/** The points in visiting order; for TDI, the two ends of each pass. */
export function* pathOf(plan: ScanPlan): Generator<PlanPoint> {
  const points: Iterable<PlanPoint & { pass?: number }> =
    plan.kind === 'wells' ? plan.points : framesOf(plan);
  for (const { xMm, yMm, focusMm = plan.fixedFocusMm, well, site, pass = 0 } of points) {
    yield { xMm, yMm, focusMm, well, site };
    const endMm = plan.kind === 'imaging' && plan.tdi && plan.passes[pass]?.lastMm;
    if (endMm) yield { xMm: endMm[0], yMm: endMm[1], focusMm, well, site };
  }
}
