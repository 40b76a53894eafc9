import { expect, test } from 'vitest';
import { createProgram } from '../../../app/cli/program';

const BENCH = ['--bench <FILE>', '--demo'];
const CSV = ['--out <CSV>', '--semicolons', '--no-details'];
const TABLE = ['--sheet <NAME>', '--well-column <HEADING>'];
const RUN = [...BENCH, ...CSV, '--name <TEXT>', '--operator <TEXT>', '--sample-id <TEXT>'];

/** Users' scripts depend on these. Add to them, and never take away. */
const RELEASED = {
  'discover <ENDPOINT>': [
    '--protocol <P>',
    '--baud <N>',
    '--addresses <LIST>',
    '--full',
    '--reply-timeout <MS>',
    '--json',
  ],
  'renumber <ENDPOINT>': ['--protocol <P>', '--baud <N>'],
  log: [...RUN, '--channel <NAME>', '--interval <S>', '--count <N>', '--duration <S>'],
  'set <OUTPUT> <VALUE>': BENCH,
  'move <AXIS> <POSITION>': [...BENCH, '--home', '--relative'],
  'plan <PROTOCOL>': [...BENCH, '--json', '--frames <CSV>', '--tiles <FILE>'],
  'scan [PROTOCOL]': [...RUN, '--home', '--resume <RUN>'],
  'run <SEQUENCE>': [...RUN, '--home', '--yes'],
  runs: ['--search <TEXT>', '--json'],
  'export <RUN>': [...CSV, '--channel <NAME>', '--from <S>', '--to <S>', '--plate', '--outputs'],
  'analyse <RUN|CSV> [ANALYSIS]': [
    ...TABLE,
    '--json',
    '--out <FILE>',
    '--semicolons',
    '--map <FILE>',
    '--below <WHAT>',
    '--map-sheet <NAME>',
    '--map-well-column <HEADING>',
    '--map-below <WHAT>',
  ],
  'import <FILE>': [
    ...TABLE,
    '--json',
    '--layout <LAYOUT>',
    '--below <WHAT>',
    '--first-line <WHAT>',
    '--comma <WHAT>',
    '--unit <UNIT>',
  ],
  simulate: ['--pty', '--write-bench <FILE>', '--precise', '--latency <MS>'],
};

const flagsOf = (command) => command.options.map(({ flags }) => flags).sort();

test('the commands, arguments and flags are the released ones', () => {
  const program = createProgram();
  const commands = program.commands.map((command) => [
    `${command.name()}${command.usage().replace('[options]', '')}`,
    flagsOf(command),
  ]);
  expect(flagsOf(program)).toEqual(['--data-dir <DIR>', '-V, --version']);
  expect(commands).toEqual(Object.entries(RELEASED).map(([usage, flags]) => [usage, [...flags].sort()]));
});
