import { formatNumber } from '../numbers';
import type { FoundMotor, MotorAnswer } from '../motion/found';
import type { CountSize, StepSize } from '../motion/units';
import { countUm, deg, um } from './products/row';

/** The start of a name as it is printed on a stage. What follows, such as -E03, does not change the step. */
export interface StageLabel {
  name: string;
  size: StepSize | CountSize;
  /** One for each axis; a full turn for a rotary stage. */
  travels: number[];
  /** The axis that rides on the other. */
  upperAxis?: number;
}

export interface Family {
  name: string;
  labels: StageLabel[];
}

/** The name gives the travel in mm, and then a letter for the pitch of the screw. */
function linear(name: string, travels: string, sizes: Record<string, StageLabel['size']>): Family {
  const labels = travels.split(' ').flatMap((travel) =>
    Object.entries(sizes).map(([letter, size]) => ({
      name: name + travel + letter,
      size,
      travels: [Number(travel)],
    })),
  );
  return { name, labels };
}

function xy(
  name: string,
  models: string[],
  suffix: string,
  rest: Omit<StageLabel, 'name' | 'travels'>,
): Family {
  const labels = models.map((model) => ({
    ...rest,
    name: name + model + suffix,
    travels: model.split('B').slice(0, 2).map(Number),
  }));
  return { name, labels };
}

function rotary(name: string, sizes: Record<string, StepSize>): Family {
  return {
    name,
    labels: Object.entries(sizes).map(([model, size]) => ({ name: name + model, size, travels: [360] })),
  };
}

/**
 * A family keeps its mechanics from one product id to the next. The X-ASR is taken to have those of the ASR, and the
 * X-LDA the 1 nm count of other -AE53 stages: `checkLabel` catches it if that is wrong.
 */
// prettier-ignore
export const FAMILIES: readonly Family[] = [
  xy('ADR', ['130B100B', '250B100B'], '-SAE53', { size: countUm(0.001) }),
  xy('ASR', ['050B050B', '100B120B', '205B205B', '305B305B'], '', { size: um(10), upperAxis: 2 }),
  linear('LDA', '025 075 150', { 'A-AE53': countUm(0.001) }),
  linear('LDQ', '0075 0150 0300 0450 0600 1000', { 'C-AE53': countUm(0.001) }),
  linear('LHM', '025 050 100 150 200', { A: um(7.9375) }),
  linear('LRM', '025 050 100 150 200', { A: um(3.048), B: um(12.192), H: um(5) }),
  linear('LRQ', '075 150 300 450 600', { A: um(6.35), B: um(31.75), D: um(127), H: um(12.5) }),
  linear('LRT', '0100 0150 0250 0500 0750 1000 1500', { A: um(7.9375), B: um(31.75), D: um(127), H: um(25) }),
  linear('LSA', '10 25', { A: um(1.524), B: um(6.096) }),
  linear('LSM', '025 050 075 100 150 200', { A: um(3.048), B: um(12.192) }),
  linear('LSQ', '075 150 300 450 600', { A: um(6.35), B: um(31.75), D: um(127) }),
  rotary('RSB', { '060A': deg(0.36), '120A': deg(0.36) }),
  rotary('RSM', { '40B': deg(0.03) }),
  rotary('RST', { '120A': deg(0.01) }),
  rotary('RSW', { '60A': deg(0.015), '60C': deg(0.06) }),
  linear('VSR', '20 40', { A: um(6.096) }),
];

/** A "100 mm" stage travels 4 inches. */
const TRAVEL_TOLERANCE = 0.05;

export type LabelCheck = { answers: Omit<MotorAnswer, 'address'>[]; travel: string } | { problem: string };

function inWords(travels: readonly number[], { unit }: StageLabel['size']): string {
  const numbers = travels.map((travel) => formatNumber(Number(travel.toPrecision(4))));
  return `${numbers.join(' × ')}${unit === 'deg' ? '° a turn' : ' mm'}`;
}

/** Whether the label fits the travel that the motors report: all those of one stage, or one socket of a controller. */
export function checkLabel(label: StageLabel, motors: readonly FoundMotor[]): LabelCheck {
  const { name, size, upperAxis } = label;
  if (motors.length > label.travels.length)
    return { problem: `The ${name} has one axis, but this device has ${motors.length}.` };
  if ('perFullStep' in size && motors.some(({ resolution }) => !resolution))
    return { problem: `The ${name} has a stepper motor, but this device reports none.` };
  const perFullStep = ({ resolution = 1 }: FoundMotor): number =>
    'perCount' in size ? size.perCount * resolution : size.perFullStep;
  const travels = motors.map((motor) => {
    const microsteps = size.unit === 'deg' ? motor.turnMicrosteps : motor.travelMicrosteps;
    return ((microsteps ?? NaN) / (motor.resolution ?? 1)) * perFullStep(motor);
  });
  if (travels.some(Number.isNaN))
    return { problem: 'This device does not report a travel to check that against.' };
  const unmatched = [...label.travels];
  for (const travel of travels) {
    const index = unmatched.findIndex((nominal) => Math.abs(travel / nominal - 1) <= TRAVEL_TOLERANCE);
    if (index < 0) {
      const says = inWords(label.travels, size);
      const would = inWords(travels, size);
      return { problem: `The ${name} travels ${says}, but with its step this device would travel ${would}.` };
    }
    unmatched.splice(index, 1);
  }
  const hasDecks = upperAxis !== undefined && motors.length === 2;
  const answers = motors.map((motor): Omit<MotorAnswer, 'address'> => ({
    axis: motor.axis,
    model: name,
    stepSize: { unit: size.unit, perFullStep: perFullStep(motor) },
    deck: hasDecks ? (motor.axis === upperAxis ? 'upper' : 'lower') : undefined,
  }));
  return { answers, travel: inWords(travels, size) };
}
