import type { Plate } from '../plate/plate';
import type { Well } from '../plate/wells';
import type { Xy } from '../plate/xy';
import type { Sites } from './protocol';
import { refuse, type Sample } from './sample';

export interface SiteGrid {
  rows: number;
  columns: number;
  /** From the centre of the well. */
  offsetMm(site: Well): Xy;
  warnings: string[];
}

function evenSpacingMm({ wellShape, wellSizeMm }: Plate, { rows, columns }: Sites): Xy {
  const inscribed = wellShape === 'round' ? Math.SQRT1_2 : 1;
  return [(inscribed * wellSizeMm[0]) / columns, (inscribed * wellSizeMm[1]) / rows];
}

/** The sites of each well or listed position, centred on it. */
export function siteGrid(sample: Sample, sites: Sites = { rows: 1, columns: 1 }): SiteGrid {
  const { rows, columns } = sites;
  const plate = sample.kind === 'plate' ? sample.plate : undefined;
  if (!plate && !sites.spacingMm && rows * columns > 1)
    refuse('Sites round a listed position need a spacing. Give "spacingMm".');
  const [xMm, yMm] = sites.spacingMm ?? (plate ? evenSpacingMm(plate, sites) : [0, 0]);
  const offsetMm = ({ row, column }: Well): Xy => [
    (column - (columns - 1) / 2) * xMm,
    (row - (rows - 1) / 2) * yMm,
  ];
  if (!plate) return { rows, columns, offsetMm, warnings: [] };

  const reachMm = offsetMm({ row: rows - 1, column: columns - 1 });
  const nearsNextColumn = plate.columns > 1 && reachMm[0] >= plate.pitchMm[0] / 2;
  const nearsNextRow = plate.rows > 1 && reachMm[1] >= plate.pitchMm[1] / 2;
  if (nearsNextColumn || nearsNextRow) {
    refuse('The outer sites lie nearer the next well than their own. Use fewer sites or a smaller spacing.');
  }
  const shares = [(2 * reachMm[0]) / plate.wellSizeMm[0], (2 * reachMm[1]) / plate.wellSizeMm[1]];
  const outside = (plate.wellShape === 'round' ? Math.hypot(...shares) : Math.max(...shares)) > 1;
  return {
    rows,
    columns,
    offsetMm,
    warnings: outside ? ['The outer sites lie outside the well. Use fewer sites or a smaller spacing.'] : [],
  };
}
