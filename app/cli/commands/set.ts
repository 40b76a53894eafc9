import type { Command } from 'commander';
import type { OutputValue } from '../../../shared/bench/io-config';
import { findNamed } from '../../../shared/bench/names';
import { outputWords } from '../../../shared/bench/output-words';
import { BenchlineError } from '../../../shared/errors';
import { argumentNumber, print } from '../options';
import { addBenchOptions, withBench } from '../with-bench';

function parseValue(text: string): OutputValue {
  const word = text.toLowerCase();
  const value = word === 'on' || word === 'off' ? word === 'on' : argumentNumber(text);
  if (value === undefined)
    throw new BenchlineError('invalid-input', `"${text}" is not a value. Give on, off or a number.`);
  return value;
}

export function addSetCommand(program: Command): void {
  addBenchOptions(program.command('set'))
    .description('set an output, confirm it by reading back, and leave it set')
    .argument('<OUTPUT>', "the output's name")
    .argument('<VALUE>', "on, off, or a number in the output's unit")
    .action((name: string, text: string, _flags: unknown, command: Command) => {
      const value = parseValue(text);
      return withBench(
        command,
        async ({ bench, signal }) => {
          await bench.io.setOutput(name, value, { signal });
          const { value: reported, unit } = findNamed(bench.io.outputs(), name, 'output');
          print(outputWords(reported ?? value, unit));
        },
        { lines: (config) => [findNamed(config.outputs, name, 'output').line] },
      );
    });
}
