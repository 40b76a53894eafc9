import type { ReactNode } from 'react';
import { responseAt } from '../../shared/analysis/curves';
import { isUsed, responseOf, type AnalysisResult, type WellResult } from '../../shared/analysis/result';
import { formatCell } from '../../shared/analysis/tables';
import { valueTicks } from '../../shared/chart/scales';
import { channelHeading } from '../../shared/runs/headings';
import { dotsPath, Plot, type PlotAxis } from '../components/chart/Plot';
import { TRACE_COLORS } from '../components/chart/traces';
import { rangeOf } from '../components/plate/heat';
import { cross, polyline } from '../components/plate/shapes';

const STEPS = 120;
const MOST_DECADES_NAMED = 6;
const [STANDARD, SAMPLE] = TRACE_COLORS;

export const CURVE_KEY =
  'Large dots are standards, small ones samples before their dilution is counted, and crosses are left out.';

export function linearAxis(title: string, values: Iterable<number>, intervals = 5): PlotAxis {
  const ticks = valueTicks(...(rangeOf(values) ?? [0, 1]), intervals);
  return { title, ticks, low: ticks[0] ?? 0, high: ticks.at(-1) ?? 1 };
}

/** In powers of ten. A zero standard has no place on it, and stands one step further left. */
function logAxis(title: string, nominals: readonly number[]): PlotAxis {
  const [least, most] = rangeOf(nominals.filter((x) => x > 0).map(Math.log10)) ?? [0, 1];
  const first = Math.floor(least);
  const step = Math.ceil(Math.max(1, most - first) / MOST_DECADES_NAMED);
  const powers = Array.from(
    { length: Math.max(1, Math.ceil((most - first) / step)) + 1 },
    (_, nth) => first + nth * step,
  );
  const zero = nominals.includes(0) ? [first - step] : [];
  const ticks = [...zero, ...powers];
  const labels = [...zero.map(() => '0'), ...powers.map((power) => formatCell(10 ** power))];
  return { title, ticks, labels, low: ticks[0] ?? 0, high: ticks.at(-1) ?? 1 };
}

/** The standards, the curve through them, and the samples that lie among them. It needs no second render. */
export function CurvePlot({
  result,
  width,
  height,
}: {
  result: AnalysisResult;
  width: number;
  height: number;
}): ReactNode {
  const { wells, fit, unit, concentrationUnit, blank } = result;
  const pointsOf = (some: WellResult[], xOf: (well: WellResult) => number | null): [number, number][] =>
    some.flatMap((well) => {
      const [x, y] = [xOf(well), responseOf(well)];
      return x === null || y === null ? [] : [[x, y] as [number, number]];
    });
  const used = pointsOf(wells.filter(isUsed), ({ nominal }) => nominal);
  const leftOut = pointsOf(
    wells.filter((well) => !isUsed(well)),
    ({ nominal }) => nominal,
  );
  const nominals = [...used, ...leftOut].map(([x]) => x);
  if (!fit || nominals.length === 0) return null;
  const isLog = fit.model !== 'linear';
  const title = channelHeading({ name: 'Concentration', unit: concentrationUnit });
  const x = isLog ? logAxis(title, nominals) : linearAxis(title, nominals, 4);
  const placeOf = (value: number): number => (isLog ? (value > 0 ? Math.log10(value) : x.low) : value);
  const [from, to] = rangeOf(
    used
      .map(([each]) => each)
      .filter((each) => each > 0 || !isLog)
      .map(placeOf),
  ) ?? [0, 0];
  const { parameters } = fit;
  const line = parameters
    ? Array.from({ length: STEPS + 1 }, (_, step) => from + ((to - from) * step) / STEPS).map(
        (place) => [place, responseAt(parameters, isLog ? 10 ** place : place)] as const,
      )
    : [];
  const samples = pointsOf(
    wells.filter(({ role }) => role !== 'standard'),
    ({ concentration, dilution }) => (concentration === null ? null : concentration / (dilution ?? 1)),
  ).filter(([each]) => placeOf(each) >= from && placeOf(each) <= to);
  const y = linearAxis(
    channelHeading({ name: blank?.n ? 'Corrected' : 'Value', unit }),
    [...used, ...leftOut, ...line].map(([, value]) => value),
  );
  return (
    <Plot {...{ width, height, x, y }}>
      {({ xOf, yOf }) => {
        const drawn = (points: [number, number][]): [number, number][] =>
          points.map(([at, value]) => [xOf(placeOf(at)), yOf(value)]);
        return (
          <g fill="none" strokeLinecap="round">
            <path
              d={polyline(line.map(([place, value]) => [xOf(place), yOf(value)]))}
              stroke={STANDARD}
              strokeWidth={1.5}
            />
            <path d={dotsPath(drawn(samples))} stroke={SAMPLE} strokeWidth={6} />
            <path d={dotsPath(drawn(used))} stroke={STANDARD} strokeWidth={10} />
            <path
              d={drawn(leftOut)
                .map((point) => cross(point, 8))
                .join('')}
              stroke="var(--mantine-color-red-text)"
              strokeWidth={2}
            />
          </g>
        );
      }}
    </Plot>
  );
}
