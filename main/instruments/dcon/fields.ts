import type { Family, RangeSpec } from '../../../shared/dcon/ranges';
import type { DataFormat } from '../../../shared/dcon/settings';
import type { ChannelValue } from '../io';
import { fromHex } from './frame';

type Marker = 'disabled' | 'over' | 'under' | 'open' | 'invalid';

/** One channel of a reply, before scaling. In hex format `number` is the unsigned count. */
export type Field = Marker | { number: number; decimals: number };

const REASONS: Record<Marker, string> = {
  disabled: "the channel is switched off in the module's settings",
  over: 'over range',
  under: 'under range',
  open: 'open sensor: check its wires',
  invalid: 'the module gave no valid measurement',
};

export function missing(marker: Marker): ChannelValue {
  const beyond = marker === 'over' ? 'above' : marker === 'under' ? 'below' : undefined;
  return { value: null, reason: REASONS[marker], ...(beyond && { beyond }) };
}

/** Every form that has been reported. The six-digit ones of multi-channel ADAM modules are from the maker's .NET library. */
const MARKERS = new Map<string, Marker>([
  ['+9999', 'over'],
  ['-0000', 'under'],
  ['+9999.9', 'over'],
  ['-9999.9', 'under'],
  ['+999999', 'over'],
  ['-999999', 'under'],
  ['-000000', 'under'],
  ['+888888', 'open'],
]);
const PERCENT_MARKERS = new Map<string, Marker>([
  ['+999.99', 'over'],
  ['-999.99', 'under'],
]);

/** Seven spaces; a short marker, perhaps padded to seven; or a sign and six characters. */
const DECIMAL_FIELD = / {7}|(?:\+9999|-0000)(?![\d.])(?: {2}(?=(?: {7})*(?! )))?|[+-][\d.]{6}/g;
/** An I-7018 up to firmware B1.4 sends the short markers in this format too. */
const HEX_FIELD = / {4}|\+9999|-0000|[\dA-F]{4}/gi;

function decimalField(text: string, format: DataFormat): Field | undefined {
  const plain = text.trimEnd();
  if (plain === '') return 'disabled';
  const marker = MARKERS.get(plain) ?? (format === 'percent' ? PERCENT_MARKERS.get(plain) : undefined);
  if (marker) return marker;
  const point = plain.indexOf('.');
  if (point < 0) return 'invalid';
  // Adding zero turns the "-00.000" of ADAM modules into plain zero.
  const number = Number(plain) + 0;
  return Number.isNaN(number) ? undefined : { number, decimals: plain.length - point - 1 };
}

/** Undefined unless the whole text is fields of the right width: a lost digit must not pass as a smaller number. */
export function parseFields(data: string, format: DataFormat): Field[] | undefined {
  const texts = data.match(format === 'hex' ? HEX_FIELD : DECIMAL_FIELD);
  if (texts?.join('') !== data) return undefined;
  const fields = texts.map((text): Field | undefined => {
    if (format !== 'hex') return decimalField(text, format);
    return text === '    ' ? 'disabled' : (MARKERS.get(text) ?? { number: fromHex(text), decimals: 0 });
  });
  return fields.every((field) => field !== undefined) ? fields : undefined;
}

export function fieldDistance(a: Field[], b: Field[]): number {
  return a.reduce((sum: number, field, index) => {
    const other = b[index];
    if (typeof field === 'object' && typeof other === 'object')
      return sum + Math.abs(field.number - other.number);
    return field === other ? sum : Infinity;
  }, 0);
}

/** A count at either end stands for everything beyond it too, so it is no measurement. */
function hexMarker(count: number, range: RangeSpec, family: Family): Marker | undefined {
  if (range.scaling === 'span')
    return count === 0xffff ? 'over' : count === 0 && range.low > 0 ? 'under' : undefined;
  // These are ADAM's markers. NuDAM's are not documented, and may be the same.
  if (family !== 'icp' && range.unit === '°C' && (count === 0xffff || count === 0))
    return count ? 'over' : 'under';
  return count === 0x7fff ? 'over' : count === 0x8000 ? 'under' : undefined;
}

export function toValue(field: Field, format: DataFormat, range: RangeSpec, family: Family): ChannelValue {
  if (typeof field === 'string') return missing(field);
  const { number } = field;
  if (format === 'engineering' || format === 'ohms') return { value: number };
  if (range.scaling === 'unknown') {
    const reason = `its maker does not define the ${format} format for ${range.label}: set the module to engineering units`;
    return { value: null, reason };
  }
  const marker = format === 'hex' ? hexMarker(number, range, family) : undefined;
  if (marker) return missing(marker);
  const { low, high } = range;
  const signedCount = number >= 0x8000 ? number - 0x10000 : number;
  const value =
    range.scaling === 'span'
      ? low + (high - low) * (format === 'hex' ? number / 0xffff : number / 100)
      : Math.max(-low, high) * (format === 'hex' ? signedCount / 0x8000 : number / 100);
  return { value: Number(value.toPrecision(7)) };
}
