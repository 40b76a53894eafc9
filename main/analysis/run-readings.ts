import * as z from 'zod';
import { ReadingsByWell, type PlateData } from '../../shared/analysis/plate-data';
import { BenchlineError } from '../../shared/errors';
import type { RunDetails } from '../../shared/runs/records';
import type { Protocol } from '../../shared/scan/protocol';
import { rowPages } from '../runs/paging';
import type { RunStore } from '../runs/store';
import { isWellScan } from './run-edits';

const darkSchema = z.object({ cycle: z.number(), value: z.number().nullable() });

export function channelProblem({ id, channels }: RunDetails, channel: string): string | undefined {
  if (channels.some(({ name }) => name === channel)) return undefined;
  const known = channels.map(({ name }) => `"${name}"`).join(', ');
  return `The analysis uses "${channel}", but run ${id} read only ${known}. Choose another channel in the analysis.`;
}

function unitOf(run: RunDetails, channel: string): string {
  if (!isWellScan(run))
    throw new BenchlineError(
      'invalid-input',
      `Run ${run.id} is not a scan that read wells, so it cannot be analysed.`,
    );
  const problem = channelProblem(run, channel);
  if (problem) throw new BenchlineError('unknown-name', problem);
  return run.channels.find(({ name }) => name === channel)?.unit ?? '';
}

/** A mean of only some of a well's sites would look like the others, so a well counts once it has them all. */
function rowsOfWholeWells({ recipe, places, rowCount }: RunDetails): number {
  const sites = places?.includes('site') ? (recipe as Partial<Protocol> | undefined)?.sites : undefined;
  return sites ? rowCount - (rowCount % (sites.rows * sites.columns)) : rowCount;
}

/** One channel of one run, by well. Rows never change, so a later call reads only those that are new. */
export class RunReadings {
  readonly #wells = new ReadingsByWell();
  #rowsRead = 0;

  constructor(
    private readonly store: RunStore,
    private readonly channel: string,
  ) {}

  async read(run: RunDetails, signal?: AbortSignal): Promise<Omit<PlateData, 'labels'>> {
    const { store, channel } = this;
    const unit = unitOf(run, channel);
    for await (const page of rowPages(
      store,
      run,
      { first: this.#rowsRead, end: rowsOfWholeWells(run) },
      signal,
    )) {
      for (const { well, cycle = 1, elapsedMs, readings } of page) {
        const reading = readings.find((each) => each.channel === channel);
        if (well === undefined || !reading) continue;
        const reason = reading.value === null ? reading.reason : undefined;
        this.#wells.add(well, { cycle, timeS: elapsedMs / 1000, value: reading.value, reason });
      }
      this.#rowsRead += page.length;
    }
    const darks = store
      .eventsOfKind(run, 'dark')
      .flatMap(({ subject, data }) => (subject === channel && darkSchema.safeParse(data).data) || []);
    return {
      unit,
      readings: this.#wells.readings,
      dark: new Map(darks.map(({ cycle, value }) => [cycle, value])),
    };
  }
}
