import { nameUses } from '../formula/names';
import { formulasOf, isFormula, mapFormulas, namesOf } from './amounts';
import { mapSteps } from './outline';
import { named, type Equipment } from './equipment';
import { givenSettings, SCAN_SETTINGS } from './scan-settings';
import { settingUnit } from './scan-step';
import { axisUnit, channelsIn, sourcesOf, type Source } from './scope';
import type { StepProblem } from './state';
import type { Amount, Step, StepFormula, StepOf } from './step';

type UnitProblem = Pick<StepProblem, 'message' | 'staleUnit'>;

/** What a step's numbers are measured against, and the unit that it has now. */
interface Subject {
  name: string;
  unit: string | undefined;
}

/** The unit of a formula that only adds and subtracts names with one unit, such as `[start] - [pressure]`. */
export function impliedUnit(amount: Amount | undefined, sources: readonly Source[]): string | undefined {
  if (!isFormula(amount)) return undefined;
  const uses = nameUses(amount.formula);
  const rest = uses.reduceRight(
    (text, { start, end }) => text.slice(0, start) + text.slice(end),
    amount.formula,
  );
  const [unit, ...others] = new Set(uses.map(({ name }) => named(sources, name)?.unit));
  return /^[\s=+()-]*$/.test(rest) && others.length === 0 && unit ? unit : undefined;
}

export function checkUnit({ channel, unit = '' }: StepOf<'check'>, sources: readonly Source[]): string {
  return named(channelsIn(sources), channel)?.unit ?? unit;
}

function subjectOf(step: Step, equipment: Equipment, sources: readonly Source[]): Subject | undefined {
  if ('axis' in step && step.axis !== undefined)
    return (
      named(equipment.axes, step.axis)?.description && {
        name: step.axis,
        unit: axisUnit(equipment, step.axis),
      }
    );
  if ('output' in step && step.output !== undefined) {
    const output = named(equipment.outputs, step.output);
    return output?.kind === 'analog' ? { name: output.name, unit: output.unit } : undefined;
  }
  if ('channel' in step && step.channel !== undefined) {
    const hasNumber = step.step === 'check' || step.is === 'above' || step.is === 'below';
    return hasNumber ? named(channelsIn(sources), step.channel) : undefined;
  }
  if ((step.step !== 'remember' && step.step !== 'check') || !isFormula(step.value)) return undefined;
  const unit = impliedUnit(step.value, sources);
  return unit === undefined ? undefined : { name: step.value.formula.trim(), unit };
}

const unitOf = (step: Step): string | undefined => ('unit' in step ? step.unit : undefined);

function formulaWithUnits(formula: StepFormula, sources: readonly Source[]): StepFormula {
  const written = new Map(Object.entries(formula.units ?? {}));
  const units = namesOf(formula).flatMap((name): [string, string][] => {
    const source = named(sources, name);
    // A kept value without a unit may still be given one.
    const isOpen = source?.origin === 'kept' && source.unit === '';
    const unit = written.get(name) ?? (isOpen ? undefined : source?.unit);
    return unit === undefined ? [] : [[name, unit]];
  });
  if (units.length === written.size && units.every(([name]) => written.has(name))) return formula;
  return { formula: formula.formula, units: units.length > 0 ? Object.fromEntries(units) : undefined };
}

/** Notes the bench's units in each step and formula that has none yet. One that is noted never changes here. */
export function withUnits(steps: Step[], equipment: Equipment): Step[] {
  const sources = sourcesOf(steps, equipment);
  return mapSteps(steps, (step) => {
    const unit = unitOf(step) === undefined ? subjectOf(step, equipment, sources)?.unit : undefined;
    const withOwn = unit === undefined ? step : { ...step, unit };
    return mapFormulas(withOwn, (formula) => formulaWithUnits(formula, sources));
  });
}

/** For when the user says that a step's numbers are meant in today's units. */
export function withoutStaleUnits(step: Step, equipment: Equipment, sources: readonly Source[]): Step {
  const fresh = mapFormulas(step, ({ formula }) => ({ formula }));
  return subjectOf(step, equipment, sources) ? ({ ...fresh, unit: undefined } as Step) : fresh;
}

function mismatch({ name, unit }: Subject, written: string | undefined): UnitProblem[] {
  if (written === undefined || written === unit) return [];
  const inWords = (text: string): string => (text ? `in ${text}` : 'without a unit');
  if (unit === undefined)
    return [
      {
        message: `"${name}" has not answered, so it is not known to be ${inWords(written)}. Check its cable and power.`,
      },
    ];
  const message = `This step was written ${inWords(written)}, but "${name}" is now ${inWords(unit)}. Put the scaling back, or correct the numbers and then use the new unit.`;
  return [{ message, staleUnit: true }];
}

/** Where the bench's units are no longer those that a step was written in. */
export function unitProblems(step: Step, equipment: Equipment, sources: readonly Source[]): UnitProblem[] {
  const subject = subjectOf(step, equipment, sources);
  const inFormulas = formulasOf(step).flatMap(({ units = {} }) =>
    Object.entries(units).flatMap(([name, written]) => {
      const source = named(sources, name);
      return source ? mismatch(source, written) : [];
    }),
  );
  // One cause gives one message.
  return [...(subject ? mismatch(subject, unitOf(step)) : []), ...inFormulas].slice(-1);
}

/** Each of a step's numbers whose unit is known, with what it is a number of. */
function amountsWithUnits(
  step: Step,
  equipment: Equipment,
  sources: readonly Source[],
): [unknown, Subject][] {
  if (step.step === 'scan') {
    return givenSettings(step.settings).map(([key, amount]) => [
      amount,
      { name: SCAN_SETTINGS[key].label, unit: settingUnit(step.protocol, key, equipment.outputs) },
    ]);
  }
  const fields: Partial<Record<string, unknown>> = step;
  const of = (subject: Subject | undefined, ...keys: string[]): [unknown, Subject][] =>
    subject ? keys.map((key) => [fields[key], subject]) : [];
  return [
    ...of(subjectOf(step, equipment, sources), 'value', 'low', 'high', 'position', 'from', 'to'),
    ...of({ name: 'Time', unit: 's' }, 'seconds', 'timeoutS'),
  ];
}

/** A limit such as `[start]`, in kPa, for a channel in V. Only the numbers are compared. */
export function unitWarnings(step: Step, equipment: Equipment, sources: readonly Source[]): string[] {
  return amountsWithUnits(step, equipment, sources).flatMap(([amount, subject]) => {
    if (!isFormula(amount) || !subject.unit) return [];
    const unit = impliedUnit(amount, sources) ?? subject.unit;
    const message = `${amount.formula.trim()} is in ${unit}, but "${subject.name}" is in ${subject.unit}. Nothing is converted.`;
    return unit === subject.unit ? [] : message;
  });
}
