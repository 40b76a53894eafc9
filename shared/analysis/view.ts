import type { Grid } from '../plate/wells';
import type { PlateState } from './plate-state';
import type { AnalysisResult, Kinetics } from './result';

/** One well over time. A missing reading is NaN. */
export interface WellCurve extends Kinetics {
  well: string;
  timesS: Float64Array;
  values: Float64Array;
}

export interface PlateCurves {
  unit: string;
  curves: WellCurve[];
  /** Some readings are left out of the curves, though not of the slopes. */
  thinned: boolean;
}

/** A stored plate as the window shows it. */
export interface StoredPlate extends PlateState {
  result?: AnalysisResult;
  /** Why a run with an analysis has no result. */
  problem?: string;
}

/** What a report shows of a plate. */
export interface AnalysisReportData {
  result: AnalysisResult;
  plate?: Grid;
}
