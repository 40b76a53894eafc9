import { resolve } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';

const PROGRAM = `
import type { DconBus } from '../../../main/instruments/dcon/bus';
export async function use(bus: DconBus) {
  const volts: number = await (await bus.analogInput(1)).read(0);
  await (await bus.relays(2)).set(0, volts > 5);
  const wrongVolts: number = await (await bus.relays(2)).read();
  await (await bus.relays(2)).readAll();
  await (await bus.relays(2)).set(0, wrongVolts);
  await (await bus.analogInput(1)).set(0, true);
}`;

it('gives a relay module no way to read a voltage, and a voltage input no way to switch', () => {
  const path = resolve(import.meta.dirname, 'program.ts');
  const options = {
    strict: true,
    types: [],
    lib: ['lib.es2022.d.ts'],
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  };
  const host = ts.createCompilerHost(options);
  const readFile = host.readFile;
  host.readFile = (name) => (resolve(name) === path ? PROGRAM : readFile(name));
  // The packages play no part in these types, and reading them takes seconds.
  host.fileExists = (name) => !name.includes('node_modules') && ts.sys.fileExists(name);
  const program = ts.createProgram([path], options, host);
  const faults = program
    .getSemanticDiagnostics(program.getSourceFile(path))
    .map(({ file, start, messageText }) => [
      file.getLineAndCharacterOfPosition(start).line,
      ts.flattenDiagnosticMessageText(messageText, ' '),
    ]);
  expect(faults).toEqual([
    [5, expect.stringMatching(/'DigitalState' is not assignable to type 'number'/)],
    [6, expect.stringMatching(/'readAll' does not exist on type 'DigitalModule'/)],
    [7, expect.stringMatching(/'number' is not assignable to parameter of type 'boolean'/)],
    [8, expect.stringMatching(/'set' does not exist on type 'AnalogInputModule'/)],
  ]);
});
