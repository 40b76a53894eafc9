import { powerMonitor, powerSaveBlocker } from 'electron';
import log from 'electron-log/node';
import type { Bench } from '../../main/bench/bench';
import type { Workbench } from '../../main/bench/workbench';
import { acts } from '../../shared/bench/alarm-state';
import { channelsOf } from '../../shared/bench/channels';

/** A PC that sleeps can neither record nor close a valve. */
function needsWatching({ activities, config, simulated }: Bench): boolean {
  const guards = !simulated && channelsOf(config).some(({ alarm }) => acts(alarm));
  return guards || activities.list().some(({ kind }) => kind !== 'manual');
}

export function watchPower(workbench: Workbench): void {
  let blocker: number | undefined;
  workbench.stateChanged.on(() => {
    const stayAwake = workbench.current !== undefined && needsWatching(workbench.current);
    if (stayAwake) blocker ??= powerSaveBlocker.start('prevent-app-suspension');
    else if (blocker !== undefined) {
      powerSaveBlocker.stop(blocker);
      blocker = undefined;
    }
  });

  // Closing a lid still puts it to sleep. A recording can bridge that, but nothing may be left moving or open.
  powerMonitor.on('suspend', () => {
    const bench = workbench.current;
    bench?.report('gap', 'The PC went to sleep.');
    if (bench?.activities.list().some(({ kind }) => kind !== 'recording')) {
      bench.stopAll('Stopped because the PC went to sleep.').catch(log.error);
    }
  });
  powerMonitor.on('resume', () => workbench.current?.report('restored', 'The PC woke up.'));
}
