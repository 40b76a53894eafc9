export type Family = 'adam' | 'icp' | 'nudam';

export interface RangeSpec {
  code: number;
  label: string;
  low: number;
  high: number;
  unit: 'V' | 'mV' | 'mA' | '°C' | 'Ω';
  /**
   * @internal
   * How percent and hex relate to the value: as a share of the larger end, as a share of the span,
   * or in a way that the makers do not state, which leaves only the engineering format.
   */
  scaling: 'signed' | 'span' | 'unknown';
}

type Scaling = RangeSpec['scaling'];

function span(code: number, low: number, high: number, unit: RangeSpec['unit'], scaling: Scaling): RangeSpec {
  const ends = low === -high ? `±${high}` : `${low} to ${high}`;
  return { code, label: `${ends} ${unit}`, low, high, unit, scaling };
}

const bipolar = (code: number, top: number, unit: RangeSpec['unit']): RangeSpec =>
  span(code, -top, top, unit, 'signed');

function sensors(
  scaling: Scaling,
  rows: [code: number, name: string, low: number, high: number][],
): RangeSpec[] {
  return rows.map(([code, name, low, high]) => {
    const range = span(code, low, high, '°C', scaling);
    return { ...range, label: `${name}, ${range.label}` };
  });
}

const unknownScaling = (range: RangeSpec): RangeSpec => ({ ...range, scaling: 'unknown' });

/** ADAM-4100 modules give the positive half of a range the same code plus 0x40. */
const positiveHalf = ({ code, high, unit }: RangeSpec): RangeSpec =>
  span(code + 0x40, 0, high, unit, 'unknown');

export const MILLIVOLTS = [
  bipolar(0x00, 15, 'mV'),
  bipolar(0x01, 50, 'mV'),
  bipolar(0x02, 100, 'mV'),
  bipolar(0x03, 500, 'mV'),
  bipolar(0x04, 1, 'V'),
  bipolar(0x05, 2.5, 'V'),
  bipolar(0x06, 20, 'mA'),
];

export const VOLTS = [
  bipolar(0x08, 10, 'V'),
  bipolar(0x09, 5, 'V'),
  bipolar(0x0a, 1, 'V'),
  bipolar(0x0b, 500, 'mV'),
  bipolar(0x0c, 150, 'mV'),
  bipolar(0x0d, 20, 'mA'),
];

export const ADAM_LOOP = span(0x07, 4, 20, 'mA', 'unknown');
export const ADAM_4117_EXTRAS = [
  bipolar(0x15, 15, 'V'),
  ...[...VOLTS, bipolar(0x15, 15, 'V')].map(positiveHalf),
];
export const ADAM_4118_EXTRAS = [
  ...MILLIVOLTS.map(positiveHalf),
  ...sensors('unknown', [[0x18, 'Type N', -200, 1300]]),
];
export const ICP_LOOP = span(0x07, 4, 20, 'mA', 'span');
export const ICP_LOOPS = [ICP_LOOP, span(0x1a, 0, 20, 'mA', 'span')];
const ICP_RARE = [bipolar(0x1b, 150, 'V'), bipolar(0x1c, 50, 'V'), span(0x1d, 4, 20, 'mA', 'span')];

export const ADAM_THERMOCOUPLES = sensors('signed', [
  [0x0e, 'Type J', 0, 760],
  [0x0f, 'Type K', 0, 1370],
  [0x10, 'Type T', -100, 400],
  [0x11, 'Type E', 0, 1000],
  [0x12, 'Type R', 500, 1750],
  [0x13, 'Type S', 500, 1750],
  [0x14, 'Type B', 500, 1800],
]);

export const ICP_THERMOCOUPLES = sensors('signed', [
  [0x0e, 'Type J', -210, 760],
  [0x0f, 'Type K', -270, 1372],
  [0x10, 'Type T', -270, 400],
  [0x11, 'Type E', -270, 1000],
  [0x12, 'Type R', 0, 1768],
  [0x13, 'Type S', 0, 1768],
  [0x14, 'Type B', 0, 1820],
  [0x15, 'Type N', -270, 1300],
  [0x16, 'Type C', 0, 2320],
  [0x17, 'Type L', -200, 800],
  [0x18, 'Type M', -200, 100],
  [0x19, 'Type L (DIN)', -200, 900],
]);

/** NuDAM has the same letters with limits of its own, of which only type K's are known. */
export const NUDAM_THERMOCOUPLES = ICP_THERMOCOUPLES.filter(({ code }) => code <= 0x16).flatMap((range) =>
  range.code === 0x0f
    ? sensors('signed', [[0x0f, 'Type K', 0, 1000]])
    : { ...unknownScaling(range), label: range.label.replace(/,.*/, '') },
);

export const ADAM_4015_RTDS = sensors('unknown', [
  [0x20, 'Pt100 IEC', -50, 150],
  [0x21, 'Pt100 IEC', 0, 100],
  [0x22, 'Pt100 IEC', 0, 200],
  [0x23, 'Pt100 IEC', 0, 400],
  [0x24, 'Pt100 IEC', -200, 200],
  [0x25, 'Pt100 JIS', -50, 150],
  [0x26, 'Pt100 JIS', 0, 100],
  [0x27, 'Pt100 JIS', 0, 200],
  [0x28, 'Pt100 JIS', 0, 400],
  [0x29, 'Pt100 JIS', -200, 200],
  [0x2a, 'Pt1000', -40, 160],
  [0x2b, 'Balco 500', -30, 120],
  [0x2c, 'Ni604', -80, 100],
  [0x2d, 'Ni604', 0, 100],
  [0x30, '3 kΩ thermistor', 0, 100],
  [0x31, '10 kΩ thermistor', 0, 100],
  [0x32, 'Ni508', 0, 100],
  [0x33, 'Ni508', -50, 200],
  [0x34, 'BA1', -200, 600],
]);

export const ICP_RTDS = sensors('signed', [
  [0x20, 'Pt100 IEC', -100, 100],
  [0x21, 'Pt100 IEC', 0, 100],
  [0x22, 'Pt100 IEC', 0, 200],
  [0x23, 'Pt100 IEC', 0, 600],
  [0x24, 'Pt100 JIS', -100, 100],
  [0x25, 'Pt100 JIS', 0, 100],
  [0x26, 'Pt100 JIS', 0, 200],
  [0x27, 'Pt100 JIS', 0, 600],
  [0x28, 'Ni120', -80, 100],
  [0x29, 'Ni120', 0, 100],
  [0x2a, 'Pt1000', -200, 600],
  [0x2b, 'Cu100', -20, 150],
  [0x2c, 'Cu100', 0, 200],
  [0x2d, 'Cu1000', -20, 150],
  [0x2e, 'Pt100 IEC', -200, 200],
  [0x2f, 'Pt100 JIS', -200, 200],
  [0x80, 'Pt100 IEC', -200, 600],
  [0x81, 'Pt100 JIS', -200, 600],
  [0x82, 'Cu50', -50, 150],
  [0x83, 'Ni100', -60, 180],
]);

export const ADAM_4013_RTDS = ICP_RTDS.filter(({ code }) => code <= 0x29).map(unknownScaling);

export const NUDAM_RTDS = [
  ...ADAM_4013_RTDS.filter(({ code }) => code <= 0x27),
  ...sensors('unknown', [
    [0x28, 'Ni100', 0, 100],
    [0x29, 'Ni120', 0, 100],
  ]),
  span(0x2a, 0, 60, 'Ω', 'unknown'),
];

const CURRENT_OUTPUTS = [span(0x30, 0, 20, 'mA', 'span'), span(0x31, 4, 20, 'mA', 'span')];
export const BASIC_OUTPUTS = [...CURRENT_OUTPUTS, span(0x32, 0, 10, 'V', 'span')];
export const ADAM_4024_OUTPUTS = [...CURRENT_OUTPUTS, bipolar(0x32, 10, 'V')];
export const BIPOLAR_OUTPUT = bipolar(0x33, 10, 'V');
export const FIVE_VOLT_OUTPUT = span(0x34, 0, 5, 'V', 'span');
export const ICP_7024_OUTPUTS = [...BASIC_OUTPUTS, BIPOLAR_OUTPUT, FIVE_VOLT_OUTPUT, bipolar(0x35, 5, 'V')];

/** Input codes that mean the same throughout a family, for a variant that has more ranges than its table row. */
export const FAMILY_INPUT_RANGES: Record<Family, readonly RangeSpec[]> = {
  adam: [...MILLIVOLTS, ADAM_LOOP, ...VOLTS, ...ADAM_THERMOCOUPLES],
  icp: [...MILLIVOLTS, ...VOLTS, ...ICP_LOOPS, ...ICP_RARE.map(unknownScaling), ...ICP_THERMOCOUPLES],
  nudam: [...MILLIVOLTS, ...VOLTS],
};
