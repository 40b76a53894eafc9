import type { Command } from 'commander';
import { createInterface } from 'node:readline';
import type { Cancel } from '../../../main/clock';
import { sequenceUses } from '../../../main/sequence/check-sequence';
import { readSequenceFile } from '../../../main/sequence/sequence-file';
import type { SequenceRun } from '../../../main/sequence/sequence-run';
import { startSequence } from '../../../main/sequence/start-sequence';
import type { BenchConfig } from '../../../shared/bench/config';
import { BenchlineError, hasCode } from '../../../shared/errors';
import type { RunOutcome } from '../../../shared/runs/records';
import { answerProblem } from '../../../shared/sequence/answers';
import type { Sequence } from '../../../shared/sequence/sequence';
import type { SequenceState, Wanted } from '../../../shared/sequence/state';
import { limitWords } from '../../../shared/sequence/words';
import { linesToUse } from '../lines-to-use';
import { progress } from '../options';
import { addRunOptions, withRunOutput } from '../run-output';
import { addBenchOptions, addHomeOption, withBench, type BenchJob } from '../with-bench';

function hintFor(wanted: Wanted): string {
  const limits = limitWords(wanted) || (wanted.unit && `in ${wanted.unit}`);
  const how = {
    confirmation: 'Press Enter to go on (you can type an answer first)',
    number: `Type a number${limits ? ` (${limits})` : ''} and press Enter`,
    text: 'Type the answer and press Enter',
    serial: `Type or scan it and press Enter${wanted.mayFinish ? ', end the input when there are no more parts' : ''}`,
  };
  return `${how[wanted.kind]}, or Ctrl-C to abort.`;
}

/** Takes each answer from a line of standard input, which is left alone until there is a question. */
function answerQuestions(running: SequenceRun, yes: boolean): Cancel {
  let lines: AsyncIterator<string> | undefined;
  let askedId: number | undefined;
  const ask = async (question: string, wanted: Wanted): Promise<unknown> => {
    const isConfirmation = wanted.kind === 'confirmation';
    progress(yes && isConfirmation ? question : `${question}\n${hintFor(wanted)}`);
    if (yes && isConfirmation) return running.answer('');
    lines ??= createInterface({ input: process.stdin, terminal: false })[Symbol.asyncIterator]();
    const line = await lines.next();
    if (line.done && wanted.mayFinish) return running.finishParts();
    const remedy = isConfirmation ? 'add --yes' : 'give it the answers on standard input';
    if (line.done)
      return running.abort(
        `The sequence asks the operator, but there is no input. Run it in a terminal, or ${remedy}.`,
      );
    const problem = answerProblem(wanted, line.value);
    if (!problem) return running.answer(line.value, wanted.id);
    // In a file of answers, the next line belongs to the next question.
    if (!process.stdin.isTTY)
      return running.abort(`"${line.value}" does not answer "${question}". ${problem}`);
    return ask(problem, wanted);
  };
  running.changed.on(({ question = '', wanted }) => {
    if (!wanted || wanted.id === askedId) return;
    askedId = wanted.id;
    void ask(question, wanted);
  });
  // A pipe that is left open would keep the command from ending.
  return () => void (lines && process.stdin.destroy());
}

/** Throws when the run has completed and has not passed. */
function reportVerdict({ checks, verdicts }: SequenceState, { status, verdict, message }: RunOutcome): void {
  const { passed, failed } = checks;
  if (verdicts)
    progress(`Parts: ${verdicts.pass} passed, ${verdicts.fail} failed, ${verdicts.incomplete} incomplete.`);
  if (verdict === 'pass') return progress(`PASS: ${passed} of ${passed} checks passed.`);
  if (status !== 'completed') return;
  const problem = verdict === 'fail' ? `FAIL: ${failed} of ${passed + failed} checks failed.` : message;
  if (problem) throw new BenchlineError('device-fault', problem);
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
    const outcome = await running.done;
    closeInput();
    reportVerdict(running.state, outcome);
  });
}

export function addRunCommand(program: Command): void {
  addRunOptions(addHomeOption(addBenchOptions(program.command('run'))))
    .description('run a sequence')
    .argument('<SEQUENCE>', 'the sequence file')
    .option('--yes', 'go on without waiting where the operator need only confirm')
    .action(async (path: string, _flags: unknown, command: Command) => {
      const sequence = await readSequenceFile(path);
      const lines = (config: BenchConfig): string[] => linesToUse(config, sequenceUses(config, sequence));
      await withBench(command, (job) => run(command, sequence, job), { lines });
    });
}
