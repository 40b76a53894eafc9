import type { RunDetails, RunEvent } from '../../../shared/runs/records';

const MOST_EVENTS_IN_A_NOTE = 20;

export const SIMULATED_NOTE = 'Simulated run: not measured on real devices';

export function joinNotes(notes: readonly (string | undefined)[]): string {
  return notes.filter(Boolean).join(' | ');
}

/** A run's events, waiting for the next row's note. */
export class EventNotes {
  #waiting: RunEvent[] = [];
  #leftOut = 0;

  constructor(private readonly run: RunDetails) {}

  add(event: RunEvent): void {
    // A check is in its own row's note already, and a scan switches its lamp at every well.
    if (event.kind === 'check' || (event.kind === 'output' && this.run.kind === 'scan')) return;
    if (this.#waiting.push(event) <= MOST_EVENTS_IN_A_NOTE) return;
    // Switching gives way first, so that it cannot crowd out a gap or an alarm.
    const switching = this.#waiting.findIndex(({ kind }) => kind === 'output');
    this.#waiting.splice(Math.max(0, switching), 1);
    this.#leftOut++;
  }

  takeUpTo(elapsedMs: number): string[] {
    if (this.#waiting.length === 0) return [];
    const due = this.#waiting.filter((event) => event.elapsedMs <= elapsedMs);
    this.#waiting = this.#waiting.slice(due.length);
    const notes = due.map(
      (event) => `${event.text.replace(/\.$/, '')} (at ${(event.elapsedMs / 1000).toFixed(3)} s)`,
    );
    if (this.#leftOut > 0) notes.push(`and ${this.#leftOut} more events`);
    this.#leftOut = 0;
    return notes;
  }
}
