import { BenchlineError } from '../errors';
import { distance, subtract, type Xy } from '../plate/xy';

/** How far the sample moves in the picture, in picture widths, for 1 mm of X and for 1 mm of Y. */
export interface PictureScale {
  perXMm: Xy;
  perYMm: Xy;
}

/** Less than this, in picture widths, and the error of a click spoils the scale. */
const LEAST_SHIFT = 0.03;
/** Pixels are square and a stage's axes are at right angles, so a larger error is a wrong click. */
const MOST_SKEW = 0.2;

const length = (vector: Xy): number => distance(vector, [0, 0]);
const crossOf = ({ perXMm: a, perYMm: b }: PictureScale): number => a[0] * b[1] - a[1] * b[0];

function refuse(message: string): never {
  throw new BenchlineError('invalid-input', message);
}

/** From where one mark was seen: at the start, after X had moved, and after Y had moved too. */
export function scaleFromMarks([start, afterX, afterY]: [Xy, Xy, Xy], movedMm: Xy): PictureScale {
  const [byX, byY] = [subtract(afterX, start), subtract(afterY, afterX)];
  if (Math.min(length(byX), length(byY)) < LEAST_SHIFT)
    refuse('The mark hardly moved in the picture. Calibrate again with a longer move.');
  const scale: PictureScale = {
    perXMm: [byX[0] / movedMm[0], byX[1] / movedMm[0]],
    perYMm: [byY[0] / movedMm[1], byY[1] / movedMm[1]],
  };
  const [x, y] = [length(scale.perXMm), length(scale.perYMm)];
  const cosine = (scale.perXMm[0] * scale.perYMm[0] + scale.perXMm[1] * scale.perYMm[1]) / (x * y);
  if (Math.abs(Math.log(x / y)) > MOST_SKEW || Math.abs(cosine) > MOST_SKEW)
    refuse(
      'The two moves were not equal and at right angles in the picture. Calibrate again, and click the same mark each time.',
    );
  return scale;
}

/** The move of the stage that brings what is this far from the crosshair under it. */
export function moveToCentreMm(scale: PictureScale, [right, down]: Xy): Xy {
  const { perXMm, perYMm } = scale;
  const cross = crossOf(scale);
  return [(down * perYMm[0] - right * perYMm[1]) / cross, (right * perXMm[1] - down * perXMm[0]) / cross];
}

/** A round length of at most a quarter of the picture, and its share of the picture's width. */
export function scaleBarOf(scale: PictureScale): { lengthMm: number; share: number } {
  const perMm = Math.sqrt(Math.abs(crossOf(scale)));
  const decade = 10 ** Math.floor(Math.log10(0.25 / perMm));
  const lengthMm = decade * ([5, 2].find((factor) => factor * decade * perMm <= 0.25) ?? 1);
  return { lengthMm, share: lengthMm * perMm };
}

/** The mean square of the green's change over two pixels, which passes over most of a sensor's grain. */
export function sharpnessOf({
  data,
  width,
  height,
}: {
  data: ArrayLike<number>;
  width: number;
  height: number;
}): number {
  const green = (x: number, y: number): number => data[4 * (y * width + x) + 1] ?? 0;
  let sum = 0;
  for (let y = 0; y < height - 2; y++) {
    for (let x = 0; x < width - 2; x++)
      sum += (green(x + 2, y) - green(x, y)) ** 2 + (green(x, y + 2) - green(x, y)) ** 2;
  }
  return sum / ((width - 2) * (height - 2));
}
