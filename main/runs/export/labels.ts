import * as z from 'zod';
import { wellName } from '../../../shared/plate/wells';
import type { RunDetails, RunRow } from '../../../shared/runs/records';
import type { CellWriter } from './cells';
import { readingOf } from './label-columns';

/** A plate map as it was corrected after the run. */
export interface CorrectedLabels {
  labels: string[];
  labelsOf(well: string): readonly string[];
}

const plateMapSchema = z.object({
  labels: z.object({ wells: z.array(z.object({ well: z.string(), values: z.array(z.string()) })) }),
});

/** Every well's labels, known before the first row is. Undefined for a run that was made without a plate map. */
function wholeMap(
  { recipe, plate }: RunDetails,
  corrected?: CorrectedLabels,
): (readonly string[])[] | undefined {
  const planned = plateMapSchema.safeParse(recipe).data?.labels.wells;
  if (!corrected || !plate) return planned?.map(({ well, values }) => corrected?.labelsOf(well) ?? values);
  return Array.from({ length: plate.rows * plate.columns }, (_, index) =>
    corrected.labelsOf(wellName({ row: Math.floor(index / plate.columns), column: index % plate.columns })),
  );
}

/** Gives the cells of a row's labels: numbers in a column that has nothing else, and otherwise text. */
export function labelWriter(
  run: RunDetails,
  cells: CellWriter,
  corrected?: CorrectedLabels,
): (row: RunRow) => string[] {
  const map = wholeMap(run, corrected);
  const writers = (corrected?.labels ?? run.labels ?? []).map((_, column) => {
    // What an operator answers in a sequence is text.
    const ofColumn =
      run.kind === 'sequence' ? 'text' : map && readingOf(map.map((labels) => labels[column] ?? ''));
    return (label: string): string => {
      const reading = ofColumn ?? readingOf([label]);
      if (reading === 'unclear') return cells.unclearNumeral(label);
      return reading === 'text' || label.trim() === ''
        ? cells.text(label)
        : cells.numeral(reading(label.trim()));
    };
  });
  return (row) => {
    const labels = corrected && row.well !== undefined ? corrected.labelsOf(row.well) : row.labels;
    return writers.map((write, column) => write(labels?.[column] ?? ''));
  };
}
