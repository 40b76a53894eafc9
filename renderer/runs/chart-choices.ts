import { create } from 'zustand';
import type { AxisChoices } from '../../shared/chart/axes';
import { xChoicesOf } from '../../shared/runs/chart';
import type { RunDetails } from '../../shared/runs/records';
import { settleXy, type XyChoice } from '../components/chart/XyControls';

export interface ChartChoices extends XyChoice {
  isXy: boolean;
  axes: AxisChoices;
  /** The runs that are laid over this one. */
  others: number[];
}

/** By run, until the app quits. The report shows what the chart does. */
export const useChartChoices = create<Record<number, Partial<ChartChoices>>>(() => ({}));

export function choose(id: number, change: Partial<ChartChoices>): void {
  useChartChoices.setState((all) => ({ [id]: { ...all[id], ...change } }));
}

/** A sweep opens as X-Y. */
export function choicesFor(run: RunDetails, chosen = useChartChoices.getState()[run.id]): ChartChoices {
  const xy = settleXy(
    { xs: xChoicesOf(run), ys: run.channels },
    { x: run.xy?.x, y: run.xy?.y[0], ...chosen },
  );
  return { isXy: run.xy !== undefined, axes: {}, others: [], ...chosen, ...xy };
}
