import { tidyMm } from '../plate/xy';
import { framesOf } from './frames';
import type { Frame, ImagingPlan } from './plan';
import { labelsByWell } from './sample';

/** A TDI strip lies at its lower end, whichever way it was swept. */
function cornerMm(plan: ImagingPlan, frame: Frame): [x: number, y: number] {
  const pass = plan.passes[frame.pass];
  return plan.tdi && pass && !pass.forward ? pass.lastMm : [frame.xMm, frame.yMm];
}

/** A header, then each frame's planned position. Frames and passes count from 1. */
export function* frameTable(plan: ImagingPlan): Generator<(string | number | undefined)[]> {
  const labels = labelsByWell(plan.protocol);
  const labelColumns = plan.protocol.labels?.columns ?? [];
  yield [
    'frame',
    'pass',
    'well',
    'site',
    'x_mm',
    'y_mm',
    'z_mm',
    ...(plan.tdi ? ['end_x_mm', 'end_y_mm'] : []),
    ...labelColumns,
  ];
  for (const { index, pass, well, site, xMm, yMm, focusMm = plan.fixedFocusMm } of framesOf(plan)) {
    const endMm = (plan.tdi && plan.passes[pass]?.lastMm) ?? [];
    yield [
      index + 1,
      pass + 1,
      well,
      site,
      xMm,
      yMm,
      focusMm,
      ...endMm,
      ...(labels.get(well ?? '') ?? labelColumns.map(() => '')),
    ];
  }
}

/** For Fiji's Grid/Collection stitching: pixels from the first frame, along the stage's X and Y. */
export function* tileConfigurationLines(plan: ImagingPlan): Generator<string> {
  const { camera, magnification } = plan.protocol;
  const pixels = (lengthMm: number): string =>
    tidyMm((lengthMm * 1000 * magnification) / camera.pixelUm).toFixed(2);
  const digits = Math.max(4, String(plan.frames).length);
  yield* ['# Planned positions, in pixels', 'dim = 2', ''];
  let zeroMm: [number, number] | undefined;
  for (const frame of framesOf(plan)) {
    const [xMm, yMm] = cornerMm(plan, frame);
    zeroMm ??= [xMm, yMm];
    yield `frame_${String(frame.index + 1).padStart(digits, '0')}.tif; ; (${pixels(xMm - zeroMm[0])}, ${pixels(yMm - zeroMm[1])})`;
  }
}
