import { BenchlineError } from '../../../shared/errors';
import { rowName, wellName, type Grid } from '../../../shared/plate/wells';
import type { ExportOptions } from '../../../shared/runs/export-options';
import { channelHeading } from '../../../shared/runs/headings';
import type { RunDetails, RunRow } from '../../../shared/runs/records';
import { writeCell, type CellWriter } from './cells';
import { joinNotes, SIMULATED_NOTE } from './notes';
import { chosenChannels } from './row-format';

/** One visit of the plate: site, then well. */
type Visit = Map<number | undefined, Map<string | undefined, RunRow>>;

async function* visits(pages: AsyncIterable<RunRow[]>): AsyncGenerator<[cycle: number | undefined, Visit]> {
  let cycle: number | undefined;
  let visit: Visit = new Map();
  for await (const page of pages) {
    for (const row of page) {
      if (row.cycle !== cycle && visit.size > 0) {
        yield [cycle, visit];
        visit = new Map();
      }
      cycle = row.cycle;
      visit.set(row.site, (visit.get(row.site) ?? new Map<string, RunRow>()).set(row.well, row));
    }
  }
  yield [cycle, visit];
}

function gridOf(run: RunDetails): Grid {
  if (run.plate && run.channels.length > 0) return run.plate;
  const message = `Run ${run.id} did not read the wells of a plate, so it cannot be laid out as one. Export it as rows.`;
  throw new BenchlineError('invalid-input', message);
}

/** A run with a block shaped like the plate for each cycle, site and channel, all under one header. */
export async function* plateLines(
  run: RunDetails,
  options: ExportOptions,
  pages: AsyncIterable<RunRow[]>,
  cells: CellWriter,
): AsyncGenerator<string[]> {
  const grid = gridOf(run);
  const channels = chosenChannels(run, options.channels);
  const places = (['cycle', 'site'] as const).filter((key) => run.places?.includes(key));
  const columns = Array.from({ length: grid.columns }, (_, column) => column);
  let mark = run.simulated ? SIMULATED_NOTE : undefined;

  const plateRow = (
    wells: ReadonlyMap<string | undefined, RunRow>,
    channel: string,
    row: number,
  ): string[] => {
    const notes = [mark];
    mark = undefined;
    const values = columns.map((column) => {
      const well = wellName({ row, column });
      const read = wells.get(well);
      const reading = read?.readings.find((candidate) => candidate.channel === channel);
      if (reading?.value === null) notes.push(`${well}: ${reading.reason}`);
      if (read?.note) notes.push(`${well}: ${read.note}`);
      return typeof reading?.value === 'number' ? cells.number(reading.value) : '';
    });
    return [cells.text(rowName(row)), ...values, cells.text(joinNotes(notes))];
  };

  const headings = ['channel', ...places, 'row', ...columns.map((column) => String(column + 1)), 'note'];
  yield [cells.line(headings.map((heading) => cells.text(heading)))];
  for await (const [cycle, visit] of visits(pages)) {
    for (const [site, wells] of [...visit].sort(([a = 0], [b = 0]) => a - b)) {
      const place = places.map((key) => writeCell(cells, { cycle, site }[key]));
      for (const channel of channels) {
        const heading = cells.text(channelHeading(channel));
        yield Array.from({ length: grid.rows }, (_, row) =>
          cells.line([heading, ...place, ...plateRow(wells, channel.name, row)]),
        );
      }
    }
  }
}
