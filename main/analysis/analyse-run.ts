import { analysePlate, type Analysed } from '../../shared/analysis/analyse';
import type { PlateState } from '../../shared/analysis/plate-state';
import type { Analysis } from '../../shared/analysis/settings';
import type { RunDetails } from '../../shared/runs/records';
import { inTurns } from '../in-turns';
import type { RunStore } from '../runs/store';
import { RunReadings } from './run-readings';

export interface RunAnalysisOptions {
  signal?: AbortSignal;
  /** What has been read of the analysis's channel before. */
  readings?: RunReadings;
}

/** Wells that were left out on the run stay out, whichever analysis is used. */
export async function analyseRun(
  store: RunStore,
  run: RunDetails,
  { labels, leftOut, analysis }: PlateState & { analysis: Analysis },
  { signal, readings = new RunReadings(store, analysis.channel) }: RunAnalysisOptions = {},
): Promise<Analysed> {
  const data = { ...(await readings.read(run, signal)), labels };
  const leaveOut = [...leftOut, ...(analysis.leaveOut ?? [])];
  const analysed = await inTurns(analysePlate(data, { ...analysis, leaveOut }), { signal });
  if (run.status !== 'completed')
    analysed.result.messages.unshift(
      'The scan is not complete. Only the wells that it has read are analysed.',
    );
  return analysed;
}
