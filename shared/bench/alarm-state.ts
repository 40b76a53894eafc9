import type { AlarmConfig } from './io-config';

export type AlarmCause = 'high' | 'low' | 'silent';

export interface ActiveAlarm {
  channel: string;
  cause: AlarmCause;
  /** What tripped it, as a sentence. */
  text: string;
}

/** An alarm that acts trips when its channel has given no valid reading for this long, unless it has a `silentS`. */
export const BLIND_GRACE_S = 2;

/** Whether it is an interlock, and does more than tell. */
export function acts(alarm: AlarmConfig | undefined): boolean {
  return alarm?.set !== undefined || alarm?.stopAll === true;
}

export function canTrip(alarm: AlarmConfig | undefined): boolean {
  return (alarm?.low ?? alarm?.high ?? alarm?.silentS) !== undefined;
}
