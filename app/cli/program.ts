import { Command } from 'commander';
import { version } from '../../package.json';

import { addAnalyseCommand } from './commands/analyse';
import { addDiscoverCommand } from './commands/discover';
import { addExportCommand } from './commands/export';
import { addImportCommand } from './commands/import';
import { addLogCommand } from './commands/log';
import { addMoveCommand } from './commands/move';
import { addPlanCommand } from './commands/plan';
import { addRenumberCommand } from './commands/renumber';
import { addRunCommand } from './commands/run';
import { addRunsCommand } from './commands/runs';
import { addScanCommand } from './commands/scan';
import { addSetCommand } from './commands/set';
import { addSimulateCommand } from './commands/simulate';

const COMMANDS = [
  addDiscoverCommand,
  addRenumberCommand,
  addLogCommand,
  addSetCommand,
  addMoveCommand,
  addPlanCommand,
  addScanCommand,
  addRunCommand,
  addRunsCommand,
  addExportCommand,
  addAnalyseCommand,
  addImportCommand,
  addSimulateCommand,
];

export function createProgram(): Command {
  const program = new Command('benchline')
    .description('Finds, records and drives lab instruments and stages, and scans and analyses microplates.')
    .version(version)
    .option('--data-dir <DIR>', 'where runs are stored')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Add --help for usage.')
    .exitOverride();
  for (const add of COMMANDS) add(program);
  return program;
}
