import { countOf } from '../imported';
import { requireFocusAxis } from './focus';
import { mm, startMm } from './limits';
import type { StageModel } from './plan';
import type { Protocol } from './protocol';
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

/** Gives a focus to every place that no surface or map covers. It writes that into the targets of a list. */
export function fixFocus(protocol: Protocol, sample: Sample, stage: StageModel): FixedFocus {
  const listed = sample.kind === 'positions' ? sample.targets : [];
  const isListed = listed.some(({ focusMm }) => focusMm !== undefined);
  if (protocol.focus) return { warnings: [] };
  const axis = protocol.focusMm === undefined ? stage.focus : requireFocusAxis(stage);
  if (!axis) {
    for (const target of listed) target.focusMm = undefined;
    const warning =
      'The positions have a focus, but the bench has no focus axis, so the focus stays as it is.';
    return { warnings: isListed ? [warning] : [] };
  }
  if (isListed) return { warnings: fillListed(listed, protocol.focusMm) };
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
  const focusMm = startMm(axis);
  const warning = `The focus stands at ${mm(focusMm)} mm, not above its travel height, as after loading, homing or a stopped move. The whole scan stays there. Bring the sample into focus first, or give a focus in the Focus step ("focusMm").`;
  return { focusMm, warnings: focusMm <= heightMm + axis.microstepMm ? [warning] : [] };
}
