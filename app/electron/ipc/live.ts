import { Monitor } from '../../../main/bench/monitor';
import type { ActiveAlarm } from '../../../shared/bench/alarm-state';
import type { AreaHandlers } from '../context';

export const liveHandlers: AreaHandlers<'live'> = ({ workbench, send }) => {
  let monitor: Monitor | undefined;
  const requireMonitor = (): Monitor => (monitor ??= new Monitor(workbench.require()));
  const alarms = (): ActiveAlarm[] => workbench.current?.alarms.active() ?? [];
  const sendAlarms = (): void => send('live', 'alarmsChanged', alarms());

  workbench.changed.on(() => {
    monitor?.close();
    monitor = workbench.current && new Monitor(workbench.current);
    workbench.current?.alarms.changed.on(sendAlarms);
    sendAlarms();
  });

  return {
    state: () => requireMonitor().state(),
    view: ({ shown, columns }) => requireMonitor().view(shown, columns),
    xy: ({ shown, x, y }) => requireMonitor().xy(shown, x, y),
    setOutput: ({ name, value }) => workbench.require().io.setOutput(name, value),
    addNote: (text) => workbench.require().report('note', text),
    alarms,
  };
};
