import type { WellReading } from '../../shared/analysis/plate-data';
import { kineticUnits } from '../../shared/analysis/tables';
import type { PlateCurves, StoredPlate, WellCurve } from '../../shared/analysis/view';
import { eachSliced } from '../../shared/sliced';
import { inTurns } from '../in-turns';
import type { RunStore } from '../runs/store';
import { analyseRun } from './analyse-run';
import { plateStateOf } from './run-edits';
import { channelProblem, RunReadings } from './run-readings';

/** Over all wells. A screen shows no more, and sending them takes a millisecond. */
const MOST_CURVE_POINTS = 200_000;
const CURVES_PER_SLICE = 20;
const NO_KINETICS = { slope: null, slopeRSquared: null, steepest: null };

function thinnedTo(series: readonly WellReading[], most: number): Pick<WellCurve, 'timesS' | 'values'> {
  const stride = Math.ceil(series.length / most);
  const kept = series.filter((_, at) => at % stride === 0 || at === series.length - 1);
  return {
    timesS: Float64Array.from(kept.map(({ timeS }) => timeS)),
    values: Float64Array.from(kept.map(({ value }) => value ?? NaN)),
  };
}

/**
 * Answers the window about one plate at a time.
 * It keeps that plate's readings, so that an edit or a scan under way costs little.
 */
export class PlateViewer {
  #kept: { id: number; channel: string; readings: RunReadings } | undefined;
  #last: Promise<unknown> = Promise.resolve();

  constructor(private readonly store: RunStore) {}

  plate(id: number): Promise<StoredPlate> {
    return this.#inTurn(async () => {
      const run = this.store.get(id);
      const state = { ...plateStateOf(this.store, run), running: run.status === 'running' };
      const { analysis } = state;
      if (!analysis) return state;
      const problem = channelProblem(run, analysis.channel);
      if (problem) return { ...state, problem };
      const readings = this.#readingsOf(id, analysis.channel);
      const { result } = await analyseRun(this.store, run, { ...state, analysis }, { readings });
      return { ...state, result };
    });
  }

  /** As absorbances, if the run's analysis makes them of this channel. */
  curves(id: number, channel: string): Promise<PlateCurves> {
    return this.#inTurn(async () => {
      const run = this.store.get(id);
      const state = plateStateOf(this.store, run);
      const { absorbance, blank, kinetics } = state.analysis?.channel === channel ? state.analysis : {};
      const analysis = { channel, absorbance, blank, kinetics: { points: kinetics?.points } };
      const readings = this.#readingsOf(id, channel);
      const { result, signals } = await analyseRun(this.store, run, { ...state, analysis }, { readings });
      const most = Math.ceil(MOST_CURVE_POINTS / Math.max(1, signals.size));
      const curves: WellCurve[] = [];
      const drawing = eachSliced(
        result.wells,
        ({ well, value, kinetics: found = { ...NO_KINETICS, end: value } }) =>
          curves.push({ well, ...found, ...thinnedTo(signals.get(well) ?? [], most) }),
        CURVES_PER_SLICE,
      );
      await inTurns(drawing);
      return {
        unit: kineticUnits(result).end,
        curves,
        running: run.status === 'running',
        thinned: [...signals.values()].some(({ length }) => length > most),
      };
    });
  }

  #readingsOf(id: number, channel: string): RunReadings {
    if (this.#kept?.id !== id || this.#kept.channel !== channel)
      this.#kept = { id, channel, readings: new RunReadings(this.store, channel) };
    return this.#kept.readings;
  }

  /** One at a time, since the next would add readings while this one goes through them. */
  #inTurn<Answer>(work: () => Promise<Answer>): Promise<Answer> {
    const answer = this.#last.then(work);
    this.#last = answer.catch(() => undefined);
    return answer;
  }
}
