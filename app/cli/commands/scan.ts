import type { Command } from 'commander';
import type { Bench } from '../../../main/bench/bench';
import { DEMO_PROTOCOL } from '../../../main/scan/demo-protocol';
import { readProtocolFile } from '../../../main/scan/protocol-file';
import type { Scan } from '../../../main/scan/scan';
import { resumeScan, startScan } from '../../../main/scan/start-scan';
import { BenchlineError, hasCode } from '../../../shared/errors';
import { formatDuration } from '../../../shared/runs/time';
import type { Protocol } from '../../../shared/scan/protocol';
import { numberOption, progress } from '../options';
import { addRunOptions, withRunOutput } from '../run-output';
import { addBenchOptions, addHomeOption, withBench } from '../with-bench';
import { describePlan } from './plan';

const PROGRESS_EVERY_MS = 5000;

interface ScanFlags {
  demo?: boolean;
  resume?: number;
}

/** A run's number stands for the protocol that is stored in it. */
async function chooseWork(path: string | undefined, { demo, resume }: ScanFlags): Promise<Protocol | number> {
  if (resume !== undefined && path !== undefined) {
    throw new BenchlineError(
      'invalid-input',
      '--resume uses the protocol stored in the run. Leave the protocol file out.',
    );
  }
  if (resume !== undefined) return resume;
  if (path !== undefined) return readProtocolFile(path);
  if (demo) return DEMO_PROTOCOL;
  throw new BenchlineError('invalid-input', 'Name a protocol file. Only --demo has one of its own.');
}

async function watch(scan: Scan, { clock }: Bench): Promise<void> {
  const { plan } = scan;
  describePlan(plan).forEach(progress);
  for (const warning of plan.warnings) progress(`Warning: ${warning}`);
  let shownMs = clock.nowMs();
  scan.changed.on(({ phase, done, total, leftS }) => {
    if (phase !== 'running' || clock.nowMs() - shownMs < PROGRESS_EVERY_MS) return;
    shownMs = clock.nowMs();
    progress(`${done} of ${total}, ${formatDuration(leftS)} left`);
  });
  const { fault, problems, done, total } = await scan.done;
  for (const problem of problems) progress(`Warning: ${problem}`);
  if (!fault) return;
  const advice =
    plan.kind === 'wells' && done < total
      ? ` To go on from there, run "benchline scan" with --resume ${scan.runId}.`
      : '';
  throw new BenchlineError(
    fault.code,
    `${fault.message} ${done} of ${total} are done.${advice}`,
    fault.details,
  );
}

export function addScanCommand(program: Command): void {
  addRunOptions(addHomeOption(addBenchOptions(program.command('scan'))))
    .description('run a scan; with --demo and no protocol, the demo plate')
    .argument('[PROTOCOL]', 'a protocol file')
    .option(
      '--resume <RUN>',
      'go on with a well scan that ended early, at its first unread well',
      numberOption({ min: 1, integer: true }),
    )
    .action(async (path: string | undefined, flags: ScanFlags, command: Command) => {
      const work = await chooseWork(path, flags);
      await withRunOutput(command, ({ store, tags, follow }) =>
        withBench(command, async ({ bench, signal, home }) => {
          // Nobody is there to press Resume.
          const options = { store, home, signal, details: tags, onFault: 'fail' as const };
          const starting =
            typeof work === 'number' ? resumeScan(bench, work, options) : startScan(bench, work, options);
          const scan = await starting.catch((error: unknown) => {
            if (!hasCode(error, 'not-homed')) throw error;
            throw new BenchlineError(
              'not-homed',
              error.message.replace(/\.$/, ', or add --home.'),
              error.details,
            );
          });
          if (scan.run) follow(scan.run);
          await watch(scan, bench);
        }),
      );
    });
}
