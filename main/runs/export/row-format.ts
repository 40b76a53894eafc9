import { uniqueNames } from '../../../shared/bench/names';
import { BenchlineError } from '../../../shared/errors';
import type { ExportOptions } from '../../../shared/runs/export-options';
import { channelHeading, PLACE_COLUMNS } from '../../../shared/runs/headings';
import { missingNotes } from '../../../shared/runs/missing';
import type { RunChannel, RunDetails, RunPlace, RunRow } from '../../../shared/runs/records';
import { isoTime } from '../../../shared/runs/time';
import { Cells } from './cells';
import { EventNotes, joinNotes, SIMULATED_NOTE } from './notes';

export function chosenChannels(run: RunDetails, names: readonly string[] | undefined): RunChannel[] {
  const unknown = names?.find((name) => !run.channels.some((channel) => channel.name === name));
  if (unknown === undefined) return run.channels.filter(({ name }) => names?.includes(name) ?? true);
  const known = run.channels.map(({ name }) => `"${name}"`).join(', ') || 'none';
  throw new BenchlineError('unknown-name', `Run ${run.id} has no channel "${unknown}". It has: ${known}.`);
}

/** A run as CSV with one line for each row. */
export class RowFormat {
  readonly events: EventNotes;
  readonly #cells: Cells;
  readonly #channels: RunChannel[];
  readonly #places: typeof PLACE_COLUMNS;
  /** Counted from the first channel's column. */
  readonly #columnOf: Map<string, number>;
  readonly #columnsPerChannel: number;
  #mark: string | undefined;

  constructor(
    private readonly run: RunDetails,
    options: ExportOptions,
  ) {
    this.events = new EventNotes(run);
    this.#cells = new Cells(options.semicolons);
    this.#channels = chosenChannels(run, options.channels);
    this.#places = PLACE_COLUMNS.filter(({ key }) => run.places?.includes(key));
    this.#columnsPerChannel = run.deviations ? 2 : 1;
    this.#columnOf = new Map(
      this.#channels.map(({ name }, index) => [name, index * this.#columnsPerChannel]),
    );
    this.#mark = run.simulated ? SIMULATED_NOTE : undefined;
  }

  header(): string {
    const fixed = ['time', 'elapsed_s', ...this.#places.map(({ csv }) => csv)];
    const unique = uniqueNames([...fixed, 'note']);
    const channels = this.#channels
      .flatMap((channel) =>
        this.run.deviations ? [channel, { ...channel, name: `${channel.name} sd` }] : [channel],
      )
      .map((channel) => unique(channelHeading(channel)));
    const labels = (this.run.labels ?? []).map(unique);
    return this.#cells.line([...fixed, ...labels, ...channels, 'note'].map((text) => this.#cells.text(text)));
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
      isoTime(row),
      cells.number(row.elapsedMs / 1000, 3),
      ...this.#places.map(({ key }) => this.#place(row[key])),
      ...(this.run.labels ?? []).map((_, index) => cells.label(row.labels?.[index] ?? '')),
      ...values,
      cells.text(note),
    ]);
  }

  #place(value: RunPlace[keyof RunPlace] = ''): string {
    return typeof value === 'string' ? this.#cells.text(value) : this.#cells.number(value);
  }
}
