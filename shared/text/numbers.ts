/** One place for a number in a line of text. */
export interface TextNumber {
  /** As written, with its sign. */
  text: string;
  /** NaN where a word such as `nan`, or an empty field, holds its place. */
  value: number;
  /** The `temp` of `temp:23.5`. */
  label?: string;
  /** The word after it. */
  unit?: string;
  start: number;
  end: number;
}

/** A label may hold digits, as `ch1:` does, and they are no number. */
const LABEL = String.raw`(?<label>[\p{L}_][\p{L}\d_]*(?:\([^()]{0,20}\))?)\s*[:=]\s*`;
const NO_NUMBER = String.raw`(?<![\p{L}\d_])(?:[+-]?(?:nan|inf(?:inity)?|ovf|null|none|n/?a)(?![\p{L}\d_])|0x[\da-f]+|-{2,}(?![-\s]*\d))|(?<=^|[,;])(?= *-? *[,;])|(?<=\t)(?=\t)`;

function scanner(point: string): RegExp {
  // Balances part the sign from the digits by spaces, and verified ones put the last digit in brackets.
  const digits = String.raw`(?:\d+(?:${point}\d*)?|${point}\d+)(?:\[\d+\])?(?:\.\d+)*(?:e[+-]?\d+)?`;
  return new RegExp(
    String.raw`(?:${LABEL})?(?:(?<number>(?:[+\-−] *)?${digits})|(?<none>${NO_NUMBER}))`,
    'giu',
  );
}

const SCANNERS = { point: scanner(String.raw`\.`), comma: scanner('[.,]') };
const UNIT = /^ *([\p{L}°%‰][^\s,;:=?]*)(?![^\s,;:=?]| *[:=])/u;

/** The numbers of a line, in order. What stands in place of one is counted, so that the rest keep their places. */
export function numbersIn(line: string, decimalComma = false): TextNumber[] {
  return [...line.matchAll(decimalComma ? SCANNERS.comma : SCANNERS.point)].map((match) => {
    const { label, number, none = '' } = match.groups ?? {};
    const text = number ?? none;
    const end = match.index + match[0].length;
    const plain = number
      ?.replace(/[ [\]]/g, '')
      .replace('−', '-')
      .replace(',', '.');
    return {
      text,
      value: Number(plain),
      label,
      unit: UNIT.exec(line.slice(end))?.[1],
      start: end - text.length,
      end,
    };
  });
}

/** By its label, or else by its place. */
export function pickNumber(
  numbers: readonly TextNumber[],
  { field, number = 1 }: { field?: string; number?: number },
): TextNumber | undefined {
  return field ? numbers.find(({ label }) => label === field) : numbers[number - 1];
}
