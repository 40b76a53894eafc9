import type { Command } from 'commander';
import { limitProblem, positionDecimals } from '../../../shared/bench/axis-state';
import { findNamed } from '../../../shared/bench/names';
import { BenchlineError } from '../../../shared/errors';
import { formatNumber } from '../../../shared/numbers';
import { unitLabel, type AxisUnit } from '../../../shared/motion/units';
import { argumentNumber, print, progress } from '../options';
import { addBenchOptions, addHomeOption, withBench, type BenchJob } from '../with-bench';

interface Amount {
  value: number;
  unit: AxisUnit;
}

const SUFFIXES = new Map<string, [AxisUnit, number]>([
  ['mm', ['mm', 1]],
  ['um', ['mm', 0.001]],
  ['µm', ['mm', 0.001]],
  ['cm', ['mm', 10]],
  ['deg', ['deg', 1]],
  ['°', ['deg', 1]],
  ['microsteps', ['native', 1]],
]);

/** A bare number is refused: 12500 meant as microsteps must never be taken for millimetres. */
function parseAmount(text: string): Amount {
  const [, digits = '', suffix = ''] = /^(.*[\d.,])\s*(\D*)$/.exec(text) ?? [];
  const [unit, factor = 1] = SUFFIXES.get(suffix) ?? [];
  const value = argumentNumber(digits);
  if (unit && value !== undefined) return { value: value * factor, unit };
  const message = `"${text}" is not a position. Give a number with its unit, such as 12.5mm (${[...SUFFIXES.keys()].join(', ')}).`;
  throw new BenchlineError('invalid-input', message);
}

async function move(
  { bench, signal, home }: BenchJob,
  name: string,
  amount: Amount,
  relative: boolean,
): Promise<void> {
  const axis = bench.axes.get(name);
  const description = await axis.describe({ signal });
  const { unit, homed } = description;
  if (unit !== amount.unit) {
    const message = `"${name}" moves in ${unitLabel(unit)}, not in ${unitLabel(amount.unit)}. Give the position in that unit.`;
    throw new BenchlineError('invalid-input', message);
  }
  // A position that will be refused must not cost a homing move first.
  const problem = relative ? undefined : limitProblem(description, amount.value);
  if (problem) throw new BenchlineError('out-of-range', problem);
  if (!homed && !home)
    throw new BenchlineError('not-homed', `"${name}" is not homed. Add --home to home it first.`);
  if (!homed) {
    progress(`Homing ${name}`);
    await axis.home({ signal });
  }
  const reached = await (relative
    ? axis.moveBy(amount.value, { signal })
    : axis.moveTo(amount.value, { signal }));
  print(`${formatNumber(reached, positionDecimals(unit))} ${unit === 'native' ? unitLabel(unit) : unit}`);
}

export function addMoveCommand(program: Command): void {
  addHomeOption(addBenchOptions(program.command('move')))
    .description('move an axis, wait, and print the position reached')
    .argument('<AXIS>', "the axis's name")
    .argument('<POSITION>', 'with its unit, such as 12.5mm, -200um or 90deg')
    .option('--relative', 'move by this much')
    // Commander would take "-2mm" for an option. Any other unknown one is still refused, as an extra argument.
    .allowUnknownOption()
    .action((name: string, text: string, { relative = false }: { relative?: boolean }, command: Command) => {
      const amount = parseAmount(text);
      return withBench(command, (job) => move(job, name, amount, relative), {
        lines: (config) =>
          [findNamed(config.axes, name, 'axis'), ...config.inputs.filter(({ alarm }) => alarm?.stopAll)].map(
            ({ line }) => line,
          ),
      });
    });
}
