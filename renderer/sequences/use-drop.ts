import { useState, type HTMLAttributes } from 'react';
import { flatten, isWithin, outline, type Slot } from '../../shared/sequence/outline';
import { editSteps, useSequences } from './store';

/** Makes an element the place where a dragged step lands in `slot`. */
export function useDrop(slot: Slot): HTMLAttributes<HTMLElement> & { 'data-drop'?: true } {
  const [over, setOver] = useState(false);
  return {
    'data-drop': over || undefined,
    onDragOver(event) {
      const { dragged } = useSequences.getState();
      if (!dragged || isWithin(slot.parent, dragged)) return;
      event.preventDefault();
      setOver(true);
    },
    onDragLeave: () => setOver(false),
    onDrop(event) {
      event.preventDefault();
      setOver(false);
      const { dragged, sequence } = useSequences.getState();
      const step = flatten(outline(sequence.steps)).find(({ number }) => number === dragged)?.step;
      if (step) editSteps({ remove: dragged, insert: { slot, step } });
    },
  };
}
