import { INPUT_MODULES, makerOf } from './catalogue';
import { toHex } from './text';

/** Ends in the range's own unit, the digits after the point, and how many of that unit make a volt. */
export interface InputSpan {
  low: number;
  high: number;
  decimals: number;
  perSourceUnit: number;
  isTemperature: boolean;
}

// prettier-ignore
const ELECTRIC = new Map<number, [top: number, decimals: number, perSourceUnit: number]>([
  [0x00, [15, 3, 1000]], [0x01, [50, 3, 1000]], [0x02, [100, 2, 1000]], [0x03, [500, 2, 1000]],
  [0x04, [1, 4, 1]], [0x05, [2.5, 4, 1]], [0x06, [20, 3, 1]], [0x07, [20, 3, 1]],
  [0x08, [10, 3, 1]], [0x09, [5, 4, 1]], [0x0a, [1, 4, 1]], [0x0b, [500, 2, 1000]], [0x0c, [150, 2, 1000]],
  [0x0d, [20, 3, 1]], [0x1a, [20, 3, 1]],
]);

type Limits = Record<number, [low: number, high: number]>;

// prettier-ignore
const ICP_CELSIUS: Limits = {
  0x0e: [-210, 760], 0x0f: [-270, 1372], 0x10: [-270, 400], 0x11: [-270, 1000], 0x12: [0, 1768], 0x13: [0, 1768],
  0x14: [0, 1820], 0x15: [-270, 1300], 0x16: [0, 2320], 0x17: [-200, 800], 0x18: [-200, 100], 0x19: [-200, 900],
  0x20: [-100, 100], 0x21: [0, 100], 0x22: [0, 200], 0x23: [0, 600], 0x24: [-100, 100], 0x25: [0, 100], 0x26: [0, 200],
  0x27: [0, 600], 0x28: [-80, 100], 0x29: [0, 100], 0x2a: [-200, 600], 0x2b: [-20, 150], 0x2c: [0, 200], 0x2d: [-20, 150],
  0x2e: [-200, 200], 0x2f: [-200, 200], 0x80: [-200, 600], 0x81: [-200, 600], 0x82: [-50, 150], 0x83: [-60, 180],
};
// prettier-ignore
const ADAM_CELSIUS: Limits = {
  0x0e: [0, 760], 0x0f: [0, 1370], 0x10: [-100, 400], 0x11: [0, 1000], 0x12: [500, 1750], 0x13: [500, 1750],
  0x14: [500, 1800], 0x18: [-200, 1300],
};
// prettier-ignore
const ADAM_4015_CELSIUS: Limits = {
  0x20: [-50, 150], 0x23: [0, 400], 0x24: [-200, 200], 0x25: [-50, 150], 0x26: [0, 100], 0x27: [0, 200], 0x28: [0, 400],
  0x29: [-200, 200], 0x2a: [-40, 160], 0x2b: [-30, 120], 0x2c: [-80, 100], 0x2d: [0, 100], 0x30: [0, 100], 0x31: [0, 100],
  0x32: [0, 100], 0x33: [-50, 200], 0x34: [-200, 600],
};
const NUDAM_CELSIUS: Limits = { 0x0f: [0, 1000], 0x28: [0, 100] };

export function inputSpan(model: string, code: number): InputSpan {
  const isUpperHalf = code >= 0x40 && code < 0x60;
  const plain = isUpperHalf ? code - 0x40 : code;
  const electric = model === '4117' && plain === 0x15 ? ([15, 3, 1] as const) : ELECTRIC.get(plain);
  if (electric) {
    const [high, decimals, perSourceUnit] = electric;
    const low = code === 0x07 ? 4 : isUpperHalf || code === 0x1a ? 0 : -high;
    return { low, high, decimals, perSourceUnit, isTemperature: false };
  }
  if (model === '6013' && code === 0x2a)
    return { low: 0, high: 60, decimals: 2, perSourceUnit: 1, isTemperature: false };
  const own =
    model === '4015'
      ? ADAM_4015_CELSIUS
      : { adam: ADAM_CELSIUS, nudam: NUDAM_CELSIUS, icp: {} as Limits }[makerOf(model)];
  const [low, high] = own[code] ?? ICP_CELSIUS[code] ?? [0, 100];
  return { low, high, decimals: high >= 1000 ? 1 : 2, perSourceUnit: 1, isTemperature: true };
}

function signed(value: number, decimals: number): string {
  const largest = 10 ** (5 - decimals) - 10 ** -decimals;
  return (value < 0 ? '-' : '+') + Math.min(Math.abs(value), largest).toFixed(decimals).padStart(6, '0');
}

/** By format: engineering, percent, hex, ohms. */
const ADAM_MARKERS = {
  over: ['+9999', '+9999', 'FFFF', '+9999'],
  under: ['-0000', '-0000', '0000', '-0000'],
};
const ICP_MARKERS = {
  over: ['+9999.9', '+999.99', '7FFF', '+9999.9'],
  under: ['-9999.9', '-999.99', '8000', '-9999.9'],
};

/** An ADAM with several channels keeps its fields seven characters wide. */
const ADAM_WIDE_MARKERS = { over: '+999999', under: '-999999' };

/** One channel as the module sends it. `format` is the two lowest flag bits, and NaN is an open sensor. */
export function inputText(
  model: string,
  span: InputSpan,
  format: number,
  source: number,
  hasShortMarkers = false,
): string {
  const maker = makerOf(model);
  const value = source * span.perSourceUnit;
  if (Number.isNaN(value) && ['4018+', '4019+', '4118'].includes(model) && format === 0) return '+888888';
  const beyond = value < span.low ? 'under' : value <= span.high ? undefined : 'over';
  // ADAM and NuDAM voltage inputs have no marker, and go on measuring past their range.
  if (beyond && (span.isTemperature || maker === 'icp' || Number.isNaN(value))) {
    if (maker === 'adam' && format !== 2 && INPUT_MODULES.get(model)?.channels !== 1)
      return ADAM_WIDE_MARKERS[beyond];
    if (hasShortMarkers) return ADAM_MARKERS[beyond][0] ?? '';
    return (maker === 'icp' ? ICP_MARKERS : ADAM_MARKERS)[beyond][format] ?? '';
  }
  if (format === 0) return signed(value, span.decimals);
  // A platinum sensor of 100 ohms, whatever the range.
  if (format === 3) return signed(100 + 0.385 * value, 2);
  if (maker === 'icp' && !span.isTemperature && span.low >= 0) {
    const share = (value - span.low) / (span.high - span.low);
    return format === 1 ? signed(share * 100, 2) : toHex(Math.round(share * 0xffff), 4);
  }
  const share = value / Math.max(span.high, -span.low);
  if (format === 1) return signed(share * 100, 2);
  return toHex(Math.max(-0x8000, Math.min(0x7fff, Math.trunc(share * 0x8000))) & 0xffff, 4);
}
