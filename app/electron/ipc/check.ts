import { DeviceCheck } from '../../../main/check/device-check';
import { writeJsonFile } from '../../../main/files/json-file';
import { isAt } from '../../../shared/bench/edits';
import { BenchlineError } from '../../../shared/errors';
import type { AreaHandlers } from '../context';

export const checkHandlers: AreaHandlers<'check'> = ({ workbench, dialogs, send }) => {
  let last: DeviceCheck | undefined;
  const current = (): DeviceCheck => {
    if (last && last.bench === workbench.current) return last;
    throw new BenchlineError('no-bench', 'The bench has changed since this check began. Start it again.');
  };
  const show = (): void => last && send('check', 'changed', last.state);
  const leave = async (): Promise<void> => {
    const problems = last && last.bench === workbench.current ? await last.leave() : [];
    if (problems.length > 0) throw new BenchlineError('device-fault', problems.join(' '));
  };

  return {
    async open({ place, afresh }) {
      const bench = workbench.require();
      if (!afresh && last?.bench === bench && isAt(last.place, place)) return show();
      await leave();
      bench.activities.assertIdle({ manualToo: true });
      last = new DeviceCheck(bench, place);
      last.changed.on(show);
      await last.run('identify');
    },
    run: (id) => current().run(id),
    answer: ({ id, asExpected }) => current().answer(id, asExpected),
    skip: (id) => current().skip(id),
    stop: () => current().stop(),
    leave,
    async save() {
      const file = (last ?? current()).file();
      const filters = [{ name: 'Device check', extensions: ['json'] }];
      const name = `${file.place.line} ${file.place.address} check.json`;
      const path = await dialogs.save({ title: 'Save the check', filters, name });
      if (path) await writeJsonFile(path, file);
      return path;
    },
  };
};
