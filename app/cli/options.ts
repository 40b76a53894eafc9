import { InvalidArgumentError, type Command } from 'commander';
import { resolve } from 'node:path';
import { defaultDataDir } from '../../main/files/data-dir';
import { ambiguityOf, parseNumber } from '../../shared/numbers';

export function dataDirOf(command: Command): string {
  return resolve(command.optsWithGlobals<{ dataDir?: string }>().dataDir ?? defaultDataDir());
}

/** Scripts write `1,000` for 1 where the comma is the decimal mark, so it is taken so, and that is said. */
export function argumentNumber(text: string): number | undefined {
  const value = parseNumber(text);
  if (ambiguityOf(text))
    progress(`"${text}" is taken as ${value}. For ${text.replace(',', '')}, leave the comma out.`);
  return value;
}

/** A parser for commander that takes `1,5` and `1.5`. */
export function numberOption({ min = -Infinity, max = Infinity, integer = false } = {}): (
  text: string,
) => number {
  return (text) => {
    const value = argumentNumber(text);
    if (value === undefined || (integer && !Number.isInteger(value))) {
      throw new InvalidArgumentError(`Give ${integer ? 'a whole number' : 'a number'}.`);
    }
    if (value < min) throw new InvalidArgumentError(`The least is ${min}.`);
    if (value > max) throw new InvalidArgumentError(`The most is ${max}.`);
    return value;
  };
}

/** Results go to standard output. */
export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

/** Progress and warnings go to standard error. */
export function progress(text: string): void {
  process.stderr.write(`${text}\n`);
}
