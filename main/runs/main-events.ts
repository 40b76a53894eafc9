import { setImmediate as nextTurn } from 'node:timers/promises';
import type { RunDetails, RunEvent } from '../../shared/runs/records';
import { eachEvent } from './paging';
import type { RunStore } from './store';

const MOST_EVENTS = 300;
const EVENTS_PER_TURN = 200;
const ROUTINE: RunEvent['kind'][] = ['output', 'step', 'check', 'dark'];

/** As many events as a report has room for. Routine ones give way, so that they cannot crowd out an alarm or a gap. */
export async function mainEvents(store: RunStore, run: RunDetails): Promise<RunEvent[]> {
  const routine: [number, RunEvent][] = [];
  const others: [number, RunEvent][] = [];
  let count = 0;
  for (const event of eachEvent(store, run)) {
    const list = ROUTINE.includes(event.kind) ? routine : others;
    // A scan switches its lamp at every well.
    const isLamp = event.kind === 'output' && run.kind === 'scan';
    if (!isLamp && list.length < MOST_EVENTS) list.push([count, event]);
    if (++count % EVENTS_PER_TURN === 0) await nextTurn();
  }
  return [...others, ...routine]
    .slice(0, MOST_EVENTS)
    .sort(([a], [b]) => a - b)
    .map(([, event]) => event);
}
