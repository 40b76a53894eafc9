import fill from '../../examples/fill.json';
import fiveParts from '../../examples/five-parts.json';
import sweep from '../../examples/sweep.json';
import threshold from '../../examples/threshold.json';
import valveCycle from '../../examples/valve-cycle.json';
import { parseSequence, type Sequence } from './sequence';

export const TEMPLATES: readonly Sequence[] = [valveCycle, threshold, fill, fiveParts, sweep].map((file) =>
  parseSequence(file),
);
