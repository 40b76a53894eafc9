export const SCREEN_NAMES = ['devices', 'live', 'motion', 'scan', 'sequences', 'runs'] as const;
export type ScreenName = (typeof SCREEN_NAMES)[number];

export const SCREEN_LABELS: Record<ScreenName, string> = {
  devices: 'Devices',
  live: 'Live',
  motion: 'Motion',
  scan: 'Scan',
  sequences: 'Sequences',
  runs: 'Runs',
};
