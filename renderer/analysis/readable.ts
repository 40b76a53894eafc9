import type { ResultTable } from '../../shared/runs/results';

/** A well's headings are those of the CSV, in lower case. Screens and reports show them like every other heading. */
export function readableHeading(heading: string): string {
  // A lone letter is a symbol, such as n.
  return heading.replace(/^[a-z](?=[a-z])/, (first) => first.toUpperCase()).replace(/ r2$/, ' R²');
}

export function withReadableHeadings(table: ResultTable): ResultTable {
  return { ...table, columns: table.columns.map(readableHeading) };
}
