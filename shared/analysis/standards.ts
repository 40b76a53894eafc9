import { eachSliced, type Sliced } from '../sliced';
import { concentrationAt } from './curves';
import { fitCurve, noFit, type Fit } from './fit';
import { isUsed, responseOf, type Flag, type StandardResult, type WellResult } from './result';
import type { Analysis } from './settings';
import { meanOf, present, spreadOf } from './statistics';

const RECOVERY_WITHIN_PERCENT = 20;

export function groupedBy<Key>(
  wells: readonly WellResult[],
  keyOf: (well: WellResult) => Key | null,
): [Key, WellResult[]][] {
  const groups = new Map<Key, WellResult[]>();
  for (const well of wells) {
    const key = keyOf(well);
    if (key === null) continue;
    const members = groups.get(key) ?? [];
    members.push(well);
    groups.set(key, members);
  }
  return [...groups];
}

const recoveryOf = (found: number | null, nominal: number | null): number | null =>
  found === null || !nominal ? null : (100 * found) / nominal;

type Level = [nominal: number, wells: WellResult[]];

/** Weights come from a level's mean before the blank is taken off: after it, the lowest would have nearly all the weight. */
function* fitLevels(levels: readonly Level[], { fit = 'linear', weights }: Analysis): Sliced<Fit> {
  const power = weights === undefined ? 0 : weights === '1/y' ? 1 : 2;
  const points = levels.flatMap(([x, wells]) => {
    const level = meanOf(present(wells.map(({ value }) => value))) ?? 0;
    const weight = power === 0 ? 1 : level > 0 ? level ** -power : NaN;
    return present(wells.map(responseOf)).map((y) => ({ x, y, weight }));
  });
  if (points.every(({ weight }) => Number.isFinite(weight))) return yield* fitCurve(points, fit);
  const problem = `Weights of ${weights} need every standard to read above zero. Fit without weights.`;
  return noFit(fit, points.length, 'not-determined', problem);
}

function readOff(well: WellResult, { parameters, status }: Fit, [lowest, highest]: [number, number]): void {
  const response = responseOf(well);
  if (response === null || !isUsed(well) || well.role === 'blank' || well.role === 'reference') return;
  if (!parameters) return void well.flags.push('no-curve');
  const found = concentrationAt(parameters, response);
  if (status === 'loose') well.flags.push('loose-curve');
  if (found === null) well.flags.push('beyond-curve');
  const { a, d = a } = parameters;
  const placed = found ?? (Math.abs(response - a) < Math.abs(response - d) ? -Infinity : Infinity);
  if (well.nominal === null && placed < lowest) well.flags.push('below-standards');
  if (well.nominal === null && placed > highest) well.flags.push('above-standards');
  well.concentration = found === null || well.dilution === null ? null : found * well.dilution;
  well.recoveryPercent = recoveryOf(found, well.nominal);
}

function summarise([nominal, wells]: Level, { parameters }: Fit): StandardResult {
  const spread = spreadOf(present(wells.map(responseOf)));
  const found = parameters && spread.mean !== null ? concentrationAt(parameters, spread.mean) : null;
  const recoveryPercent = recoveryOf(found, nominal);
  const flags: Flag[] = [];
  if (parameters && found === null && nominal > 0) flags.push('beyond-curve');
  if (Math.abs((recoveryPercent ?? 100) - 100) > RECOVERY_WITHIN_PERCENT) flags.push('poor-recovery');
  return { nominal, wells: wells.map(({ well }) => well), ...spread, found, recoveryPercent, flags };
}

/** Fits the standards among the wells, and gives each well its concentration. */
export function* applyStandards(
  wells: readonly WellResult[],
  analysis: Analysis,
): Sliced<{ fit: Fit; standards: StandardResult[] }> {
  const levels = groupedBy(wells.filter(isUsed), ({ nominal }) => nominal).sort(([a], [b]) => a - b);
  const fit = yield* fitLevels(levels, analysis);
  // On a logarithmic scale, a zero standard is infinitely far below the next.
  const covered = levels
    .map(([nominal]) => nominal)
    .filter((nominal) => nominal > 0 || fit.model === 'linear');
  yield* eachSliced(wells, (well) => readOff(well, fit, [covered[0] ?? 0, covered.at(-1) ?? 0]));
  return { fit, standards: levels.map((level) => summarise(level, fit)) };
}
