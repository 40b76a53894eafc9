import type { RunReading } from './records';

/** Why readings are missing: each reason once, after the channels that share it. */
export function missingNotes(readings: readonly RunReading[]): string[] {
  const channels = new Map<string, string[]>();
  for (const reading of readings) {
    if (reading.value !== null) continue;
    channels.set(reading.reason, [...(channels.get(reading.reason) ?? []), reading.channel]);
  }
  return [...channels].map(([reason, names]) => `${names.join(', ')}: ${reason}`);
}
