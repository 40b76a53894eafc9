import type { AxisConfig } from '../bench/axis-config';
import type { BenchConfig } from '../bench/config';
import type { FoundDevice } from '../bench/discovery';
import { isAt } from '../bench/edits';
import { uniqueNames } from '../bench/names';
import { tableSizeOf, type FoundMotor, type MotorAnswer } from './found';
import type { Product } from './product';
import type { StepSize } from './units';

interface Motor extends FoundMotor {
  stepSize?: StepSize;
  /** The model that the user read off the stage. */
  label?: string;
}

/** Two axes within this of each other are equally long. */
const SAME_LENGTH = 0.02;

/** In mm where the step is known. */
function lengthOf({ size, resolution = 1, travelMicrosteps = NaN }: Motor): number {
  return (
    travelMicrosteps * (size && 'perCount' in size ? size.perCount : (size?.perFullStep ?? 1) / resolution)
  );
}

/** X and Y, if the device drives an XY stage. The longer axis is X, as a plate lies; of two alike, the upper one. */
function tableOf(motors: readonly Motor[]): Motor[] {
  const decks = motors.filter(({ deck }) => deck);
  const pair = new Set(decks.map(({ deck }) => deck)).size === 2 ? decks : motors;
  const [first, second] = pair;
  if (!first || !second || pair.length > 2) return [];
  if (pair.some(({ size, turnMicrosteps }) => (size ? size.unit === 'deg' : turnMicrosteps))) return [];
  const comparable = Boolean(first.size) === Boolean(second.size);
  const longerBy = comparable ? lengthOf(second) / lengthOf(first) - 1 : 0;
  const secondIsX = Math.abs(longerBy) > SAME_LENGTH ? longerBy > 0 : second.deck === 'upper';
  return secondIsX ? [second, first] : [first, second];
}

function answered(
  device: FoundDevice,
  answers: readonly MotorAnswer[],
  products?: readonly Product[],
): Motor[] {
  return (device.motors ?? []).flatMap((motor) => {
    const answer = answers.find(({ address, axis }) => address === device.address && axis === motor.axis);
    if (motor.vacant && !answer) return [];
    const { stepSize, model: label, deck = motor.deck } = answer ?? {};
    return {
      ...motor,
      model: label ?? motor.model,
      label,
      stepSize,
      deck,
      size: stepSize ?? tableSizeOf(motor, products),
    };
  });
}

export const axisAt = (
  config: BenchConfig,
  line: string,
  address: number,
  axis: number,
): AxisConfig | undefined =>
  config.axes.find((known) => isAt(known, { line, address }) && (known.axis ?? 1) === axis);

/** Names a found device's motors. An XY stage gets its roles, if there is none yet. A focus axis is never guessed. */
export function addMotors(
  config: BenchConfig,
  line: string,
  device: FoundDevice,
  answers: readonly MotorAnswer[],
): void {
  const { address } = device;
  const motors = answered(device, answers, config.products);
  const [x, y] = config.axes.some(({ role }) => role === 'x' || role === 'y') ? [] : tableOf(motors);
  // X comes before Y on every screen, whichever axis of the device it is.
  for (const motor of new Set([...(x && y ? [x, y] : []), ...motors])) {
    const { axis, model, label, productId, stepSize } = motor;
    if (axisAt(config, line, address, axis)) continue;
    const role = motor === x ? 'x' : motor === y ? 'y' : undefined;
    const sharesModel = motors.some((other) => other !== motor && other.model === model);
    const name = uniqueNames(config.axes.map((known) => known.name))(
      role ?? (sharesModel ? `${model} axis ${axis}` : model),
    );
    config.axes.push({
      name,
      role,
      line,
      address,
      axis,
      ...(stepSize && { stepSize, stepSizeFor: productId }),
      ...(label && { model: label }),
    });
  }
}
