import type { ResultTable } from '../../shared/runs/results';

/** A well's headings are those of the CSV, in lower case. Screens and reports show them like every other heading. */
export function readableHeading(heading: string): string {
  return heading.charAt(0).toUpperCase() + heading.slice(1).replace(/ r2$/, ' R²');
}

export function withReadableHeadings(table: ResultTable): ResultTable {
  return { ...table, columns: table.columns.map(readableHeading) };
}
