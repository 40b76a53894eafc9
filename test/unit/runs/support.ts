import { parse } from 'csv-parse/sync';
import { onTestFinished } from 'vitest';
import { emptyBench } from '../../../main/bench/bench-file';
import type { Cancel, Clock } from '../../../main/clock';
import { csvLines } from '../../../main/runs/export/csv-lines';
import { RunStore, type NewRun } from '../../../main/runs/store';
import type { ExportOptions } from '../../../shared/runs/export-options';
import { tempDir } from '../../support/temp';

/** Moves only when told to, so that a test decides what has been saved. */
export class ManualClock implements Clock {
  #nowMs = 5000;
  #timers = new Set<{ dueMs: number; callback: () => void }>();

  constructor(public wallAtZeroMs = Date.UTC(2026, 0, 15, 9) - 5000) {}

  nowMs() {
    return this.#nowMs;
  }

  wallMs() {
    return this.wallAtZeroMs + this.#nowMs;
  }

  after(delayMs: number, callback: () => void): Cancel {
    const timer = { dueMs: this.#nowMs + delayMs, callback };
    this.#timers.add(timer);
    return () => void this.#timers.delete(timer);
  }

  advance(ms: number) {
    const endMs = this.#nowMs + ms;
    for (;;) {
      const [next] = [...this.#timers].sort((a, b) => a.dueMs - b.dueMs);
      if (!next || next.dueMs > endMs) break;
      this.#timers.delete(next);
      this.#nowMs = Math.max(this.#nowMs, next.dueMs);
      next.callback();
    }
    this.#nowMs = endMs;
  }

  /** Time passes and no timer fires, as in sleep on Windows. */
  jump(ms: number) {
    this.#nowMs += ms;
  }
}

export function openStore(dir = tempDir()) {
  const store = new RunStore(dir);
  onTestFinished(() => store.close());
  return store;
}

export function newRun(overrides: Partial<NewRun> = {}): NewRun {
  return {
    kind: 'log',
    name: 'Test',
    simulated: false,
    channels: [
      { name: 'gauge', unit: 'V' },
      { name: 'oven', unit: '°C' },
    ],
    recipe: {},
    bench: emptyBench(),
    devices: [],
    appVersion: '1.2.3',
    ...overrides,
  };
}

export async function csvText(store: RunStore, id: number, options: ExportOptions = {}) {
  let text = '';
  for await (const lines of csvLines(store, store.get(id), options)) text += lines.join('');
  return text;
}

export function csvRecords(text: string | Buffer): Record<string, string>[] {
  return parse(text, { columns: true, bom: true });
}
