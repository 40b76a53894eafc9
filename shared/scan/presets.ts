import areaCoverslip from '../../examples/area_coverslip.json';
import continuousSlide from '../../examples/continuous_slide.json';
import elisa from '../../examples/elisa_96.json';
import tdiPlate from '../../examples/tdi_96_wellplate.json';
import wells96 from '../../examples/wells_96.json';
import { parseProtocol, type Protocol } from './protocol';

export const PRESETS: readonly Protocol[] = [wells96, areaCoverslip, continuousSlide, tdiPlate, elisa].map(
  (file) => parseProtocol(file),
);
