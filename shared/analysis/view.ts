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
  running: boolean;
}

/** A stored plate as the window shows it. */
export interface StoredPlate extends PlateState {
  running: boolean;
  result?: AnalysisResult;
  /** Why a run with an analysis has no result. */
  problem?: string;
}
