import type { CountSize, StepSize } from './units';

/** A device reports only its id. The name and the scale come from here. */
export interface Product {
  id: number;
  model: string;
  /** Absent for joysticks, controllers and mirror mounts, which have no fixed scale. */
  size?: StepSize | CountSize;
}
