import type { RunChannel, RunPlace } from './records';

/** Each place's heading in a CSV and on the screen, in the order of their columns. */
export const PLACE_COLUMNS: readonly { key: keyof RunPlace; csv: string; label: string }[] = [
  { key: 'well', csv: 'well', label: 'Well' },
  { key: 'site', csv: 'site', label: 'Site' },
  { key: 'cycle', csv: 'cycle', label: 'Cycle' },
  { key: 'pass', csv: 'pass', label: 'Pass' },
  { key: 'frame', csv: 'frame', label: 'Frame' },
  { key: 'xMm', csv: 'x_mm', label: 'X (mm)' },
  { key: 'yMm', csv: 'y_mm', label: 'Y (mm)' },
  { key: 'zMm', csv: 'z_mm', label: 'Focus (mm)' },
];

export function channelHeading({ name, unit }: RunChannel): string {
  return unit ? `${name} (${unit})` : name;
}
