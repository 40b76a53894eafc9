import type { BenchConfig } from './config';
import type { DevicePlace } from './edits';

export interface CheckStep {
  id: string;
  title: string;
  /** What to do before pressing, or while it runs. */
  instruction?: string;
  /** The words on the button that starts it. A step without one only reads, and starts by itself. */
  button?: string;
  /** What the user should see. A step without one is judged by Benchline. */
  question?: string;
  /** What to do if it fails. */
  remedy: string;
  status: 'waiting' | 'running' | 'asking' | 'pass' | 'fail' | 'skipped';
  /** What the device reported, or what went wrong. */
  found?: string;
}

export interface CheckState {
  place: DevicePlace;
  steps: CheckStep[];
}

/** Bytes as Latin-1 text, with the time since their step began. */
export type WireChunk = [ms: number, direction: 'sent' | 'received', bytes: string];

/** A check as it is saved. It holds enough to play the device's part again. */
export interface CheckFile extends CheckState {
  format: 'benchline-check';
  version: 1;
  appVersion: string;
  system: string;
  savedAt: string;
  simulated: boolean;
  /** Only the device, its line and its named channels or axes. */
  bench: BenchConfig;
  steps: (CheckStep & { wire: WireChunk[] })[];
}

export const isOpenStep = ({ status }: CheckStep): boolean =>
  status === 'waiting' || status === 'running' || status === 'asking';

export function checkSummary(steps: readonly CheckStep[]): string {
  const words = { pass: 'passed', fail: 'failed', skipped: 'skipped' };
  const counts = Object.entries(words).map(([status, word]) => ({
    count: steps.filter((step) => step.status === status).length,
    word,
  }));
  return [...counts, { count: steps.filter(isOpenStep).length, word: 'to do' }]
    .filter(({ count }) => count > 0)
    .map(({ count, word }) => `${count} ${word}`)
    .join(', ');
}
