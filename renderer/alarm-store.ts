import { create } from 'zustand';
import type { ActiveAlarm } from '../shared/bench/alarm-state';
import { api, events } from './api';
import { attempt, showAlarm } from './notices';

export const useAlarms = create<{ alarms: ActiveAlarm[] }>(() => ({ alarms: [] }));

/** An alarm often clears itself by what it does, so its notice stays until someone has seen it. */
function receive(alarms: ActiveAlarm[], trippedAt?: Date): void {
  const known = useAlarms.getState().alarms;
  for (const alarm of alarms) {
    if (!known.some(({ channel, cause }) => channel === alarm.channel && cause === alarm.cause))
      showAlarm(alarm, trippedAt);
  }
  useAlarms.setState({ alarms });
}

events.live.alarmsChanged((alarms) => receive(alarms, new Date()));
void attempt(api.live.alarms().then(receive));
