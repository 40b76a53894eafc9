import { BenchlineError } from '../errors';
import { ambiguityOf, parseNumber } from '../numbers';
import { twoPointScale } from './edits';
import { MOST_TABLE_POINTS, type AlarmConfig, type ScaleConfig, type ScalePoint } from './io-config';
import { convertLimits, tableProblem } from './scaling';

export interface DraftPoint {
  reading?: number;
  shown?: number;
}

/** A scaling as it is being filled in. */
export interface ScaleDraft {
  mode: 'none' | 'linear' | 'points' | 'table';
  unit: string;
  gain: number;
  offset: number;
  /** The unit of reading that the saved numbers were made for. The module may have another range by now. */
  from: string | undefined;
  points: DraftPoint[];
  table: DraftPoint[];
  /** What is saved, for as long as its numbers are untouched. A detour through the fields could round them. */
  saved: ScaleConfig | undefined;
}

const toDraft = ([reading, shown]: ScalePoint): DraftPoint => ({ reading, shown });
const toPoint = ({ reading = NaN, shown = NaN }: DraftPoint = {}): ScalePoint => [reading, shown];

function modeOf(scale: ScaleConfig | undefined): ScaleDraft['mode'] {
  if (!scale) return 'none';
  if (scale.table) return 'table';
  // A file that was edited by hand may have a gain that its points no longer give.
  const line = scale.points && twoPointScale(...scale.points);
  return line?.gain === scale.gain && line.offset === (scale.offset ?? 0) ? 'points' : 'linear';
}

export function draftOfScale(scale: ScaleConfig | undefined): ScaleDraft {
  const { unit = '', gain = 1, offset = 0, from, points, table } = scale ?? {};
  const mode = modeOf(scale);
  return {
    mode,
    unit,
    gain,
    offset,
    from,
    saved: scale,
    points: (mode === 'points' && points?.map(toDraft)) || [{}, {}],
    table: table?.map(([at, shown]) => ({ reading: (at - offset) / gain, shown })) ?? [{}, {}, {}],
  };
}

function cellProblem(cell: string): string | undefined {
  return parseNumber(cell) === undefined ? `"${cell.slice(0, 30)}" is not a plain number` : ambiguityOf(cell);
}

/** Two columns as a spreadsheet copies them, readings first, with or without a heading. */
export function pastedPoints(text: string): DraftPoint[] {
  const lines = text.split(/[\r\n]+/).filter((line) => line.trim() !== '');
  const points = lines.flatMap((line, index): DraftPoint[] => {
    const parts = line.trim().split(/[\t;]/.test(line) ? /[\t;]/ : /,? +/);
    const cells = parts.map((cell) => cell.replace(/^"(.*)"$/, '$1'));
    const [reading, shown] = cells.map(parseNumber);
    const isHeading = index === 0 && (reading ?? shown) === undefined && /^[\s"]*\p{L}/u.test(line);
    if (isHeading) return [];
    const problem =
      cells.length === 2
        ? cells.map(cellProblem).find(Boolean)
        : 'It needs a reading and a value, in two columns';
    if (problem) throw new BenchlineError('invalid-input', `Row ${index + 1}: ${problem}.`);
    return [{ reading, shown }];
  });
  if (points.length >= 2 && points.length <= MOST_TABLE_POINTS) return points;
  throw new BenchlineError(
    'invalid-input',
    `A table has 2 to ${MOST_TABLE_POINTS} points, not ${points.length}.`,
  );
}

function tableOf(rows: readonly DraftPoint[]): ScalePoint[] {
  const table = rows.filter(({ reading, shown }) => (reading ?? shown) !== undefined).map(toPoint);
  if (table.length < 2 || table.flat().some(Number.isNaN))
    throw new BenchlineError('invalid-input', 'Give at least two points, each with a reading and a value.');
  const problem = tableProblem(table.sort(([a], [b]) => a - b));
  if (problem) throw new BenchlineError('invalid-input', `The table cannot be used: ${problem}.`);
  return table;
}

/** Throws, with what is missing, for a draft that is unfinished. */
export function scaleOf(draft: ScaleDraft, rawUnit: string | undefined): ScaleConfig | undefined {
  const { mode, gain, offset, saved } = draft;
  if (mode === 'none') return undefined;
  const unit = draft.unit.trim();
  if (saved && mode === modeOf(saved)) return { ...saved, unit };
  if (mode === 'linear') return { gain, offset, unit, from: draft.from ?? rawUnit };
  const from = rawUnit ?? draft.from;
  if (mode === 'table') return { gain: 1, table: tableOf(draft.table), unit, from };
  const points: [ScalePoint, ScalePoint] = [toPoint(draft.points[0]), toPoint(draft.points[1])];
  const line = twoPointScale(...points);
  if (line) return { ...line, points, unit, from };
  throw new BenchlineError(
    'invalid-input',
    'Fill in both points. Their readings must differ, and so must their values.',
  );
}

/** How a channel's numbers come about. `scale` is 'unfinished' while it is being filled in. */
export interface Basis {
  unit: string;
  scale: ScaleConfig | undefined | 'unfinished';
}

export function basisOf(draft: ScaleDraft, rawUnit: string | undefined): Basis {
  const unit = draft.mode === 'none' ? (rawUnit ?? '') : draft.unit.trim();
  try {
    const scale = scaleOf(draft, rawUnit);
    return { unit, scale: scale?.gain === 0 ? 'unfinished' : scale };
  } catch {
    return { unit, scale: 'unfinished' };
  }
}

/**
 * Limits that were given under one scaling, as they stand under another. In the same unit they stay, since 250 kPa is
 * still 250 kPa after a calibration. In another they trip at the same signal. Undefined where that cannot be known.
 */
export function followScaling<Limits extends Pick<AlarmConfig, 'low' | 'high' | 'hysteresis'>>(
  limits: Limits,
  was: Basis,
  is: Basis,
  rawUnit: string | undefined,
): Limits | undefined {
  if (was.unit === is.unit || (limits.low ?? limits.high) === undefined) return limits;
  if (was.scale === 'unfinished' || is.scale === 'unfinished') return undefined;
  const isSameSignal = (was.scale?.from ?? rawUnit) === (is.scale?.from ?? rawUnit) || rawUnit === undefined;
  return isSameSignal ? convertLimits(limits, was.scale, is.scale) : undefined;
}
