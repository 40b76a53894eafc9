import { eachSliced, type Sliced } from '../sliced';
import { absorbanceProblem, toAbsorbance } from './absorbance';
import { DEFAULT_STEEPEST_POINTS, kineticsOf } from './kinetics';
import { inPlateOrder, LabelIndex, plainWell } from './labels';
import { listWells, mapProblems, nominalOf, roleOf } from './map-check';
import { dilutionFactor } from './numerals';
import type { PlateData } from './plate-data';
import {
  isUsed,
  responseOf,
  type AnalysisResult,
  type Flag,
  type GroupResult,
  type Role,
  type WellResult,
} from './result';
import type { Analysis, Measure, WellChoice } from './settings';
import { applyStandards, groupedBy } from './standards';
import { meanOf, present, spreadOf, zPrimeOf, type Spread } from './statistics';

const WELLS_PER_SLICE = 100;
/** What a group's result inherits from its wells. */
const GROUP_FLAGS: Flag[] = [
  'no-blank',
  'bad-dilution',
  'no-curve',
  'loose-curve',
  'below-standards',
  'above-standards',
  'beyond-curve',
];

interface Plate {
  data: PlateData;
  analysis: Analysis;
  labels: LabelIndex;
  /** The reasons, by well. */
  leftOut: Map<string, string>;
  /** The readings, or their absorbances. */
  signals: PlateData['readings'];
  measure: Measure | null;
  endCycle: number;
}

/** End points from two different cycles would not compare, so a last cycle that some wells lack does not count. */
function cyclesOf({ readings }: PlateData): { last: number; end: number; isRepeated: boolean } {
  const all = [...readings.values()];
  const lasts = all.map((series) => series.at(-1)?.cycle ?? 1);
  const last = lasts.reduce((most, cycle) => Math.max(most, cycle), lasts[0] ?? 1);
  const isRepeated = all.some(({ length }) => length > 1);
  return { last, end: lasts.includes(last - 1) ? last - 1 : last, isRepeated };
}

function* measureWell(well: string, plate: Plate): Sliced<WellResult> {
  const { data, analysis, labels, leftOut, measure, endCycle } = plate;
  const raw = data.readings.get(well) ?? [];
  const series = plate.signals.get(well) ?? [];
  const end = series.find(({ cycle }) => cycle === endCycle)?.value ?? null;
  const window = analysis.kinetics?.points ?? DEFAULT_STEEPEST_POINTS;
  const kinetics = measure ? { ...(yield* kineticsOf(series, window)), end } : undefined;
  const value = kinetics && measure ? kinetics[measure] : end;
  const sloped = measure !== null && measure !== 'end';
  const counted = sloped ? raw : raw.filter(({ cycle }) => cycle === endCycle);
  const read = counted.some((reading) => reading.value !== null);
  const role = roleOf(labels, well, analysis);
  const nominal = role === 'standard' ? (nominalOf(labels, well, analysis) ?? null) : null;
  const dilution = dilutionFactor(labels.numeral(well, analysis.dilution)) ?? null;
  const raised: [Flag, boolean][] = [
    ['left-out', leftOut.has(well)],
    ['no-reading', !read],
    [sloped ? 'no-slope' : 'no-absorbance', read && value === null],
    ['gaps', sloped && value !== null && series.some((reading) => reading.value === null)],
    ['bad-concentration', role === 'standard' && nominal === null],
    ['bad-dilution', analysis.standards !== undefined && dilution === null],
  ];
  return {
    well,
    role,
    group: labels.get(well, analysis.groupBy) || null,
    value,
    corrected: value,
    concentration: null,
    dilution,
    nominal,
    recoveryPercent: null,
    flags: raised.filter(([, holds]) => holds).map(([flag]) => flag),
    reason: leftOut.get(well) ?? counted.find(({ reason }) => reason)?.reason ?? null,
    ...(kinetics && { kinetics }),
  };
}

/** A blank's steepest slope is only its noise, so its plain slope is what comes off the others'. */
function subtractBlank(
  wells: readonly WellResult[],
  blanks: readonly WellResult[],
  { measure }: Plate,
): Spread {
  const levelOf = ({ value, kinetics }: WellResult): number | null =>
    measure === 'steepest' ? (kinetics?.slope ?? null) : value;
  const blank = spreadOf(present(blanks.map(levelOf)));
  for (const well of wells) {
    if (well.value === null) continue;
    well.corrected = blank.mean === null ? null : well.value - blank.mean;
    if (blank.mean === null) well.flags.push('no-blank');
  }
  return blank;
}

/** What a well's replicates share, if it has a name. Standard 1 and sample 1 are no replicates, so the role is part of it. */
const replicateKey = (role: Role, name: string | null): string | null => (name ? `${role} ${name}` : null);

/** The mean of only those replicates that have a concentration would be biased, so then the group has none. */
function summariseGroup(members: readonly WellResult[], lacksWells: boolean): GroupResult {
  const used = members.filter(isUsed);
  const found = present(used.map(({ concentration }) => concentration));
  const whole = found.length === used.length ? found : [];
  const flags = GROUP_FLAGS.filter((flag) => used.some((well) => well.flags.includes(flag)));
  if (lacksWells || members.some(({ value, flags }) => value === null && !flags.includes('left-out')))
    flags.push('missing-replicate');
  if (members.some((well) => well.flags.includes('left-out'))) flags.push('replicate-left-out');
  if (new Set(used.map(({ dilution }) => dilution)).size > 1) flags.push('mixed-dilutions');
  return {
    name: members[0]?.group ?? '',
    role: members[0]?.role ?? 'sample',
    wells: members.map(({ well }) => well),
    ...spreadOf(present(used.map(responseOf))),
    concentration: meanOf(whole),
    concentrationSd: spreadOf(whole).sd,
    flags,
  };
}

function unitOf({ data, analysis, measure }: Plate): string {
  const unit = analysis.absorbance ? 'OD' : data.unit;
  return measure === null || measure === 'end' ? unit : `${unit || '1'}/min`;
}

function resultProblems({
  wells,
  blank,
  fit,
  standards,
  controls,
}: AnalysisResult): (string | false | null | undefined)[] {
  const unread = wells.filter(({ flags }) => flags.includes('no-reading') && !flags.includes('left-out'));
  const poor = standards.filter(({ flags }) => flags.length > 0).flatMap((level) => level.wells);
  return [
    unread.length > 0 && `There is no reading for ${listWells(unread.map(({ well }) => well))}.`,
    blank?.n === 0 &&
      wells.some(({ role }) => role === 'blank') &&
      'No blank has a value that can be used, so none is subtracted.',
    fit?.problem,
    poor.length > 0 && `The curve does not give back the standards in ${listWells(poor)} within 80 to 120%.`,
    controls?.zPrime === null && 'Z′ needs two or more wells of each control, and means that differ.',
  ];
}

export interface Analysed {
  result: AnalysisResult;
  /** Each well's readings over time, as absorbances if the analysis says so. */
  signals: PlateData['readings'];
  /** The last cycle that read every well. */
  endCycle: number;
}

/** From readings and a plate map to results. What cannot be worked out is null, with a flag or a message that says why. */
export function* analysePlate(data: PlateData, analysis: Analysis): Sliced<Analysed> {
  const labels = new LabelIndex(data.labels);
  const leftOut = new Map(
    analysis.leaveOut?.map(({ well, reason }) => [data.readings.has(well) ? well : plainWell(well), reason]),
  );
  const read = inPlateOrder(data.readings.keys());
  const { last, end: endCycle, isRepeated } = cyclesOf(data);
  const use = analysis.kinetics?.use ?? 'end';
  const measure = isRepeated || use !== 'end' ? use : null;
  yield;
  const leftOutUnread = [...leftOut.keys()].filter((well) => !data.readings.has(well));
  const messages = [
    ...mapProblems(labels, analysis, read),
    leftOutUnread.length > 0 && `${listWells(leftOutUnread)} cannot be left out, not having been read.`,
    endCycle < last && `Cycle ${last} is not complete, so the end point is cycle ${endCycle}.`,
    !isRepeated && use !== 'end' && 'A slope needs a plate that was read more than once.',
  ];
  yield;

  let signals = data.readings;
  let absorbance: AnalysisResult['absorbance'] = null;
  if (analysis.absorbance) {
    const { reference = analysis.blank } = analysis.absorbance;
    const choice = typeof reference === 'number' ? undefined : reference;
    const references = read.filter((well) => labels.is(well, choice) && !leftOut.has(well));
    const converted = yield* toAbsorbance(data, analysis.absorbance, references);
    absorbance = converted.levelsAt(endCycle);
    signals = converted.readings;
    const belowDark = converted.belowDark.filter((well) => !leftOut.has(well));
    messages.push(
      absorbanceProblem(absorbance) ?? false,
      belowDark.length > 0 &&
        `The signal is far below the dark reading in ${listWells(belowDark)}, so the absorbances may be only noise. Check the lamp and the dark reading.`,
    );
  }

  const plate: Plate = { data, analysis, labels, leftOut, signals, measure, endCycle };
  const wells: WellResult[] = [];
  for (const well of read) {
    wells.push(yield* measureWell(well, plate));
    if (measure || wells.length % WELLS_PER_SLICE === 0) yield;
  }
  const chosen = (choice: WellChoice): WellResult[] =>
    wells.filter((each) => isUsed(each) && labels.is(each.well, choice));
  const blank = analysis.blank ? subtractBlank(wells, chosen(analysis.blank), plate) : null;
  const curve = analysis.standards && (yield* applyStandards(wells, analysis));
  const [positive, negative] = [analysis.controls?.positive, analysis.controls?.negative].map(
    (choice) => choice && spreadOf(present(chosen(choice).map(responseOf))),
  );
  const groups: GroupResult[] = [];
  const replicates = groupedBy(wells, ({ role, group }) => replicateKey(role, group));
  const unread = labels.wells.filter((well) => !data.readings.has(well));
  const incomplete = new Set(
    unread.map((well) => replicateKey(roleOf(labels, well, analysis), labels.get(well, analysis.groupBy))),
  );
  yield* eachSliced(
    replicates,
    ([key, members]) => groups.push(summariseGroup(members, incomplete.has(key))),
    WELLS_PER_SLICE,
  );

  const result: AnalysisResult = {
    name: analysis.name ?? null,
    channel: analysis.channel,
    unit: unitOf(plate),
    concentrationUnit: analysis.standards?.unit ?? '',
    measure,
    absorbance,
    blank,
    fit: curve?.fit ?? null,
    weights: analysis.weights ?? null,
    standards: curve?.standards ?? [],
    controls: positive && negative ? { positive, negative, zPrime: zPrimeOf(positive, negative) } : null,
    wells,
    groups,
    messages: [],
  };
  result.messages = [...messages, ...resultProblems(result)].filter((message) => typeof message === 'string');
  return { result, signals, endCycle };
}
