import type { ImportedPositions } from '../../shared/imported';
import { parseNumber } from '../../shared/numbers';
import { tidyMm } from '../../shared/plate/xy';
import type { ListedPosition } from '../../shared/scan/protocol';
import type { Choices } from './choices';
import { leftOut } from './left-out';
import { checkDecimalMarks, checkThousands } from './number-marks';
import { checkPositionCount } from './positions';
import { badFile, badLine, quote } from './refuse';
import type { Row } from './table';
import { toName, uniqueLabels } from './to-name';

const AXIS_HEADING = /^(?:stage|pos(?:ition)?)?(x|y|z|focus)(?:pos(?:ition)?)?(?:in)?(mm|[uµμ]m|microns?)?$/;
const NAME_HEADING = /^(position|pos|point|site|sample|well)?(name|label|id)?$/;
const SUMMARY_NAME = /^(totals?|sum|mean|average):?$/i;

interface Axis {
  at: number;
  /** As the heading gives it. */
  unit?: string;
}

interface PositionHeader {
  index: number;
  x: Axis;
  y: Axis;
  focus?: Axis;
  name?: number;
  /** The headings of all other columns. */
  others: string[];
}

export function findPositionHeader(rows: readonly Row[]): PositionHeader | undefined {
  for (const [index, { cells }] of rows.entries()) {
    const keys = cells.map((cell) => cell.toLowerCase().replace(/\P{L}/gu, ''));
    const [x, y, focus] = [['x'], ['y'], ['focus', 'z']].map((letters) => {
      const at = keys.findIndex((key) => letters.includes(AXIS_HEADING.exec(key)?.[1] ?? ''));
      return at < 0 ? undefined : { at, unit: AXIS_HEADING.exec(keys[at] ?? '')?.[2] };
    });
    // In a row of a grid, "x" and "y" are labels, and no numbers follow them.
    const below = rows[index + 1]?.cells;
    if (!x || !y || [x, y].every(({ at }) => parseNumber(below?.[at] ?? '') === undefined)) continue;
    const named = keys.findIndex((key) => key !== '' && NAME_HEADING.test(key));
    const others = cells.filter((_, at) => ![x.at, y.at, focus?.at, named].includes(at));
    return { index, x, y, focus, name: named < 0 ? undefined : named, others };
  }
  return undefined;
}

/** Headings for X and Y, and perhaps a name and the focus, then one line per position. */
export function readPositionTable(
  rows: readonly Row[],
  delimiter: string,
  source: string,
  choices: Choices,
): ImportedPositions {
  const header = findPositionHeader(rows);
  if (!header) throw badFile(source, 'has no headings for X and Y above numbers. Call them x_mm and y_mm.');
  const { index, x, y, focus, name, others } = header;
  const body = rows.slice(index + 1);
  const width = rows[index]?.cells.length ?? 0;
  checkPositionCount(body.length, source);
  const axes = focus ? [x, y, focus] : [x, y];
  checkDecimalMarks(
    body.map(({ line, cells }) => ({ line, cells: axes.map(({ at }) => cells[at] ?? '') })),
    delimiter,
    source,
  );
  const unitless = axes.filter(({ unit }) => !unit).map(({ at }) => quote(rows[index]?.cells[at] ?? ''));
  const options = [
    { value: 'mm', label: 'mm' },
    { value: 'um', label: 'µm' },
  ];
  const ambiguity = `is a list of points, which reads as a position list, but gives no unit for ${unitless.join(', ')}`;
  const assumed = unitless.length > 0 ? choices.pick('unit', { options, ambiguity }) : undefined;
  // No stage is a metre long, so in mm the point can only mark decimals.
  for (const { at, unit = assumed } of axes) if (unit !== 'mm') checkThousands(body, at, source);
  const unique = uniqueLabels();
  const positions = body.map(({ line, cells }, nth): ListedPosition => {
    if (cells.length > width)
      throw badLine(
        source,
        line,
        `there are ${cells.length} cells under ${width} headings. Write decimals with a point.`,
      );
    if (name !== undefined && SUMMARY_NAME.test(cells[name] ?? ''))
      throw badLine(
        source,
        line,
        `${quote(cells[name] ?? '')} reads as a sum of the lines above, and the stage would go there. Remove the line, or rename it.`,
      );
    const mmOf = ({ at, unit = assumed }: Axis): number => {
      const value = (parseNumber(cells[at] ?? '') ?? NaN) / (unit === 'mm' ? 1 : 1000);
      if (Math.abs(value) <= 100_000) return tidyMm(value);
      const found = `${quote(cells[at] ?? '')} under ${quote(rows[index]?.cells[at] ?? '')}`;
      throw badLine(source, line, `${found} is not a position. Give it a number.`);
    };
    return {
      name: unique(toName(name === undefined ? '' : (cells[name] ?? '')) || `Position ${nth + 1}`),
      stageMm: [mmOf(x), mmOf(y)],
      ...(focus && cells[focus.at] && { focusMm: mmOf(focus) }),
    };
  });
  const unused =
    others.length > 0
      ? [`Left out, being no name or coordinate: ${others.slice(0, 5).map(quote).join(', ')}.`]
      : [];
  return {
    kind: 'positions',
    positions,
    notes: [...leftOut(rows.slice(0, index), 'above the list'), ...unused],
  };
}
