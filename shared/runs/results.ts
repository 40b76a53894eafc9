/** Text stays text and a number a number, wherever it goes. Null is an empty cell. */
export type Cell = string | number | null;

/** A sheet of the workbook, or a table of the report. */
export interface ResultTable {
  name: string;
  /** With their units, as in "Concentration (ng/mL)". */
  columns: string[];
  rows: Cell[][];
}
