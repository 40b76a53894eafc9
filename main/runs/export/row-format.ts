import { uniqueNames } from '../../../shared/bench/names';
import { BenchlineError } from '../../../shared/errors';
import type { ExportOptions } from '../../../shared/runs/export-options';
import { channelHeading, PLACE_COLUMNS } from '../../../shared/runs/headings';
import { missingNotes } from '../../../shared/runs/missing';
import { outputsOf } from '../../../shared/runs/outputs';
import type { RunChannel, RunDetails, RunRow } from '../../../shared/runs/records';
import { partColumns, verdictColumns, type Cell, type RowColumn } from '../../../shared/runs/results';
import { Cells, writeCell, type CellWriter } from './cells';
import { labelWriter, type CorrectedLabels } from './labels';
import { EventNotes, joinNotes, SIMULATED_NOTE } from './notes';

export function chosenChannels(run: RunDetails, names: readonly string[] | undefined): RunChannel[] {
  const unknown = names?.find((name) => !run.channels.some((channel) => channel.name === name));
  if (unknown === undefined) return run.channels.filter(({ name }) => names?.includes(name) ?? true);
  const known = run.channels.map(({ name }) => `"${name}"`).join(', ') || 'none';
  throw new BenchlineError('unknown-name', `Run ${run.id} has no channel "${unknown}". It has: ${known}.`);
}

function outputColumns(run: RunDetails): RowColumn[] {
  if (!run.outputs) {
    const message = `Run ${run.id} was made by a version that did not keep the outputs' states. Its events show when they were switched.`;
    throw new BenchlineError('invalid-input', message);
  }
  return outputsOf(run).map((output) => ({
    heading: channelHeading(output),
    cellOf: (row) => row.outputs?.[output.index],
  }));
}

export interface RowAdditions {
  corrected?: CorrectedLabels;
  results?: { columns: string[]; cellsOf(row: RunRow): Cell[] };
}

/** A run with one line for each row, as CSV unless it is given other `cells`. */
export class RowFormat {
  readonly events: EventNotes;
  readonly #cells: CellWriter;
  readonly #channels: RunChannel[];
  readonly #places: typeof PLACE_COLUMNS;
  /** Counted from the first channel's column. */
  readonly #columnOf: Map<string, number>;
  readonly #columnsPerChannel: number;
  readonly #labelsOf: (row: RunRow) => string[];
  readonly #before: RowColumn[];
  readonly #after: RowColumn[];
  #mark: string | undefined;

  constructor(
    private readonly run: RunDetails,
    options: ExportOptions,
    cells: CellWriter = new Cells(options.semicolons),
    private readonly additions: RowAdditions = {},
  ) {
    this.events = new EventNotes(run);
    this.#cells = cells;
    this.#labelsOf = labelWriter(run, cells, additions.corrected);
    this.#before = partColumns(run);
    this.#after = [...(options.outputs ? outputColumns(run) : []), ...verdictColumns(run)];
    this.#channels = chosenChannels(run, options.channels);
    this.#places = PLACE_COLUMNS.filter(({ key }) => run.places?.includes(key));
    this.#columnsPerChannel = run.deviations ? 2 : 1;
    this.#columnOf = new Map(
      this.#channels.map(({ name }, index) => [name, index * this.#columnsPerChannel]),
    );
    this.#mark = run.simulated ? SIMULATED_NOTE : undefined;
  }

  header(): string {
    const fixed = [
      'time',
      'elapsed_s',
      ...this.#places.map(({ csv }) => csv),
      ...this.#before.map(({ heading }) => heading),
    ];
    const unique = uniqueNames([...fixed, 'note']);
    const channels = this.#channels
      .flatMap((channel) =>
        this.run.deviations ? [channel, { ...channel, name: `${channel.name} sd` }] : [channel],
      )
      .map((channel) => unique(channelHeading(channel)));
    const { corrected, results } = this.additions;
    const labels = (corrected?.labels ?? this.run.labels ?? []).map(unique);
    const after = this.#after.map(({ heading }) => unique(heading));
    const headings = [
      ...fixed,
      ...labels,
      ...channels,
      ...after,
      ...(results?.columns ?? []).map(unique),
      'note',
    ];
    return this.#cells.line(headings.map((text) => this.#cells.text(text)));
  }

  /** False for a row that read only channels that were not chosen. */
  shows({ readings }: RunRow): boolean {
    return readings.length === 0 || readings.some(({ channel }) => this.#columnOf.has(channel));
  }

  /** The note takes in the events up to `eventsUpToMs`. */
  line(row: RunRow, eventsUpToMs = row.elapsedMs): string {
    const cells = this.#cells;
    const values = new Array<string>(this.#channels.length * this.#columnsPerChannel).fill('');
    const missing = [];
    for (const reading of row.readings) {
      const column = this.#columnOf.get(reading.channel);
      if (column === undefined) continue;
      if (reading.value === null) {
        missing.push(reading);
        continue;
      }
      values[column] = cells.number(reading.value);
      if (this.run.deviations && reading.deviation !== undefined)
        values[column + 1] = cells.number(reading.deviation);
    }
    const note = joinNotes([
      this.#mark,
      ...missingNotes(missing),
      row.note,
      ...this.events.takeUpTo(eventsUpToMs),
    ]);
    this.#mark = undefined;
    return cells.line([
      cells.time(row),
      cells.number(row.elapsedMs / 1000, 3),
      ...this.#places.map(({ key }) => writeCell(cells, row[key])),
      ...this.#before.map((column) => writeCell(cells, column.cellOf(row))),
      ...this.#labelsOf(row),
      ...values,
      ...this.#after.map((column) => writeCell(cells, column.cellOf(row))),
      ...(this.additions.results?.cellsOf(row) ?? []).map((cell) => writeCell(cells, cell)),
      cells.text(note),
    ]);
  }
}
