import { Fragment, type ReactElement } from 'react';
import { channelTable, deviceTable, EVENT_KINDS, factsOfRun, STATUS_NAMES } from '../../shared/runs/facts';
import { channelHeading } from '../../shared/runs/headings';
import type { RunDetails, RunEvent } from '../../shared/runs/records';
import { partCounts, type ResultTable } from '../../shared/runs/results';
import { isoTime, offsetMinAt } from '../../shared/runs/time';
import { AnalysisReport } from '../analysis/AnalysisReport';
import { XyPlot, XyTable } from '../components/chart/XyChart';
import type { TimeData } from '../runs/chart-data';
import type { ReportData } from './report-data';
import classes from './report.module.css';
import { ReportTable } from './ReportTable';
import { scanFacts } from './scan-facts';
import { PAGE_WIDTH_PX, TimePlots } from './TimePlots';
import { WellCurves } from './WellCurves';

/** These stand in the heading. */
const SHOWN_LARGE = ['Run', 'Simulated', 'Verdict'];

const toSecond = (moment: Parameters<typeof isoTime>[0]): string =>
  isoTime(moment).slice(0, 19).replace('T', '\u00a0').replaceAll('-', '\u2011');

function Heading({ run }: { run: RunDetails }): ReactElement {
  const now = Date.now();
  const facts = [
    ...factsOfRun(run).filter(([name]) => !SHOWN_LARGE.includes(name)),
    ...scanFacts(run),
    ['Printed', toSecond({ wallMs: now, offsetMin: offsetMinAt(now) })],
  ];
  return (
    <>
      <header>
        <div>
          <p>Report of run {run.id}</p>
          <h1>{run.name}</h1>
        </div>
        {run.status !== 'completed' && <strong data-stamp="warning">{STATUS_NAMES[run.status]}</strong>}
        {run.verdict && <strong data-stamp={run.verdict}>{run.verdict.toUpperCase()}</strong>}
      </header>
      {run.simulated && <p className={classes.simulated}>Simulated: not measured on real devices</p>}
      <dl>
        {facts.map(([name, value]) => (
          <Fragment key={name}>
            <dt data-wide={name === 'Notes' || undefined}>{name}</dt>
            <dd>{value}</dd>
          </Fragment>
        ))}
      </dl>
    </>
  );
}

function readingTable({ traces }: TimeData): ResultTable {
  const rows = traces.map((trace) => {
    const { min = null, mean = null, max = null, count = 0 } = trace.points.stats ?? {};
    return [channelHeading(trace), count, trace.missing ?? 0, min, mean, max];
  });
  return {
    name: 'Readings',
    columns: ['Channel', 'Readings', 'Missing', 'Minimum', 'Mean', 'Maximum'],
    rows,
  };
}

function eventTable(events: RunEvent[]): ResultTable {
  const rows = events.map((event) => [
    toSecond(event),
    (event.elapsedMs / 1000).toFixed(1),
    EVENT_KINDS[event.kind],
    event.text,
  ]);
  return { name: 'Events', columns: ['Time', 'Elapsed (s)', 'Kind', 'What happened'], rows };
}

/** All of it is drawn in one render, with no state and no measuring: what is printed is its HTML. */
export function Report({
  run,
  choices,
  checks,
  time,
  compared,
  xy,
  analysed,
  kinetics,
  plates,
  events,
}: ReportData): ReactElement {
  const hasReadings = time.traces.some(({ points }) => points.stats);
  return (
    <article className={classes.report}>
      <Heading run={run} />
      <ReportTable table={checks}>{run.parts && <p>{partCounts(checks)}</p>}</ReportTable>
      {analysed && <AnalysisReport {...analysed} />}
      {kinetics.map((curves) => (
        <WellCurves key={curves.channel} {...curves} />
      ))}
      {plates.map((table, index) => (
        <ReportTable key={index} table={table} />
      ))}
      {xy.map((data, index) => (
        <figure key={index}>
          <h2>
            {data.yName ?? data.series[0]?.name} against {data.x.name}
          </h2>
          <XyPlot data={data} fit={choices.fit} width={PAGE_WIDTH_PX} height={300} />
          <XyTable data={data} fit={choices.fit} />
          <p>{data.leftOut.join(' ')}</p>
        </figure>
      ))}
      {compared && (
        <section>
          <h2>{choices.y}, compared with other runs</h2>
          <TimePlots data={compared} choices={choices.axes} />
          <p>{compared.leftOut.join(' ')}</p>
        </section>
      )}
      <ReportTable table={readingTable(time)} />
      {hasReadings && (
        <section>
          <h2>Over time</h2>
          <TimePlots data={time} choices={choices.axes} />
        </section>
      )}
      <ReportTable table={eventTable(events)}>
        {events.length < run.eventCount && (
          <p>
            This lists {events.length} of the run’s {run.eventCount} events. Routine ones were left out first.
            The workbook has them all.
          </p>
        )}
      </ReportTable>
      <ReportTable table={channelTable(run)} />
      <ReportTable table={deviceTable(run)} />
    </article>
  );
}
