import { channelHeading } from '../runs/headings';
import type { Cell, ResultTable } from '../runs/results';
import { FORMULAS, MODEL_NAMES, type Parameters } from './curves';
import { listWells } from './map-check';
import { describeFlags, type AnalysisResult, type WellResult } from './result';
import type { Measure } from './settings';

// A result as plain rows, which the screen, the workbook, the report and the command line all show.

export type Column<Row> = [heading: string, cellOf: (row: Row) => Cell];
type Wanted<Row> = (Column<Row> | false | null)[];

export const MEASURE_NAMES: Record<Measure, string> = {
  end: 'End point',
  slope: 'Slope',
  steepest: 'Steepest slope',
};

const heading = (name: string, unit: string): string => channelHeading({ name, unit });
const wanted = <Row>(columns: Wanted<Row>): Column<Row>[] =>
  columns.flatMap((column) => (column ? [column] : []));

function tableOf<Row>(name: string, rows: readonly Row[], columns: Wanted<Row>): ResultTable {
  const kept = wanted(columns);
  return {
    name,
    columns: kept.map(([title]) => title),
    rows: rows.map((row) => kept.map(([, cellOf]) => cellOf(row))),
  };
}

/** The unit of the readings or absorbances that slopes are taken from, and that of the slopes. */
export function kineticUnits({ unit, measure }: AnalysisResult): { end: string; slope: string } {
  const sloped = measure === 'slope' || measure === 'steepest';
  return sloped
    ? { end: unit.replace(/^1\/min$|\/min$/, ''), slope: unit }
    : { end: unit, slope: `${unit || '1'}/min` };
}

/** What the analysis adds to a well, under headings for a CSV. */
export function wellColumns(result: AnalysisResult): Column<WellResult>[] {
  const { unit, concentrationUnit, measure, blank, fit } = result;
  const { slope } = kineticUnits(result);
  return wanted<WellResult>([
    [heading('value', unit), ({ value }) => value],
    blank && [heading('corrected', unit), ({ corrected }) => corrected],
    fit && [heading('concentration', concentrationUnit), ({ concentration }) => concentration],
    fit && ['recovery (%)', ({ recoveryPercent }) => recoveryPercent],
    measure && [heading('slope', slope), ({ kinetics }) => kinetics?.slope ?? null],
    measure && ['slope r2', ({ kinetics }) => kinetics?.slopeRSquared ?? null],
    measure && [heading('steepest slope', slope), ({ kinetics }) => kinetics?.steepest ?? null],
    ['flags', describeFlags],
  ]);
}

export function wellsTable(result: AnalysisResult): ResultTable {
  return tableOf('Wells', result.wells, [
    ['well', ({ well }) => well],
    ['role', ({ role }) => role],
    result.groups.length > 0 && ['group', ({ group }) => group],
    result.wells.some(({ dilution }) => dilution !== 1) && ['dilution', ({ dilution }) => dilution],
    ...wellColumns(result),
  ]);
}

/** By name, so that Sample 2 follows Sample 1 however they lie on the plate. */
function samplesTable({ groups, wells, unit, concentrationUnit, fit }: AnalysisResult): ResultTable {
  const { compare } = new Intl.Collator('en', { numeric: true });
  const samples = groups
    .filter(({ role }) => role !== 'standard' && role !== 'blank')
    .sort((a, b) => compare(a.name, b.name));
  const dilutions = new Map(wells.map(({ well, dilution }) => [well, dilution]));
  const dilutionOf = (names: readonly string[]): Cell => {
    const factors = [...new Set(names.map((well) => dilutions.get(well) ?? null))];
    return factors.length > 1 ? 'several' : (factors[0] ?? null);
  };
  return tableOf('Samples', samples, [
    ['Sample', ({ name }) => name],
    ['Wells', ({ wells }) => listWells(wells)],
    ['n', ({ n }) => n],
    [heading('Mean', unit), ({ mean }) => mean],
    [heading('SD', unit), ({ sd }) => sd],
    ['CV (%)', ({ cvPercent }) => cvPercent],
    fit &&
      samples.some((sample) => dilutionOf(sample.wells) !== 1) && [
        'Dilution',
        (sample) => dilutionOf(sample.wells),
      ],
    fit && [heading('Concentration', concentrationUnit), ({ concentration }) => concentration],
    fit && [heading('Its SD', concentrationUnit), ({ concentrationSd }) => concentrationSd],
    ['Flags', describeFlags],
  ]);
}

function standardsTable({ standards, unit, concentrationUnit }: AnalysisResult): ResultTable {
  return tableOf('Standards', standards, [
    [heading('Standard', concentrationUnit), ({ nominal }) => nominal],
    ['Wells', ({ wells }) => listWells(wells)],
    ['n', ({ n }) => n],
    [heading('Mean', unit), ({ mean }) => mean],
    [heading('SD', unit), ({ sd }) => sd],
    ['CV (%)', ({ cvPercent }) => cvPercent],
    [heading('Found', concentrationUnit), ({ found }) => found],
    ['Recovery (%)', ({ recoveryPercent }) => recoveryPercent],
    ['Flags', describeFlags],
  ]);
}

export function describeFit({ fit, weights }: AnalysisResult): string {
  if (!fit) return '';
  return `${MODEL_NAMES[fit.model]}: ${FORMULAS[fit.model]}${weights ? `, weighted ${weights}` : ''}`;
}

export function summaryTable(result: AnalysisResult): ResultTable {
  const { channel, unit, concentrationUnit, measure, absorbance, blank, fit, controls } = result;
  const letters = Object.keys(fit?.parameters ?? {}) as (keyof Parameters)[];
  const rows: (Cell[] | false | null)[] = [
    ['Channel', channel],
    measure && ['Value of a well', MEASURE_NAMES[measure]],
    absorbance && [heading('Dark reading', absorbance.unit), absorbance.dark],
    absorbance && [heading('Reference reading', absorbance.unit), absorbance.reference],
    blank && [heading(`Blank, mean of ${blank.n}`, unit), blank.mean],
    fit && ['Curve', fit.parameters ? describeFit(result) : 'none'],
    ...letters.map((key) => [key, fit?.parameters?.[key] ?? null, fit?.standardErrors?.[key] ?? null]),
    fit && fit.ec50 !== null && [heading('EC50', concentrationUnit), fit.ec50],
    fit && fit.rSquared !== null && ['R²', fit.rSquared],
    controls && [heading('Positive control', unit), controls.positive.mean],
    controls && [heading('Negative control', unit), controls.negative.mean],
    controls && ['Z′', controls.zPrime],
  ];
  return {
    name: 'Analysis',
    columns: ['Quantity', 'Value', 'Standard error'],
    rows: rows.flatMap((row) => (row ? [[row[0] ?? null, row[1] ?? null, row[2] ?? null]] : [])),
  };
}

/** Those that have rows. */
export function detailTables(result: AnalysisResult): ResultTable[] {
  return [samplesTable(result), standardsTable(result), wellsTable(result)].filter(
    ({ rows }) => rows.length > 0,
  );
}

/** Everything, for a file that has no other place for the messages. */
export function allTables(result: AnalysisResult): ResultTable[] {
  const summary = summaryTable(result);
  const notes = result.messages.map((message) => ['Note', message, null]);
  return [{ ...summary, rows: [...summary.rows, ...notes] }, ...detailTables(result)];
}

/** For reading: four figures, and more where R² needs them to differ from 1. */
export function formatCell(cell: Cell): string {
  if (typeof cell !== 'number') return cell ?? '';
  const size = Math.abs(cell);
  if (size >= 1e4 && size < 1e9) return String(Math.round(cell));
  const rounded = Number(cell.toPrecision(size > 0.999 && size < 1 ? 6 : 4));
  return size !== 0 && (size < 1e-4 || size >= 1e9) ? rounded.toExponential() : String(rounded);
}
