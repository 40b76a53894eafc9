import type { ReactNode } from 'react';
import { cellText, type Cell, type ResultTable } from '../../shared/runs/results';
import classes from './report.module.css';

/** Some fifty pages. */
const MOST_ROWS = 2000;
/** A name of up to so many letters stays on one line, and the headings and remarks wrap instead. */
const SHORT_TEXT = 14;

/** A number would break after the minus of its exponent. */
const staysOnOneLine = (cell: Cell): boolean => typeof cell !== 'string' || cell.length <= SHORT_TEXT;

interface ReportTableProps {
  table: ResultTable;
  format?(cell: Cell, row: readonly Cell[]): string;
  /** Remarks under the title. */
  children?: ReactNode;
}

/** Nothing, for a table without rows. */
export function ReportTable({
  table: { name, columns, rows },
  format = cellText,
  children,
}: ReportTableProps): ReactNode {
  if (rows.length === 0) return undefined;
  // Laid out as a plate, whose columns are alike whether or not they were read.
  const isGrid = columns[0] === '';
  const lookOf = columns.map((_, column) =>
    (isGrid && column > 0) || rows.some((row) => typeof row[column] === 'number')
      ? classes.number
      : undefined,
  );
  return (
    <section>
      <h2>{name}</h2>
      {children}
      {rows.length > MOST_ROWS && (
        <p>
          These are the first {MOST_ROWS} of {rows.length} lines. The workbook has them all.
        </p>
      )}
      <table className={classes.table} data-grid={isGrid || undefined}>
        <thead>
          <tr>
            {columns.map((heading, column) => (
              <th key={column} className={lookOf[column]}>
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, MOST_ROWS).map((row, index) => (
            <tr key={index}>
              {row.map((cell, column) => (
                <td
                  key={column}
                  className={lookOf[column]}
                  data-failed={cell === 'FAIL' || undefined}
                  data-short={staysOnOneLine(cell) || undefined}
                >
                  {format(cell, row)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
