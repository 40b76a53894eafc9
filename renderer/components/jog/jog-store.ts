import { create } from 'zustand';
import type { AxisUnit } from '../../../shared/motion/units';

export type JogMode = 'step' | 'hold';

/** Distances for `step`, and speeds per second for `hold`. */
export const JOG_SIZES: Record<JogMode, Record<AxisUnit, number[]>> = {
  step: { mm: [0.001, 0.01, 0.1, 1, 10], deg: [0.01, 0.1, 1, 10, 45], native: [1, 10, 100, 1000, 10000] },
  hold: { mm: [0.02, 0.2, 1, 5, 20], deg: [0.1, 1, 5, 20, 90], native: [100, 500, 2000, 10000, 50000] },
};

/** Focus starts fine, since there is an objective in its way. */
const FIRST_CHOICE = {
  step: { table: 3, focus: 1, other: 2 },
  hold: { table: 4, focus: 1, other: 2 },
};

export type JogKind = keyof typeof FIRST_CHOICE.step;

interface JogStore {
  mode: JogMode;
  /** Indexes into `JOG_SIZES`, by the name of a group's first axis. */
  choices: Record<JogMode, ReadonlyMap<string, number>>;
}

export const useJogStore = create<JogStore>(() => ({
  mode: 'step',
  choices: { step: new Map(), hold: new Map() },
}));

export function choiceOf({ choices }: JogStore, mode: JogMode, group: string, kind: JogKind): number {
  return choices[mode].get(group) ?? FIRST_CHOICE[mode][kind];
}

export function choose(mode: JogMode, group: string, index: number): void {
  useJogStore.setState(({ choices }) => ({
    choices: { ...choices, [mode]: new Map(choices[mode]).set(group, index) },
  }));
}
