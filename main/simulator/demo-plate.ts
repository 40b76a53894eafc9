const ROWS = 8;
const COLUMNS = 12;
const PITCH_MM = 9;
export const WELL_RADIUS_MM = 3.43;
/** A little off the nominal (14.38, 11.24), and a little turned, as a plate that someone put down. */
const A1_MM = { x: 14.75, y: 11.0 };
const TURN_RAD = (0.3 * Math.PI) / 180;
const BLANK_VOLTS = 0.25;
const PLASTIC_VOLTS = 0.02;

const [COS, SIN] = [Math.cos(TURN_RAD), Math.sin(TURN_RAD)];

/** Rows and columns count from 0. */
export function demoWellCentreMm(row: number, column: number): [xMm: number, yMm: number] {
  const [alongMm, downMm] = [column * PITCH_MM, row * PITCH_MM];
  return [A1_MM.x + alongMm * COS - downMm * SIN, A1_MM.y + alongMm * SIN + downMm * COS];
}

/** A dilution series along each row, weaker row by row, so that neighbours differ by far more than the noise. */
export function demoWellVolts(row: number, column: number): number {
  return BLANK_VOLTS + 8 * 0.75 ** column * 0.92 ** row;
}

/** The well that is over the detector with the stage at this place. */
export function demoWellAt(xMm: number, yMm: number): [row: number, column: number] | undefined {
  const [dxMm, dyMm] = [xMm - A1_MM.x, yMm - A1_MM.y];
  const column = Math.round((dxMm * COS + dyMm * SIN) / PITCH_MM);
  const row = Math.round((dyMm * COS - dxMm * SIN) / PITCH_MM);
  if (row < 0 || row >= ROWS || column < 0 || column >= COLUMNS) return undefined;
  const [centreXMm, centreYMm] = demoWellCentreMm(row, column);
  return Math.hypot(xMm - centreXMm, yMm - centreYMm) <= WELL_RADIUS_MM ? [row, column] : undefined;
}

/** What the photodiode sees with the stage at this place. */
export function demoPlateVolts(xMm: number, yMm: number): number {
  const well = demoWellAt(xMm, yMm);
  return well ? demoWellVolts(...well) : PLASTIC_VOLTS;
}

function recorded(well: string, row: number, column: number): { well: string; stageMm: [number, number] } {
  const [xMm, yMm] = demoWellCentreMm(row, column);
  return { well, stageMm: [Number(xMm.toFixed(3)), Number(yMm.toFixed(3))] };
}

/** What a careful technician would record. */
export const DEMO_CALIBRATION = [recorded('A1', 0, 0), recorded('A12', 0, 11), recorded('H1', 7, 0)];
