#!/usr/bin/env node
import { CommanderError } from 'commander';
import { systemCode } from '../../main/files/file-error';
import { ownFaults } from '../../main/own-faults';
import { isInputFault, OWN_FAULT, stackOf, toFault } from '../../shared/errors';
import { progress } from './options';
import { createProgram } from './program';

const FAILED = 1;
const BAD_USAGE = 2;

function report(error: unknown): number {
  // Commander has already printed its message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_USAGE;
  const fault = toFault(error);
  const ownFault = `${OWN_FAULT}. To report it, include this:\n${stackOf(error)}`;
  progress(`benchline: ${fault.code === 'internal' ? ownFault : fault.message}`);
  return isInputFault(fault) ? BAD_USAGE : FAILED;
}

// A reader that has gone, as with `| head`, must not crash a command while it has stages to stop.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error) => {
    if (systemCode(error) !== 'EPIPE') process.exitCode = FAILED;
  });
}

ownFaults.on((error) => progress(stackOf(error)));

createProgram()
  .parseAsync()
  .catch((error: unknown) => (process.exitCode = report(error)));
