import threshold from '../../examples/threshold.json';
import valveCycle from '../../examples/valve-cycle.json';
import { parseSequence, type Sequence } from './sequence';

export const TEMPLATES: readonly Sequence[] = [valveCycle, threshold].map((file) => parseSequence(file));
