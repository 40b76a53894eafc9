import { formatPosition, formatSpan } from '../../shared/bench/axis-state';
import { deviceWords } from '../../shared/bench/device-words';
import { isAt, type DevicePlace } from '../../shared/bench/edits';
import { BenchlineError } from '../../shared/errors';
import type { BenchAxis } from '../bench/axes/bench-axis';
import type { Bench } from '../bench/bench';
import { jogUntilUnplugged, knobMove, measuredMove, moveBeyondTravel, stoppedMove } from './stage-moves';
import { steadyLinkStep, type StepPlan } from './step';

const WRONG_STEP_SIZE = 'Its step size is wrong. Correct it on the Motion screen before any other move.';
const CLEAR_THE_WAY =
  'Take the sample and the objective out of the way, and keep a hand near the power switch.';

const axesAt = (bench: Bench, place: DevicePlace): BenchAxis[] =>
  bench.axes.all.filter(({ config }) => isAt(config, place));

export async function identifyStage(bench: Bench, place: DevicePlace): Promise<string> {
  for (const axis of axesAt(bench, place)) await axis.describe({});
  const record = bench.axes.devices().find((device) => isAt(device, place));
  if (!record) throw new BenchlineError('unknown-name', `The bench has no axis at address ${place.address}.`);
  return deviceWords(record);
}

function travelStep(axis: BenchAxis): StepPlan {
  return {
    id: `travel ${axis.name}`,
    title: `Knows the travel of "${axis.name}"`,
    question: 'Does that fit its data sheet?',
    remedy: WRONG_STEP_SIZE,
    halts: true,
    async run({ signal }) {
      const { travel, unit, topSpeedPerS } = await axis.describe({ signal });
      if (unit === 'native') throw new BenchlineError('unsupported', 'Its step size is not known.');
      const topSpeed = formatPosition(Number(topSpeedPerS.toPrecision(3)), unit);
      return `It travels from ${formatSpan(travel, unit)}, at up to ${topSpeed} a second.`;
    },
  };
}

function moveSteps(axis: BenchAxis): StepPlan[] {
  const { name, unit, allowed } = axis.description;
  const room = (allowed[1] - allowed[0]) / 2;
  const distance = (unit === 'deg' ? [90, 45, 10] : [10, 5, 2, 1]).find((choice) => choice <= room) ?? room;
  const distanceWords = formatPosition(distance, unit);
  return [
    {
      id: `home ${name}`,
      title: `"${name}" homes`,
      instruction: CLEAR_THE_WAY,
      button: `Home "${name}"`,
      question: 'Did it run to its home position and stop there, without a knock?',
      remedy: 'Check that nothing blocks it.',
      halts: true,
      run: async (activity) => `It reports ${formatPosition(await axis.home({ activity }), unit)}.`,
    },
    {
      id: `distance ${name}`,
      title: `"${name}" moves the right distance`,
      instruction: `Hold a ${unit === 'deg' ? 'protractor' : 'ruler'} against it.`,
      button: `Move "${name}" by ${distanceWords}`,
      question: `Did it move by ${distanceWords}?`,
      remedy: WRONG_STEP_SIZE,
      halts: true,
      run: (activity) => measuredMove(axis, distance, activity),
    },
    {
      id: `stop ${name}`,
      title: `"${name}" stops when told`,
      instruction: 'It sets off towards the farther end, and Benchline stops it within a second.',
      button: `Move and stop "${name}"`,
      question: 'Did it stop at once?',
      remedy: 'Switch it off, and do not use Benchline on this stage.',
      halts: true,
      run: (activity) => stoppedMove(axis, activity),
    },
  ];
}

/** These are of the device as a whole, so one axis stands for it. */
function mishapSteps(axis: BenchAxis): StepPlan[] {
  const { name } = axis;
  return [
    {
      id: 'beyond',
      title: 'Benchline keeps it within its travel',
      button: `Send "${name}" beyond its travel`,
      question: 'Did it stay still?',
      remedy: 'Set the end of travel in its settings on the Motion screen.',
      run: (activity) => moveBeyondTravel(axis, activity),
    },
    {
      id: 'knob',
      title: 'Tells when its knob is turned',
      instruction: `Turn the knob of "${name}" a little while it moves, then back. Skip this if it has none.`,
      button: `Move "${name}"`,
      question: 'Did it follow the knob?',
      remedy: 'Turn the knob off in its settings on the Motion screen.',
      run: (activity) => knobMove(axis, activity),
    },
    {
      id: 'cable',
      title: 'Stops when its cable is pulled',
      instruction: 'Pull the USB cable while it moves, then plug it in again.',
      button: `Jog "${name}"`,
      question: 'Did it stop within half a second?',
      remedy: 'Jog it in steps only.',
      ownsNothing: true,
      run: (activity) => jogUntilUnplugged(axis, activity),
    },
    {
      id: 'power',
      title: 'Tells when it has lost power',
      instruction:
        'Switch it off and on again, and wait for its light. Skip this if it has an absolute encoder.',
      button: 'It is on again',
      remedy: 'Always home it after a power cut.',
      async run({ signal }) {
        if (!(await axis.status({ signal })).homed) return 'It reports that it must be homed again.';
        throw new BenchlineError('device-fault', 'It still reports that it is homed.');
      },
    },
  ];
}

/** Of a device that has answered. The focus goes first, as in any homing. */
export function stageSteps(bench: Bench, place: DevicePlace): StepPlan[] {
  const axes = axesAt(bench, place).sort(
    (a, b) => Number(b.config.role === 'focus') - Number(a.config.role === 'focus'),
  );
  return axes
    .slice(0, 1)
    .flatMap((first) => [
      steadyLinkStep((signal) => first.status({ signal })),
      ...axes.map(travelStep),
      ...axes.flatMap(moveSteps),
      ...mishapSteps(first),
    ]);
}
