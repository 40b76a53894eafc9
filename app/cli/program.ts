import { Command } from 'commander';
import { version } from '../../package.json';

import { addExportCommand } from './commands/export';
import { addImportCommand } from './commands/import';
import { addRunsCommand } from './commands/runs';

const COMMANDS = [addRunsCommand, addExportCommand, addImportCommand];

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
