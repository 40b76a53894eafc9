import { BenchlineError } from '../../shared/errors';
import type { RunDetails } from '../../shared/runs/records';
import { fieldOfViewMm, layPasses, turned } from '../../shared/scan/passes';
import { parseProtocol, type ImagingProtocol } from '../../shared/scan/protocol';
import { resolveSample } from '../../shared/scan/sample';
import { drawPasses } from '../../shared/wizard/preview';
import type { Drawing } from '../scan/SampleMap';

interface StoredFrames {
  protocol: ImagingProtocol;
  drawing: Drawing;
  /** Such as "6 of 8 frames taken". */
  progress: string;
}

/** The stored protocol names the direction that the passes took, so no bench is needed to lay them out again. */
export function framesOf({ id, recipe, rowCount }: RunDetails): StoredFrames {
  const protocol = parseProtocol(recipe, `The protocol of run ${id}`);
  if (protocol.kind !== 'imaging' || !protocol.direction)
    throw new BenchlineError('invalid-input', 'This run does not say how its frames were laid out.');
  const isTdi = protocol.mode === 'tdi';
  const fieldMm = turned(fieldOfViewMm(protocol), protocol.direction);
  const passes = layPasses(protocol, resolveSample(protocol), protocol.direction);
  const { count, ...drawing } = drawPasses(passes, fieldMm, isTdi);
  return {
    protocol,
    drawing: { ...drawing, imaging: { fieldMm } },
    progress: `${rowCount} of ${count} ${isTdi ? 'passes' : 'frames'} taken`,
  };
}
