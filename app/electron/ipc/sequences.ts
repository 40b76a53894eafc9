import { session } from 'electron';
import { equipmentOf, checkSequence, sequenceUses } from '../../../main/sequence/check-sequence';
import { readSequenceFile, writeSequenceFile } from '../../../main/sequence/sequence-file';
import type { SequenceRun } from '../../../main/sequence/sequence-run';
import { startSequence } from '../../../main/sequence/start-sequence';
import { startOnTwin } from '../../../main/sequence/twin-run';
import { BenchlineError } from '../../../shared/errors';
import type { SequenceProgress } from '../../../shared/ipc/sequences';
import { parseSequence, type Sequence } from '../../../shared/sequence/sequence';
import type { AreaHandlers } from '../context';

/** Steps can follow each other far faster than a screen is drawn. */
const REPORT_MS = 50;
const FILTERS = [{ name: 'Sequences', extensions: ['json'] }];

interface Current {
  sequence: Sequence;
  running: SequenceRun;
  onTwin: boolean;
}

function progressOf({ running, onTwin }: Current): SequenceProgress {
  return { ...running.state, runId: running.run.id, onTwin };
}

export const sequencesHandlers: AreaHandlers<'sequences'> = (context) => {
  const { workbench, dialogs } = context;
  let current: Current | undefined;
  let starting = false;

  const follow = (started: Current): void => {
    current = started;
    let timer: NodeJS.Timeout | undefined;
    const report = (): void => {
      clearTimeout(timer);
      timer = undefined;
      context.send('sequences', 'progress', progressOf(started));
    };
    report();
    started.running.changed.on(() => (timer ??= setTimeout(report, REPORT_MS)));
    void started.running.done.then(({ status, message = '' }) => {
      current = undefined;
      report();
      if (status === 'failed')
        context.reportError(
          new BenchlineError('device-fault', `"${started.sequence.name}" failed. ${message}`),
        );
    });
  };

  return {
    async check(value) {
      // Every edit is checked. Chromium would keep the draft from the disk for up to a minute.
      session.defaultSession.flushStorageData();
      const [bench, sequence] = [workbench.require(), parseSequence(value)];
      // An axis that a scan is driving is left alone.
      const busy = bench.activities.list().flatMap(({ axes }) => axes);
      const equipment = await equipmentOf(
        bench,
        sequenceUses(bench.config, sequence).axes.filter((name) => !busy.includes(name)),
      );
      return { equipment, problems: await checkSequence(bench, sequence, equipment) };
    },
    read(names) {
      const { io } = workbench.require();
      return io.read(io.inputs().flatMap(({ name }) => (names.includes(name) ? name : [])));
    },
    async open() {
      const path = await dialogs.open({ title: 'Open a sequence', filters: FILTERS });
      return path === undefined ? undefined : readSequenceFile(path);
    },
    async save(value) {
      const sequence = parseSequence(value);
      const path = await dialogs.save({
        title: 'Save the sequence',
        filters: FILTERS,
        name: `${sequence.name}.json`,
      });
      if (path !== undefined) await writeSequenceFile(path, sequence);
      return path;
    },
    async start({ sequence: value, tags, paused, onTwin }) {
      if (current || starting)
        throw new BenchlineError('in-use', 'A sequence is running already. Abort that one first.');
      const sequence = parseSequence(value);
      const start = onTwin ? startOnTwin : startSequence;
      starting = true;
      try {
        const running = await start(workbench.require(), context.store, sequence, {
          tags,
          paused,
          onScanFault: 'pause',
        });
        follow({ sequence, running, onTwin });
      } finally {
        starting = false;
      }
    },
    current: () => current && { sequence: current.sequence, progress: progressOf(current) },
    pause: () => current?.running.pause(),
    resume: (options) => current?.running.resume(options),
    step: () => current?.running.step(),
    makeSafe: () => current?.running.makeSafe(),
    answer: ({ text, id }) => current?.running.answer(text, id),
    finishParts: () => current?.running.finishParts(),
    abort: async () => void (await current?.running.abort()),
  };
};
