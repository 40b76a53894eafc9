/** One line of the table: our figure over another taken in the same run. */
export interface Row {
  work: string;
  beside: string;
  ours: number;
  theirs: number;
  unit: string;
  /** Bounds on ours / theirs. A row without one is for information. */
  target?: { atMost?: number; atLeast?: number };
}
