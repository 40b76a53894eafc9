import type { BenchConfig } from '../../shared/bench/config';
import { messageOf, throwIfAborted } from '../../shared/errors';
import { sequenceProblems } from '../../shared/sequence/check';
import { allSteps, flatten, outline } from '../../shared/sequence/outline';
import { named, type Equipment } from '../../shared/sequence/equipment';
import { protocolToOwn, settingsToCheck, withSettings } from '../../shared/sequence/scan-step';
import type { Sequence } from '../../shared/sequence/sequence';
import type { StepProblem } from '../../shared/sequence/state';
import type { Step } from '../../shared/sequence/step';
import { allUses, columnUses, usesOf, type Uses } from '../../shared/sequence/uses';
import type { Bench } from '../bench/bench';
import { checkScan } from '../scan/start-scan';
import { axisNameOf, scanResources } from '../scan/resources';
import { totalWarnings } from './total-warnings';

/** Everything that a sequence reads or drives, its scans included. */
export function sequenceUses(config: BenchConfig, { steps }: Sequence): Uses {
  const ofStep = (step: Step): Partial<Uses> => {
    if (step.step !== 'scan') return { axes: usesOf(step).axes };
    return scanResources(config, protocolToOwn(step));
  };
  return allUses([columnUses(steps), ...allSteps(steps).map(ofStep)]);
}

/** Asks the axes in `fresh` how they stand now; for the others, what is known will do. Moves nothing. */
export async function equipmentOf({ io, axes, config }: Bench, fresh: readonly string[]): Promise<Equipment> {
  const safeStates = new Map(config.outputs.map(({ name, safe }) => [name, safe]));
  const ask = async (name: string): Promise<Equipment['axes'][number]> => {
    try {
      const axis = axes.get(name);
      const description = await axis.describe();
      // A relative move counts from the place last asked for, which is finer than the one reported.
      return { name, description, position: axis.countFrom(await axis.position()) };
    } catch (error) {
      return { name, problem: messageOf(error) };
    }
  };
  return {
    inputs: io.inputs(),
    outputs: io.outputs().map((output) => ({ ...output, safe: safeStates.get(output.name) })),
    axes: await Promise.all(
      axes.states().map((state) => (fresh.includes(state.name) ? ask(state.name) : state)),
    ),
  };
}

/** What stands in the way of a sequence on this bench, step by step. Moves nothing. */
export async function checkSequence(
  bench: Bench,
  { steps }: Sequence,
  equipment: Equipment,
  signal?: AbortSignal,
): Promise<StepProblem[]> {
  const scanAxes = new Map<string, string[]>();
  const problems: StepProblem[] = [];
  const focusAxis = named(equipment.axes, axisNameOf(bench.config, 'focus'));
  for (const { step, number } of flatten(outline(steps))) {
    if (step.step !== 'scan') continue;
    try {
      const protocol = withSettings(step.protocol, settingsToCheck(step, focusAxis));
      const { warnings } = await checkScan(bench, protocol, { signal });
      problems.push(...warnings.map((message): StepProblem => ({ number, level: 'warning', message })));
      scanAxes.set(number, scanResources(bench.config, protocol).axes);
    } catch (error) {
      throwIfAborted(signal);
      problems.push({ number, level: 'error', message: messageOf(error) });
    }
  }
  return [
    ...sequenceProblems(steps, equipment, scanAxes),
    ...totalWarnings(steps, bench.config),
    ...problems,
  ];
}
