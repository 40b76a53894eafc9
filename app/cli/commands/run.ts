import type { Command } from 'commander';
import { createInterface } from 'node:readline';
import type { Cancel } from '../../../main/clock';
import { sequenceUses } from '../../../main/sequence/check-sequence';
import { readSequenceFile } from '../../../main/sequence/sequence-file';
import type { SequenceRun } from '../../../main/sequence/sequence-run';
import { startSequence } from '../../../main/sequence/start-sequence';
import type { BenchConfig } from '../../../shared/bench/config';

import { BenchlineError, hasCode } from '../../../shared/errors';
import type { Sequence } from '../../../shared/sequence/sequence';
import { linesToUse } from '../lines-to-use';
import { progress } from '../options';
import { addRunOptions, withRunOutput } from '../run-output';
import { addBenchOptions, addHomeOption, withBench, type BenchJob } from '../with-bench';

/** Takes each answer from a line of standard input, which is left alone until there is a question. */
function answerQuestions(running: SequenceRun, yes: boolean): Cancel {
  let lines: AsyncIterator<string> | undefined;

  let asking = false;
  const ask = async (question: string): Promise<void> => {
    progress(
      yes
        ? question
        : `${question}\nPress Enter to go on (you can type an answer first), or Ctrl-C to abort.`,
    );
    if (yes) return running.answer('');
    lines ??= createInterface({ input: process.stdin, terminal: false })[Symbol.asyncIterator]();
    const line = await lines.next();
    if (line.done)
      await running.abort(
        'The sequence asks the operator, but there is no input. Run it in a terminal, or add --yes.',
      );
    else running.answer(line.value);
  };
  running.changed.on(({ question }) => {
    if (question !== undefined && !asking) void ask(question);
    asking = question !== undefined;
  });
  // A pipe that is left open would keep the command from ending.
  return () => void (lines && process.stdin.destroy());
}

function suggestHoming(error: unknown): never {
  if (!hasCode(error, 'not-homed')) throw error;
  throw new BenchlineError(error.code, `${error.message} With --home, this command homes it.`);
}

function run(command: Command, sequence: Sequence, { bench, signal, home }: BenchJob): Promise<void> {
  return withRunOutput(command, async ({ store, tags, follow }) => {
    const running = await startSequence(bench, store, sequence, {
      tags,
      home,
      signal,
      onWarning: progress,
    }).catch(suggestHoming);
    follow(running.run);
    running.run.eventAdded.on(({ kind, text }) => (kind === 'check' || kind === 'step') && progress(text));
    const closeInput = answerQuestions(running, command.opts<{ yes?: boolean }>().yes === true);
    const { status, verdict } = await running.done;
    closeInput();
    const { passed, failed } = running.state.checks;
    if (verdict === 'pass') progress(`PASS: ${passed} of ${passed} checks passed.`);
    if (verdict === 'fail' && status === 'completed') {
      throw new BenchlineError('device-fault', `FAIL: ${failed} of ${passed + failed} checks failed.`);
    }
  });
}

export function addRunCommand(program: Command): void {
  addRunOptions(addHomeOption(addBenchOptions(program.command('run'))))
    .description('run a sequence')
    .argument('<SEQUENCE>', 'the sequence file')
    .option('--yes', 'go on without waiting where the sequence asks the operator')
    .action(async (path: string, _flags: unknown, command: Command) => {
      const sequence = await readSequenceFile(path);
      const lines = (config: BenchConfig): string[] => linesToUse(config, sequenceUses(config, sequence));
      await withBench(command, (job) => run(command, sequence, job), { lines });
    });
}
