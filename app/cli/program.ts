import { Command } from 'commander';
import { version } from '../../package.json';

import { addDiscoverCommand } from './commands/discover';
import { addMoveCommand } from './commands/move';
import { addSetCommand } from './commands/set';
import { addSimulateCommand } from './commands/simulate';
import { addExportCommand } from './commands/export';
import { addImportCommand } from './commands/import';
import { addRunsCommand } from './commands/runs';

const COMMANDS = [
  addDiscoverCommand,
  addSetCommand,
  addMoveCommand,
  addRunsCommand,
  addExportCommand,
  addImportCommand,
  addSimulateCommand,
];

export function createProgram(): Command {
  const program = new Command('benchline')
    .description('Finds, records and drives RS-485 modules and Zaber stages, and scans microplates.')
    .version(version)
    .option('--data-dir <DIR>', 'where runs are stored')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Add --help for usage.')
    .exitOverride();
  for (const add of COMMANDS) add(program);
  return program;
}
