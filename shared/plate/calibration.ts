import { BenchlineError } from '../errors';
import { formatNumber } from '../numbers';
import { PLATES, wellCentreMm, type Plate } from './plate';
import { isOnGrid, requireWell, wellName, type Well } from './wells';
import { add, centroid, distance, spreadOffLine, subtract, type Xy } from './xy';

/** Where the stage stood with the centre of this well under the objective. */
export interface CalibrationPoint {
  well: string;
  stageMm: Xy;
}

/** Mirrors the plate's y if asked, turns, then shifts. It never stretches: plates and stages are both true to size. */
export interface Placement {
  rotationDeg: number;
  mirrored: boolean;
  shiftMm: Xy;
}

export interface Calibration extends Placement {
  /** The plate's rows run along the stage's Y axis. */
  swapped: boolean;
  /** How far each recorded point lies from where the fit puts its well. */
  errorsMm: number[];
  /** The largest of those. */
  errorMm: number;
  /** False when the fit misses one of the recorded wells altogether, or one is misnamed, so that no scan may start. */
  usable: boolean;
  warnings: string[];
}

interface Pair {
  well: Well;
  plateMm: Xy;
  stageMm: Xy;
}

const RAD_PER_DEG = Math.PI / 180;
/** Points closer than this to each other, or to one line, say nothing about direction. */
const LEAST_SPREAD_MM = 0.05;
/** SLAS 4 lets a well lie within a circle of 0.7 mm. */
const WELL_TOLERANCE_MM = 0.35;
const LARGEST_LIKELY_TURN_DEG = 10;

function turn([x, y]: Xy, degrees: number): Xy {
  const [cos, sin] = [Math.cos(degrees * RAD_PER_DEG), Math.sin(degrees * RAD_PER_DEG)];
  return [x * cos - y * sin, x * sin + y * cos];
}

const mirror = ([x, y]: Xy, mirrored: boolean): Xy => [x, mirrored ? -y : y];

export function plateToStage({ rotationDeg, mirrored, shiftMm }: Placement, plateMm: Xy): Xy {
  return add(turn(mirror(plateMm, mirrored), rotationDeg), shiftMm);
}

export function stageToPlate({ rotationDeg, mirrored, shiftMm }: Placement, stageMm: Xy): Xy {
  return mirror(turn(subtract(stageMm, shiftMm), -rotationDeg), mirrored);
}

type Fit = Placement & Pick<Calibration, 'errorsMm' | 'errorMm'>;

/** The least-squares turn and shift. */
function fitRigid(pairs: readonly Pair[], mirrored: boolean): Fit {
  const plateCentre = centroid(pairs.map((pair) => pair.plateMm));
  const stageCentre = centroid(pairs.map((pair) => pair.stageMm));
  let dot = 0;
  let cross = 0;
  for (const { plateMm, stageMm } of pairs) {
    const p = mirror(subtract(plateMm, plateCentre), mirrored);
    const s = subtract(stageMm, stageCentre);
    dot += p[0] * s[0] + p[1] * s[1];
    cross += p[0] * s[1] - p[1] * s[0];
  }
  const rotationDeg = Math.atan2(cross, dot) / RAD_PER_DEG;
  const shiftMm = subtract(stageCentre, turn(mirror(plateCentre, mirrored), rotationDeg));
  const placement = { rotationDeg, mirrored, shiftMm };
  const errorsMm = pairs.map((pair) => distance(plateToStage(placement, pair.plateMm), pair.stageMm));
  return { ...placement, errorsMm, errorMm: Math.max(...errorsMm) };
}

const inLine = (points: readonly Xy[]): boolean => spreadOffLine(points) < LEAST_SPREAD_MM;

function bestFit(pairs: readonly Pair[]): Fit {
  const plain = fitRigid(pairs, false);
  if (inLine(pairs.map((pair) => pair.plateMm))) return plain;
  const mirrored = fitRigid(pairs, true);
  return mirrored.errorMm < plain.errorMm ? mirrored : plain;
}

function refuse(cause: string): never {
  throw new BenchlineError('invalid-input', `The calibration cannot define the plate: ${cause}`);
}

function checkSpread(plate: Plate, pairs: readonly Pair[]): void {
  if (pairs.length === 0) refuse('no well is recorded. Drive to a well and record it.');
  pairs.forEach((pair, index) => {
    const name = wellName(pair.well);
    for (const earlier of pairs.slice(0, index)) {
      if (wellName(earlier.well) === name) refuse(`${name} is recorded twice. Remove one of the two.`);
      if (distance(earlier.stageMm, pair.stageMm) < LEAST_SPREAD_MM) {
        refuse(
          `${wellName(earlier.well)} and ${name} are recorded at the same place. Drive to each well before you record it.`,
        );
      }
    }
  });
  if (pairs.length < 3 || plate.rows === 1 || plate.columns === 1) return;
  const names = pairs.map((pair) => wellName(pair.well)).join(', ');
  if (inLine(pairs.map((pair) => pair.plateMm))) {
    refuse(
      `${names} lie in one line, which cannot show a mirrored axis. Record a well off that line, or keep only two.`,
    );
  }
  if (inLine(pairs.map((pair) => pair.stageMm))) {
    refuse(
      `${names} are recorded along one line, but do not lie in one line on the plate. Record them again.`,
    );
  }
}

function toleranceMm({ wellSizeMm }: Plate): number {
  // The centre of a large well is harder to find by eye.
  return Math.max(WELL_TOLERANCE_MM, 0.08 * Math.min(...wellSizeMm));
}

/** How far the plate lies from square to the stage, whichever way round. */
const skewDeg = ({ rotationDeg }: Placement): number =>
  Math.abs(rotationDeg - 90 * Math.round(rotationDeg / 90));

/** Further than a hand slips. */
const missesByFar = ({ pitchMm }: Plate, { errorMm }: Fit): boolean => errorMm > Math.min(...pitchMm) / 8;

function neighboursOf(plate: Plate, { row, column }: Well): Well[] {
  return [-1, 0, 1]
    .flatMap((down) => [-1, 0, 1].map((along) => ({ row: row + down, column: column + along })))
    .filter((well) => well.row >= 0 && well.column >= 0 && isOnGrid(plate, well));
}

/**
 * Names a well that seems to be recorded under its neighbour's name. A fit shares that error out among all of the wells,
 * or takes it for a turn, so it looks small. Two wells fit many names, so they must also leave the plate lying squarer.
 */
function misnamedWell(plate: Plate, pairs: readonly Pair[], fit: Fit): string | undefined {
  const isPair = pairs.length === 2;
  if (!isPair && !missesByFar(plate, fit)) return undefined;
  const recorded = new Set(pairs.map(({ well }) => wellName(well)));
  // The first well is mostly a corner that is hard to mistake, so of two equal suspects the later is named.
  const suspects = [...pairs].reverse().flatMap((pair) =>
    neighboursOf(plate, pair.well)
      .filter((well) => !recorded.has(wellName(well)))
      .map((well) => {
        const renamed = { ...pair, plateMm: wellCentreMm(plate, well) };
        return { pair, well, refit: bestFit(pairs.map((each) => (each === pair ? renamed : each))) };
      }),
  );
  const found = suspects.find(
    ({ refit }) => refit.errorMm <= toleranceMm(plate) && (!isPair || skewDeg(refit) < skewDeg(fit) / 3),
  );
  return found && `the well recorded as ${wellName(found.pair.well)} is really ${wellName(found.well)}`;
}

function poorFitWarning(plate: Plate, pairs: readonly Pair[], { errorMm }: Fit, misnamed?: string): string {
  const likelier = [...PLATES.values()].find(
    (other) =>
      pairs.every(({ well }) => isOnGrid(other, well)) &&
      bestFit(pairs.map((pair) => ({ ...pair, plateMm: wellCentreMm(other, pair.well) }))).errorMm <=
        Math.min(toleranceMm(other), errorMm / 2),
  );
  const advice = likelier
    ? `They do fit "${likelier.name}": this may be the wrong plate.`
    : misnamed
      ? `They do fit if ${misnamed}.`
      : 'This may be the wrong plate, or a well may be recorded under the wrong name.';
  return `The recorded wells are up to ${formatNumber(errorMm, 2)} mm from where "${plate.name}" has them. ${advice}`;
}

function areCloseTogether({ rows, columns, pitchMm }: Plate, pairs: readonly Pair[]): boolean {
  const diagonalMm = Math.hypot((columns - 1) * pitchMm[0], (rows - 1) * pitchMm[1]);
  return pairs.every((a) => pairs.every((b) => distance(a.plateMm, b.plateMm) < diagonalMm / 5));
}

/** One well gives the plate's place, two its rotation, and three or more mirrored or swapped axes too. */
export function fitCalibration(plate: Plate, points: readonly CalibrationPoint[]): Calibration {
  const pairs = points.map(({ well: name, stageMm }): Pair => {
    const well = requireWell(name, plate);
    return { well, plateMm: wellCentreMm(plate, well), stageMm };
  });
  checkSpread(plate, pairs);
  const fit = bestFit(pairs);
  const warnings: string[] = [];
  const misnamed = misnamedWell(plate, pairs, fit);
  const isPoor = fit.errorMm > toleranceMm(plate);
  if (isPoor) warnings.push(poorFitWarning(plate, pairs, fit, misnamed));
  if (pairs.length === 2 && Math.abs(fit.rotationDeg) > LARGEST_LIKELY_TURN_DEG) {
    warnings.push(
      `These two wells turn the plate by ${formatNumber(fit.rotationDeg, 0)}°, but a mirrored or swapped axis looks the same. Record a third well, off their line.`,
    );
  } else if (misnamed && !isPoor) {
    warnings.push(
      `These two wells turn the plate by ${formatNumber(fit.rotationDeg, 1)}°. If it lies straight, ${misnamed}. Record a third well, off their line.`,
    );
  }
  if (pairs.length > 1 && areCloseTogether(plate, pairs)) {
    warnings.push(
      'The recorded wells are close together, so a small slip at one of them turns the whole plate. Record wells that lie far apart.',
    );
  }
  const swapped = Math.abs(Math.sin(fit.rotationDeg * RAD_PER_DEG)) > Math.SQRT1_2;
  const hitsWells = fit.errorMm < Math.min(...plate.wellSizeMm, ...plate.pitchMm) / 2;
  const isMisnamed = misnamed !== undefined && isPoor && missesByFar(plate, fit);
  return { ...fit, swapped, usable: hitsWells && !isMisnamed, warnings };
}

/** The circle through three points on a well's rim. With `plate`, it says when that is not the size of its wells. */
export function circleThrough(
  rimMm: readonly [Xy, Xy, Xy],
  plate?: Plate,
): { centreMm: Xy; diameterMm: number; warning?: string } {
  if (inLine(rimMm)) {
    throw new BenchlineError(
      'invalid-input',
      'These three points lie in one line, so they give no centre. Record three points far apart on the rim.',
    );
  }
  const a = rimMm[0];
  const b = subtract(rimMm[1], rimMm[0]);
  const c = subtract(rimMm[2], rimMm[0]);
  const bb = b[0] ** 2 + b[1] ** 2;
  const cc = c[0] ** 2 + c[1] ** 2;
  const divisor = 2 * (b[0] * c[1] - b[1] * c[0]);
  const centreMm = add(a, [(c[1] * bb - b[1] * cc) / divisor, (b[0] * cc - c[0] * bb) / divisor]);
  const diameterMm = 2 * distance(centreMm, a);
  // Only the corners of a rectangular well lie on a circle about its centre.
  const round = plate?.wellShape === 'round';
  const expectedMm = plate && (round ? plate.wellSizeMm[0] : Math.hypot(...plate.wellSizeMm));
  if (!expectedMm || Math.abs(diameterMm / expectedMm - 1) < 0.2) return { centreMm, diameterMm };
  const warning = `These points make a circle of ${formatNumber(diameterMm, 2)} mm, where ${formatNumber(expectedMm, 2)} mm is expected. Check the plate, and record ${round ? 'three points far apart on the rim' : 'three corners of the well'}.`;
  return { centreMm, diameterMm, warning };
}
