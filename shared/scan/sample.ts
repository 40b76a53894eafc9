import { BenchlineError } from '../errors';
import { fitCalibration, plateToStage, type Calibration } from '../plate/calibration';
import { resolvePlate, wellCentreMm, type Plate } from '../plate/plate';
import { allWells, orderWells, parseWellRanges, requireWell, wellName, type Well } from '../plate/wells';
import { add, subtract, tidyMm, type Xy } from '../plate/xy';
import type { ListedPosition, Protocol } from './protocol';

const MOST_POINTS = 2_000_000;

/** A well or a listed position. */
export interface Target extends Partial<Well> {
  name: string;
  focusMm?: number;
  /** The stage position for a place this far from its centre, in the sample's own directions. */
  stageAt(offsetMm: Xy): Xy;
}

export type Sample =
  | { kind: 'plate'; plate: Plate; calibration: Calibration; targets: Target[] }
  | { kind: 'positions'; targets: Target[] }
  | { kind: 'rectangle'; originMm: Xy; areaMm: Xy };

export function refuse(message: string): never {
  throw new BenchlineError('invalid-input', message);
}

export function checkCount(count: number, what: 'frames' | 'sites', remedy: string): void {
  if (count <= MOST_POINTS) return;
  const shown = (value: number): string => value.toLocaleString('en');
  throw new BenchlineError(
    'out-of-range',
    `This scan has ${shown(count)} ${what}, and the most is 2 million. ${remedy}`,
    { count },
  );
}

/** Well name to its values, one for each of the plate map's columns. */
export function labelsByWell({ labels, plate }: Protocol): Map<string, string[]> {
  const byWell = new Map<string, string[]>();
  if (!labels || !plate) return byWell;
  const grid = resolvePlate(plate);
  for (const { well, values } of labels.wells) {
    const name = wellName(requireWell(well, grid));
    if (byWell.has(name)) refuse(`The plate map lists ${name} twice. Remove one of the two.`);
    if (values.length > labels.columns.length)
      refuse(`The plate map has more values for ${name} than it has columns. Import it again.`);
    byWell.set(
      name,
      labels.columns.map((_, index) => values[index] ?? ''),
    );
  }
  return byWell;
}

function plateSample(plate: Plate, protocol: Protocol): Sample {
  const wells = protocol.wells ? parseWellRanges(protocol.wells, plate) : allWells(plate);
  if (wells.length === 0) refuse('No well is chosen. Choose at least one.');
  // Refuses a plate map that does not fit, before anything moves.
  labelsByWell(protocol);
  const calibration = fitCalibration(plate, protocol.calibration ?? []);
  const targets = orderWells(wells, protocol.order ?? 'snake').map((well): Target => ({
    ...well,
    name: wellName(well),
    stageAt: (offsetMm) => plateToStage(calibration, add(wellCentreMm(plate, well), offsetMm)),
  }));
  return { kind: 'plate', plate, calibration, targets };
}

function listSample(positions: readonly ListedPosition[], anchor: ListedPosition | undefined): Sample {
  const saved = positions.find(({ name }) => name === anchor?.name);
  if (anchor && !saved)
    refuse(`The anchor "${anchor.name}" is not in the list of positions. Record one that is.`);
  const shiftMm: Xy = anchor && saved ? subtract(anchor.stageMm, saved.stageMm) : [0, 0];
  const listHasFocus = positions.some(({ focusMm }) => focusMm !== undefined);
  if (listHasFocus && anchor?.focusMm !== undefined && saved?.focusMm === undefined) {
    refuse(
      `"${anchor.name}" has no focus in the list, so it cannot anchor the focus of the others. Record a position that has one.`,
    );
  }
  const liftMm =
    anchor?.focusMm !== undefined && saved?.focusMm !== undefined ? anchor.focusMm - saved.focusMm : 0;
  const targets = positions.map(({ name, stageMm, focusMm }): Target => ({
    name,
    focusMm: focusMm === undefined ? undefined : tidyMm(focusMm + liftMm),
    stageAt: (offsetMm) => add(add(stageMm, shiftMm), offsetMm),
  }));
  return { kind: 'positions', targets };
}

const BELONGS_TO = {
  wells: 'plate',
  calibration: 'plate',
  labels: 'plate',
  anchor: 'positions',
  originMm: 'areaMm',
} as const;

export function resolveSample(protocol: Protocol): Sample {
  const { plate, positions, originMm, areaMm } = protocol;
  if ([plate, positions, areaMm].filter((given) => given !== undefined).length > 1) {
    refuse(
      'The protocol describes more than one sample. Keep only one of "plate", "positions" and "areaMm".',
    );
  }
  for (const key of Object.keys(BELONGS_TO) as (keyof typeof BELONGS_TO)[]) {
    if (protocol[key] !== undefined && protocol[BELONGS_TO[key]] === undefined) {
      refuse(`The protocol has "${key}" but no "${BELONGS_TO[key]}". Add the one or remove the other.`);
    }
  }
  if (plate !== undefined) return plateSample(resolvePlate(plate), protocol);
  if (positions) return listSample(positions, protocol.anchor);
  if (!areaMm)
    refuse('The protocol has no sample. Give it a "plate", "positions", or "originMm" and "areaMm".');
  if (!originMm) refuse('The area has no origin. Drive to its corner and record it as "originMm".');
  return { kind: 'rectangle', originMm, areaMm };
}
