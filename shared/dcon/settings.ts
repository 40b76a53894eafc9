import type { Configuration } from './identity';
import type { ModelSpec } from './models';
import type { Family, RangeSpec } from './ranges';

/** In the order of the two lowest flag bits. */
export const DATA_FORMATS = ['engineering', 'percent', 'hex', 'ohms'] as const;
export type DataFormat = (typeof DATA_FORMATS)[number];

export const FORMAT_BITS = 0x03;
export const CHECKSUM_FLAG = 0x40;
/** Newer ICP modules may keep parity in the two bits above these. */
export const BAUD_BITS = 0x3f;

export const BAUD_RATES = [1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200, 230400] as const;
const NUDAM_BAUD_RATES = [1200, 2400, 4800, 9600, 19200, 38400, 115200, 57600];
const FIRST_BAUD_CODE = 3;

/** In INIT mode a module answers here, whatever it has stored. */
export const INIT_ADDRESS = 0;
export const INIT_BAUD = 9600;

/** How long an ADAM analog input may stay deaf after a change of configuration. */
export const RECALIBRATION_MS = 7000;

export const recalibrates = ({ family, kind }: ModelSpec): boolean =>
  family === 'adam' && kind === 'analog-input';

const ratesOf = (family: Family): readonly number[] => (family === 'nudam' ? NUDAM_BAUD_RATES : BAUD_RATES);

export function baudOf(family: Family, { baudCode }: Configuration): number | undefined {
  return ratesOf(family)[(baudCode & BAUD_BITS) - FIRST_BAUD_CODE];
}

export function baudCodeOf(family: Family, baud: number): number {
  return ratesOf(family).indexOf(baud) + FIRST_BAUD_CODE;
}

export function baudChoices({ name }: ModelSpec): number[] {
  const fastest = name.startsWith('41') ? 230400 : name === '4021' ? 38400 : 115200;
  return BAUD_RATES.filter((baud) => baud <= fastest);
}

export function formatOf({ flags }: Configuration): DataFormat {
  return DATA_FORMATS[flags & FORMAT_BITS] ?? 'engineering';
}

export function formatChoices(model: ModelSpec): DataFormat[] {
  if (model.kind === 'digital') return [];
  if (model.kind === 'analog-output')
    return model.dialect === '4021' || model.dialect === '7024U'
      ? ['engineering', 'percent', 'hex']
      : ['engineering'];
  if (model.engineeringOnly) return ['engineering'];
  const isRtd = model.ranges.some(({ label }) => label.startsWith('Pt100'));
  return DATA_FORMATS.filter((format) => format !== 'ohms' || isRtd);
}

/** The unit of a channel's values. */
export function unitOf(range: RangeSpec | undefined, format: DataFormat | undefined): string | undefined {
  return range && format === 'ohms' ? 'Ω' : range?.unit;
}

/** What a module stores. A field is left out where the model has no such setting. */
export interface ModuleSettings {
  address: number;
  baud?: number;
  checksum: boolean;
  format?: DataFormat;
  /** One per channel; all the same unless the module has a range per channel. */
  rangeCodes?: number[];
  enabled?: boolean[];
}
