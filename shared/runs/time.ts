import type { RunMoment } from './records';

const twoDigits = (value: number): string => String(value).padStart(2, '0');

export function offsetMinAt(wallMs: number): number {
  return 0 - new Date(wallMs).getTimezoneOffset();
}

export function formatOffset(offsetMin: number): string {
  const size = Math.abs(offsetMin);
  return `${offsetMin < 0 ? '-' : '+'}${twoDigits(Math.floor(size / 60))}:${twoDigits(size % 60)}`;
}

/** Such as 2026-03-29T03:00:00.000+02:00. */
export function isoTime({ wallMs, offsetMin }: Omit<RunMoment, 'elapsedMs'>): string {
  return new Date(wallMs + offsetMin * 60_000).toISOString().slice(0, -1) + formatOffset(offsetMin);
}

/** Such as "4.2 s", "3 min 5 s" or "1 h 0 min". */
export function formatDuration(seconds: number): string {
  if (seconds < 59.95) return `${Number(seconds.toFixed(1))} s`;
  const whole = Math.round(seconds);
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  const minutes = Math.round(seconds / 60);
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
