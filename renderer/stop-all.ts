import { notifications } from '@mantine/notifications';
import type { StopReport } from '../shared/bench/state';
import { api, events } from './api';
import { attempt, showDone, showError } from './notices';
import { problemLines } from './stop-report';

const list = new Intl.ListFormat('en-GB');

/** The warning of the Stop all before, which the next one puts out of date. */
let shown: string | undefined;

/** Green only when nothing is left on. */
function showReport({ ended, live, problems }: StopReport): void {
  if (shown) notifications.hide(shown);
  const stopped = ended.length > 0 ? `Stopped ${list.format(ended)}.` : 'Stopped.';
  if (live.length + problems.length === 0) return showDone(`${stopped} Every output is safe or off.`);
  // A bare "Stopped." would be untrue above a stage that could not be.
  const opening = problems.length > 0 && ended.length === 0 ? [] : [stopped];
  shown = [...opening, ...live, ...problemLines(problems)].join('\n');
  showError(shown, problems.length > 0 ? 'Stop all did not reach everything' : 'Some outputs are still live');
}

events.bench.stopped(showReport);

export async function stopAll(): Promise<void> {
  await attempt(api.bench.stopAll(), 'Stop all failed');
}
