export const NUMERAL = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
/** A spreadsheet keeps no more, so a longer run of digits is a code. */
const MOST_DIGITS = 15;

/** One way to write numbers, and how to turn such a number into one with a plain decimal point. */
interface Notation {
  fits(values: readonly string[]): boolean;
  plain(value: string): string;
}

const all = (values: readonly string[], pattern: RegExp): boolean =>
  values.every((value) => pattern.test(value));

const NOTATIONS: Notation[] = [
  {
    fits: (values) => all(values, NUMERAL) && all(values, /^[^,]*$/),
    plain: (value) => value,
  },
  {
    // Thousands set apart.
    fits: (values) => all(values, /^[+-]?(0|[1-9]\d{0,2}(,\d{3})*)(\.\d+)?$/),
    plain: (value) => value.replaceAll(',', ''),
  },
  {
    fits: (values) => all(values, NUMERAL) && all(values, /^[^.]*$/),
    plain: (value) => value.replace(',', '.'),
  },
];

function isCode(value: string): boolean {
  return (
    /^[+-]?0\d/.test(value) ||
    value.replace(/e.*/i, '').replace(/\D/g, '').replace(/^0+/, '').length > MOST_DIGITS
  );
}

/**
 * Whether a plate map's column holds numbers is decided for all of it at once: one label such as 1.10 does not show
 * whether it is a dose or an ID. Gives how to read its numbers, or says that it is text, or that it could be read in two ways.
 */
export function readingOf(labels: readonly string[]): Notation['plain'] | 'text' | 'unclear' {
  const values = labels.map((label) => label.trim()).filter(Boolean);
  if (values.some(isCode) || values.some((value) => Math.abs(Number(value.replace(',', '.'))) === Infinity))
    return 'text';
  const [point, thousands, comma] = NOTATIONS.map((notation) => notation.fits(values) && notation.plain);
  if (point) return point;
  if (!thousands || !comma) return thousands || comma || 'text';
  // Decimals end in a zero only where every number is given to the same length.
  const padded = values.some((value) => /,\d\d0$/.test(value));
  return padded && !all(values, /,/) ? thousands : 'unclear';
}
