import type { ReactNode } from 'react';
import { detailTables, formatCell, summaryTable } from '../../shared/analysis/tables';
import type { StoredPlate } from '../../shared/analysis/view';
import { ReportTable } from '../report/ReportTable';
import { PAGE_WIDTH_PX } from '../report/TimePlots';
import { CURVE_KEY, CurvePlot } from './CurvePlot';
import { withReadableHeadings } from './readable';

export function AnalysisReport({ result, problem }: StoredPlate): ReactNode {
  if (!result) return problem && <p>There is no analysis. {problem}</p>;
  return (
    <>
      <ReportTable table={summaryTable(result)} format={formatCell}>
        {result.messages.map((message, index) => (
          <p key={index}>
            <b>{message}</b>
          </p>
        ))}
      </ReportTable>
      {result.standards.length > 0 && (
        <figure>
          <h2>Standard curve</h2>
          <CurvePlot result={result} width={PAGE_WIDTH_PX} height={280} />
          <p>{CURVE_KEY}</p>
        </figure>
      )}
      {detailTables(result).map((table) => (
        <ReportTable key={table.name} table={withReadableHeadings(table)} format={formatCell} />
      ))}
    </>
  );
}
