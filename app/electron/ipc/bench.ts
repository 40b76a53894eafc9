import { endedByStop, liveOutputs } from '../../../main/bench/stop-report';
import { BenchlineError } from '../../../shared/errors';
import type { AreaHandlers } from '../context';

const filters = [{ name: 'Bench files', extensions: ['json'] }];

export const benchHandlers: AreaHandlers<'bench'> = ({ workbench, dialogs, send, reportError }) => {
  workbench.stateChanged.on(() => send('bench', 'changed', workbench.state()));
  workbench.leftUnsafe.on(reportError);
  workbench.renamed.on((renames) => send('bench', 'renamed', renames));
  return {
    state: () => workbench.state(),
    openDemo: () => workbench.openDemo(),
    openNew: () => workbench.openNew(),
    async open() {
      const path = await dialogs.open({ title: 'Open a bench', filters });
      if (path) await workbench.openFile(path);
    },
    openRecent(index) {
      const path = workbench.recent[index];
      if (!path)
        throw new BenchlineError('unknown-name', 'That bench is no longer in the list of recent ones.');
      return workbench.openFile(path);
    },
    async saveAs() {
      const name = `${workbench.require().config.name}.json`;
      const path = await dialogs.save({ title: 'Save the bench as', filters, name });
      if (path) await workbench.saveAs(path);
    },
    async stopAll() {
      const ended = workbench.current ? endedByStop(workbench.current) : [];
      const problems = await workbench.stopAll();
      if (workbench.current)
        send('bench', 'stopped', { ended, live: liveOutputs(workbench.current), problems });
      return problems;
    },
  };
};
