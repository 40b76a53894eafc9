import { clamp } from '../../shared/numbers';
import { demoWellCentreMm, WELL_RADIUS_MM } from './demo-plate';
import { elisaPlateVolts, elisaWellCentreMm } from './elisa-plate';

const [WIDTH, HEIGHT] = [320, 240];
const FIELD_WIDTH_MM = 12;
const SHARPEST_BLUR_MM = 0.02;
/** The blur's radius for each millimetre out of focus. */
const BLUR_PER_MM = 0.6;
const PLASTIC_GREY = 35;
/** Specks in each well, from its centre, to focus on and to click: x, y and radius. */
const SPECKS_MM = [
  [1.3, -0.9, 0.22],
  [-1.7, 0.6, 0.14],
  [0.4, 1.9, 0.1],
  [-0.8, -2, 0.12],
  [2.2, 1.1, 0.08],
] as const;

/** Where the demo plate is sharp. It lies a little tilted. */
export function demoFocusMm(xMm: number, yMm: number): number {
  return 5 + 0.0012 * xMm - 0.0008 * yMm;
}

/**
 * What a camera behind the simulated objective sees, in grey, with X to the right and Y down.
 * As for the photodiode, the ELISA plate shows while its lamp is on.
 */
export function demoPicture(
  xMm: number,
  yMm: number,
  focusMm: number,
  isElisaLit = false,
): { width: number; height: number; grey: Uint8ClampedArray } {
  const blurMm = Math.hypot(SHARPEST_BLUR_MM, BLUR_PER_MM * (focusMm - demoFocusMm(xMm, yMm)));
  const pixelMm = FIELD_WIDTH_MM / WIDTH;
  const light = new Float32Array(WIDTH * HEIGHT).fill(PLASTIC_GREY);
  const addDisc = (centreXMm: number, centreYMm: number, radiusMm: number, grey: number): void => {
    const [x, y] = [WIDTH / 2 + (centreXMm - xMm) / pixelMm, HEIGHT / 2 + (centreYMm - yMm) / pixelMm];
    const reach = (radiusMm + 3 * blurMm) / pixelMm;
    // A speck that is smaller than the blur fades as it spreads.
    const strength = grey / (1 + (blurMm / radiusMm) ** 2);
    for (let row = Math.max(0, Math.floor(y - reach)); row < Math.min(HEIGHT, y + reach); row++) {
      for (let column = Math.max(0, Math.floor(x - reach)); column < Math.min(WIDTH, x + reach); column++) {
        const outsideMm = Math.sqrt((column + 0.5 - x) ** 2 + (row + 0.5 - y) ** 2) * pixelMm - radiusMm;
        const at = row * WIDTH + column;
        light[at] = (light[at] ?? 0) + strength / (1 + Math.exp((2 * outsideMm) / blurMm));
      }
    }
  };
  for (let row = 0; row < 8; row++) {
    for (let column = 0; column < 12; column++) {
      const [wellXMm, wellYMm] = (isElisaLit ? elisaWellCentreMm : demoWellCentreMm)(row, column);
      if (Math.max(Math.abs(wellXMm - xMm), Math.abs(wellYMm - yMm)) > FIELD_WIDTH_MM) continue;
      const grey = clamp(60 * Math.sqrt(elisaPlateVolts(wellXMm, wellYMm, isElisaLit)) + 30, 0, 200);
      addDisc(wellXMm, wellYMm, WELL_RADIUS_MM, grey);
      for (const [dxMm, dyMm, radiusMm] of SPECKS_MM)
        addDisc(wellXMm + dxMm, wellYMm + dyMm, radiusMm, -grey);
    }
  }
  return { width: WIDTH, height: HEIGHT, grey: Uint8ClampedArray.from(light) };
}
