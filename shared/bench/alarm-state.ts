export type AlarmCause = 'high' | 'low' | 'silent';

export interface ActiveAlarm {
  channel: string;
  cause: AlarmCause;
  /** What tripped it, as a sentence. */
  text: string;
}
