import { create } from 'zustand';
import type { ActivityInfo } from '../../shared/bench/state';
import type { ScanProgress } from '../../shared/ipc/scan';
import type { SequenceProgress } from '../../shared/ipc/sequences';
import { api, events } from '../api';
import { benchKnown, useBench } from '../bench-store';
import { useScreen } from '../navigation';
import { attempt, showNote } from '../notices';

/** Why the scan or the sequence stands still until the user acts. */
export const useWaiting = create<Partial<Record<ActivityInfo['kind'], 'Paused' | 'Waiting for you'>>>(
  () => ({}),
);

function noteScan({ state: { phase } }: ScanProgress): void {
  useWaiting.setState({ scan: phase === 'paused' ? 'Paused' : undefined });
}

let hideQuestion: (() => void) | undefined;

function noteSequence({ phase, question }: SequenceProgress): void {
  if (question === undefined) {
    hideQuestion?.();
    hideQuestion = undefined;
  } else if (useScreen.getState() !== 'sequences') {
    hideQuestion = showNote('The sequence waits for you on the Sequences screen', question);
  }
  const asks = question === undefined ? undefined : 'Waiting for you';
  useWaiting.setState({ sequence: phase === 'paused' ? 'Paused' : asks });
}

events.scan.progress(noteScan);
events.sequences.progress(noteSequence);
// Only a window that was reloaded finds something running.
void benchKnown.then(() => {
  if (!useBench.getState().bench?.activities.length) return;
  void attempt(api.scan.current().then((run) => run && noteScan(run)));
  void attempt(api.sequences.current().then((run) => run && noteSequence(run.progress)));
});
