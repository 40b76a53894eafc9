import { demoPlateVolts, demoWellAt, demoWellCentreMm } from './demo-plate';

/** Half a well from the demo plate, so that with the lamp off each of its wells reads as dark. */
const SHIFT_MM = 4.5;
const DARK_VOLTS = 0.02;
const LAMP_VOLTS = 9.5;
const PLASTIC_ABSORBANCE = 2.5;
/** The assay's curve: absorbance with no analyte and with an excess, and the concentration half way, in pg/mL. */
const ASSAY = { least: 0.06, most: 2.2, halfPgPerMl: 400, slope: 1.1 };
const TOP_STANDARD_PG_PER_ML = 1000;
const ROWS = 8;

export const ELISA_LAMP = 'ELISA lamp';

export function elisaWellCentreMm(row: number, column: number): [x: number, y: number] {
  const [x, y] = demoWellCentreMm(row, column);
  return [x + SHIFT_MM, y + SHIFT_MM];
}

export const elisaA1Mm = (): [x: number, y: number] => elisaWellCentreMm(0, 0);

/**
 * What is in a well, in pg/mL. Columns 1 and 2 halve the top standard down to row G, and row H is their blank.
 * Each further pair of columns holds eight samples in duplicate.
 */
export function elisaWellPgPerMl(row: number, column: number): number {
  if (column < 2) return row === ROWS - 1 ? 0 : TOP_STANDARD_PG_PER_ML / 2 ** row;
  const sample = (Math.floor(column / 2) - 1) * ROWS + row;
  // Stepping by 17 of 40 scatters the samples over 40 to 820 pg/mL.
  return 40 + 20 * ((sample * 17 + 3) % 40);
}

function absorbanceOf(pgPerMl: number): number {
  const { least, most, halfPgPerMl, slope } = ASSAY;
  return most + (least - most) / (1 + (pgPerMl / halfPgPerMl) ** slope);
}

/** What the photodiode sees. The stage has no room for two plates, so the ELISA plate shows only while its own lamp is on. */
export function elisaPlateVolts(xMm: number, yMm: number, lampOn: boolean): number {
  if (!lampOn) return demoPlateVolts(xMm, yMm);
  const well = demoWellAt(xMm - SHIFT_MM, yMm - SHIFT_MM);
  const absorbance = well ? absorbanceOf(elisaWellPgPerMl(...well)) : PLASTIC_ABSORBANCE;
  return DARK_VOLTS + LAMP_VOLTS * 10 ** -absorbance;
}
