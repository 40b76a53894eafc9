import type { Sliced } from '../sliced';
import type { PlateData, WellReading } from './plate-data';
import type { AnalysisResult } from './result';
import type { Analysis } from './settings';
import { meanOf } from './statistics';

/** No sample passes less than no light, so a transmittance below this is noise, or a wrong dark reading. */
const LEAST_TRANSMITTANCE = -0.25;

interface Absorbances {
  readings: PlateData['readings'];
  /** Wells that read far below the dark reading. */
  belowDark: string[];
  levelsAt(cycle: number): NonNullable<AnalysisResult['absorbance']>;
}

/** A lamp that never came on leaves only noise between the two. */
const isUnlit = (dark: number, reference: number): boolean =>
  Math.abs(reference - dark) <= 0.1 * Math.abs(dark);

/** A = -log10((V - dark) / (reference - dark)). Each cycle has its own two levels, so a drifting lamp cancels. */
export function* toAbsorbance(
  data: PlateData,
  settings: NonNullable<Analysis['absorbance']>,
  referenceWells: readonly string[],
): Sliced<Absorbances> {
  const byCycle = new Map<number, number[]>();
  for (const well of referenceWells) {
    for (const { cycle, value } of data.readings.get(well) ?? []) {
      if (value === null) continue;
      const values = byCycle.get(cycle) ?? [];
      values.push(value);
      byCycle.set(cycle, values);
    }
    yield;
  }
  const references = new Map([...byCycle].map(([cycle, values]) => [cycle, meanOf(values)]));
  const levelsAt: Absorbances['levelsAt'] = (cycle) => ({
    unit: data.unit,
    dark: settings.dark ?? data.dark?.get(cycle) ?? null,
    reference: typeof settings.reference === 'number' ? settings.reference : (references.get(cycle) ?? null),
  });
  const belowDark = new Set<string>();
  const convert = (well: string, reading: WellReading): WellReading => {
    const { dark, reference } = levelsAt(reading.cycle);
    if (reading.value === null || dark === null || reference === null || isUnlit(dark, reference))
      return { ...reading, value: null };
    const transmittance = (reading.value - dark) / (reference - dark);
    if (transmittance < LEAST_TRANSMITTANCE) belowDark.add(well);
    const absorbance = -Math.log10(transmittance);
    return { ...reading, value: Number.isFinite(absorbance) ? absorbance + 0 : null };
  };
  const readings = new Map<string, WellReading[]>();
  for (const [well, series] of data.readings) {
    readings.set(
      well,
      series.map((reading) => convert(well, reading)),
    );
    yield;
  }
  return { readings, levelsAt, belowDark: [...belowDark] };
}

export function absorbanceProblem({
  dark,
  reference,
}: ReturnType<Absorbances['levelsAt']>): string | undefined {
  if (dark === null)
    return 'There is no dark reading, and so no absorbance. Let the scan take one, or give it in the analysis.';
  if (reference === null)
    return 'No reference well has a reading, and so there is no absorbance. Mark the blanks, or give the reference in the analysis.';
  if (!isUnlit(dark, reference)) return undefined;
  return 'The reference reads almost the same as the dark reading, so there is no absorbance. Check the lamp.';
}
