import { Command } from 'commander';
import { version } from '../../package.json';

export function createProgram(): Command {
  const program = new Command('benchline')
    .description('Finds, records and drives RS-485 modules and Zaber stages, and scans microplates.')
    .version(version)
    .option('--data-dir <DIR>', 'where runs are stored')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Add --help for usage.')
    .exitOverride();
  return program;
}
