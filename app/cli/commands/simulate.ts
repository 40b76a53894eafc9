import type { Command } from 'commander';
import { once } from 'node:events';
import { preciseClock, systemClock } from '../../../main/clock';
import { writeJsonFile } from '../../../main/files/json-file';
import { DemoWorld } from '../../../main/simulator/demo-bench';
import { withSpareLines } from '../../../main/simulator/demo-config';
import { serveDemoWorld, SERVERS } from '../../../main/simulator/serve-demo';
import { interruptible } from '../interrupt';
import { numberOption, print, progress } from '../options';

interface Flags {
  pty?: boolean;
  writeBench?: string;
  precise?: boolean;
  latency?: number;
}

async function simulate(
  { pty, writeBench, precise, latency = 0 }: Flags,
  signal: AbortSignal,
): Promise<void> {
  const world = new DemoWorld(precise ? preciseClock : systemClock);
  for (const wire of Object.values(world.wires)) wire.latencyMs = latency;
  const served = await serveDemoWorld(world, pty ? SERVERS.pty : SERVERS.tcp, withSpareLines(world.config));
  try {
    if (writeBench) await writeJsonFile(writeBench, served.config);
    print(
      served.config.lines
        .map(({ protocol, endpoint, baud }) => `${protocol}\t${endpoint}\t${baud}`)
        .join('\n'),
    );
    progress('Serving the simulated demo bench. Press Ctrl-C to end.');
    if (!signal.aborted) await once(signal, 'abort');
  } finally {
    await served.close();
  }
}

export function addSimulateCommand(program: Command): void {
  program
    .command('simulate')
    .description('serve the demo bench for other programs, and print each protocol, endpoint and baud rate')
    .option('--pty', 'on pseudo-terminals (needs socat) instead of loopback TCP')
    .option('--write-bench <FILE>', 'write a bench file that names the endpoints')
    .option('--precise', 'time bytes to a fraction of a millisecond, at the cost of a busy core')
    .option(
      '--latency <MS>',
      'hand replies over this often, as a USB adapter does (FTDI: 16)',
      numberOption({ min: 0, max: 255 }),
    )
    .action((flags: Flags) => interruptible((signal) => simulate(flags, signal)));
}
