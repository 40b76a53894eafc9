import { countOf } from '../imported';
import { requireFocusAxis } from './focus';
import { mm } from './limits';
import type { AxisModel, StageModel } from './plan';
import type { Focus, Protocol } from './protocol';
import type { Sample, Target } from './sample';

export interface FixedFocus {
  /** For a scan that stays at one focus, and must be able to get back to it. */
  focusMm?: number;
  warnings: string[];
  refusal?: string;
}

/** A position without a focus would be read at whatever the one before it left. */
function fillListed(targets: readonly Target[], chosenMm: number | undefined): string[] {
  const without = targets.filter(({ focusMm }) => focusMm === undefined);
  const listedMm = Float64Array.from(targets.flatMap(({ focusMm }) => focusMm ?? [])).sort();
  const focusMm = chosenMm ?? listedMm[(listedMm.length - 1) >> 1] ?? NaN;
  for (const target of without) target.focusMm = focusMm;
  const [first] = without;
  if (!first || chosenMm !== undefined) return [];
  const others = without.length > 1 ? ` and ${countOf(without.length - 1, 'other position')} have` : ' has';
  return [
    `"${first.name}"${others} no focus in the list, so ${mm(focusMm)} mm is used there, the median of the rest. To use another, give it in the Focus step ("focusMm").`,
  ];
}

/** `result` says what that means for the scan. */
function loweredFocusWarnings(
  { positionMm, travelHeight, microstepMm }: AxisModel,
  result: string,
): string[] {
  if (positionMm === undefined || !travelHeight || positionMm > travelHeight.positionMm + microstepMm)
    return [];
  return [
    `The focus stands at ${mm(positionMm)} mm, not above its travel height, as after loading, homing or a stopped move. ${result}`,
  ];
}

function mapStartWarnings(focus: Focus, axis: AxisModel | undefined): string[] {
  if (focus.kind !== 'map' || focus.startMm !== undefined || !axis) return [];
  return loweredFocusWarnings(axis, 'The focus map counts from there. Bring the sample into focus first.');
}

function anchorWarnings({ anchor }: Protocol): string[] {
  if (!anchor || anchor.focusMm !== undefined) return [];
  return [
    `The anchor "${anchor.name}" has no focus, so the focus goes to the list's own values. If they are from another instrument, the objective could hit the sample. Record the anchor again, in focus.`,
  ];
}

/** Gives a focus to every place that no surface or map covers. It writes that into the targets of a list. */
export function fixFocus(protocol: Protocol, sample: Sample, stage: StageModel): FixedFocus {
  const listed = sample.kind === 'positions' ? sample.targets : [];
  const isListed = listed.some(({ focusMm }) => focusMm !== undefined);
  if (protocol.focus) return { warnings: mapStartWarnings(protocol.focus, stage.focus) };
  const axis = protocol.focusMm === undefined ? stage.focus : requireFocusAxis(stage);
  if (!axis) {
    for (const target of listed) target.focusMm = undefined;
    const warning =
      'The positions have a focus, but the bench has no focus axis, so the focus stays as it is.';
    return { warnings: isListed ? [warning] : [] };
  }
  if (isListed) return { warnings: [...anchorWarnings(protocol), ...fillListed(listed, protocol.focusMm)] };
  if (protocol.focusMm !== undefined || !axis.travelHeight)
    return { focusMm: protocol.focusMm, warnings: [] };

  const heightMm = axis.travelHeight.positionMm;
  if (axis.positionMm === undefined) {
    return {
      focusMm: heightMm,
      warnings: [],
      refusal:
        'The focus is lowered for each long move and raised again to where it started, and the focus axis is not homed. Home it and bring the sample into focus, or give a focus in the Focus step ("focusMm").',
    };
  }
  const result =
    'The whole scan stays there. Bring the sample into focus first, or give a focus in the Focus step ("focusMm").';
  return { focusMm: axis.positionMm, warnings: loweredFocusWarnings(axis, result) };
}
