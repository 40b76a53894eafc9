import type { Plate } from '../plate/plate';
import { add, distance, scale, subtract, tidy, type Xy } from '../plate/xy';
import { mapSliced, withoutPauses, type Sliced } from '../sliced';
import type { Direction, Pass } from './plan';
import type { ImagingProtocol } from './protocol';
import { checkCount, refuse, type Sample, type Target } from './sample';
import { siteGrid } from './site-grid';

/** A pass before it is known which way it runs. */
type Line = Pick<Pass, 'frames' | 'firstMm' | 'lastMm' | 'well' | 'site' | 'focusMm'>;

/** Evenly spaced passes from (0, 0), in pass order. */
interface Cover {
  passes: number;
  frames: number;
  lengthMm: number;
  spacingMm: number;
}

const FEWER_FRAMES = 'Scan a smaller area, or use less magnification or overlap.';

/** Swaps between stage order (x, y) and pass order (along, across), either way. */
export function turned([a, b]: Xy, direction: Direction): Xy {
  return direction === 'x' ? [a, b] : [b, a];
}

export function cameraTurnFor(direction: Direction): string {
  return `Turn the camera so that the width of its sensor lies along ${direction === 'x' ? 'Y' : 'X'}, across the passes.`;
}

/** Along a pass, then across it. */
export function fieldOfViewMm({ camera, magnification }: ImagingProtocol): Xy {
  return [camera.sensorHeightMm / magnification, camera.sensorWidthMm / magnification];
}

/** From one frame to the next, then from one pass to the next. */
export function frameStepMm(protocol: ImagingProtocol): Xy {
  return scale(fieldOfViewMm(protocol), 1 - (protocol.overlap ?? 0));
}

function countToCover(extentMm: number, fieldMm: number, stepMm: number): number {
  // The allowance keeps an exact fit from gaining a frame through rounding noise.
  return Math.max(0, Math.ceil((extentMm - fieldMm) / stepMm - 1e-9)) + 1;
}

function cover(protocol: ImagingProtocol, extentMm: Xy, copies: number): Cover {
  const [fieldMm, stepMm] = [fieldOfViewMm(protocol), frameStepMm(protocol)];
  const passes = countToCover(extentMm[1], fieldMm[1], stepMm[1]);
  const frames = protocol.mode === 'tdi' ? 1 : countToCover(extentMm[0], fieldMm[0], stepMm[0]);
  checkCount(copies * passes * frames, 'frames', FEWER_FRAMES);
  const lengthMm = protocol.mode === 'tdi' ? extentMm[0] : (frames - 1) * stepMm[0];
  return { passes, frames, lengthMm, spacingMm: stepMm[1] };
}

function* linesFrom(
  cornerMm: Xy,
  { passes, frames, lengthMm, spacingMm }: Cover,
  direction: Direction,
  well?: string,
): Generator<Line> {
  for (let pass = 0; pass < passes; pass++) {
    yield {
      frames,
      firstMm: add(cornerMm, turned([0, pass * spacingMm], direction)),
      lastMm: add(cornerMm, turned([lengthMm, pass * spacingMm], direction)),
      well,
    };
  }
}

/** The size along the stage's axes of the box round a well, however the plate is turned. */
function wellBoxMm({ wellShape, wellSizeMm }: Plate, rotationDeg: number): Xy {
  const radians = (rotationDeg * Math.PI) / 180;
  const [cos, sin] = [Math.abs(Math.cos(radians)), Math.abs(Math.sin(radians))];
  const join = wellShape === 'round' ? Math.hypot : (a: number, b: number) => a + b;
  const [widthMm, heightMm] = wellSizeMm;
  return [join(widthMm * cos, heightMm * sin), join(widthMm * sin, heightMm * cos)];
}

function* wellLines(
  protocol: ImagingProtocol,
  sample: Extract<Sample, { kind: 'plate' }>,
  direction: Direction,
): Generator<Line> {
  const [alongMm, acrossMm] = turned(wellBoxMm(sample.plate, sample.calibration.rotationDeg), direction);
  // In TDI the well must cross the whole sensor.
  const leadMm = protocol.mode === 'tdi' ? fieldOfViewMm(protocol)[0] : 0;
  const grid = cover(protocol, [alongMm + leadMm, acrossMm], sample.targets.length);
  const halfMm = scale(turned([grid.lengthMm, (grid.passes - 1) * grid.spacingMm], direction), 0.5);
  for (const { name, stageAt } of sample.targets)
    yield* linesFrom(subtract(stageAt([0, 0]), halfMm), grid, direction, name);
}

function* siteLines(protocol: ImagingProtocol, sample: Sample, targets: readonly Target[]): Generator<Line> {
  const { rows, columns, offsetMm } = siteGrid(sample, protocol.sites);
  checkCount(targets.length * rows * columns, 'frames', 'Choose fewer wells or sites.');
  for (const { name, focusMm, stageAt } of targets) {
    for (let row = 0; row < rows; row++) {
      yield {
        frames: columns,
        firstMm: stageAt(offsetMm({ row, column: 0 })),
        lastMm: stageAt(offsetMm({ row, column: columns - 1 })),
        well: name,
        site: rows * columns > 1 ? row * columns + 1 : undefined,
        focusMm,
      };
    }
  }
}

function linesOf(protocol: ImagingProtocol, sample: Sample, direction: Direction): Iterable<Line> {
  if (sample.kind === 'rectangle') {
    if (protocol.sites) refuse('Frames cover the whole area, so "sites" has no meaning here. Remove it.');
    return linesFrom(sample.originMm, cover(protocol, turned(sample.areaMm, direction), 1), direction);
  }
  if (sample.kind === 'plate' && !protocol.sites) return wellLines(protocol, sample, direction);
  if (protocol.mode !== 'area')
    refuse('Sites and listed positions need the stage to stop at each. Use area mode, or image whole wells.');
  return siteLines(protocol, sample, sample.targets);
}

/** Unless `oneWay`, each pass starts at its end that is nearer to where the last one stopped: a snake. No run-up yet. */
export function layPassesSliced(
  protocol: ImagingProtocol,
  sample: Sample,
  direction: Direction,
  oneWay = false,
): Sliced<Pass[]> {
  // Stands in for the run-up, so that a pass of one frame has two ends too.
  const leadMm = turned([0.001, 0], direction);
  let leftMm: Xy | undefined;
  return mapSliced(linesOf(protocol, sample, direction), (line) => {
    const [lowMm, highMm] = [subtract(line.firstMm, leadMm), add(line.lastMm, leadMm)];
    const forward = oneWay || !leftMm || distance(leftMm, lowMm) <= distance(leftMm, highMm);
    leftMm = forward ? highMm : lowMm;
    const [firstMm, lastMm] = forward
      ? [tidy(line.firstMm), tidy(line.lastMm)]
      : [tidy(line.lastMm), tidy(line.firstMm)];
    const site = line.site !== undefined && !forward ? line.site + line.frames - 1 : line.site;
    return { ...line, firstMm, lastMm, startMm: firstMm, endMm: lastMm, forward, site };
  });
}

export function layPasses(protocol: ImagingProtocol, sample: Sample, direction: Direction): Pass[] {
  return withoutPauses(layPassesSliced(protocol, sample, direction));
}
