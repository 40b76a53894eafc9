import { createContext, useContext, useEffect, useMemo, useState } from 'react';
import type { Reading } from '../../shared/bench/io-state';
import { formulasOf, namesOf } from '../../shared/sequence/amounts';
import { allSteps } from '../../shared/sequence/outline';
import type { Source } from '../../shared/sequence/scope';
import type { Step } from '../../shared/sequence/step';
import { api } from '../api';

const READ_EVERY_MS = 1000;

/** What the open sequence's steps can name. */
export const Sources = createContext<readonly Source[]>([]);
/** The newest readings of the inputs that its formulas name. */
export const FormulaReadings = createContext<readonly Reading[]>([]);

export const useSources = (): readonly Source[] => useContext(Sources);

/** Leaves the lines alone while a sequence runs, and while no formula names anything. */
export function useFormulaReadings(steps: readonly Step[], running: boolean): readonly Reading[] {
  const [readings, setReadings] = useState<readonly Reading[]>([]);
  const key = useMemo(
    () => JSON.stringify(running ? [] : namesOf(...allSteps(steps).flatMap(formulasOf))),
    [steps, running],
  );
  useEffect(() => {
    const names = JSON.parse(key) as string[];
    let timer: ReturnType<typeof setTimeout> | undefined;
    let wanted = true;
    const read = async (): Promise<void> => {
      const found = names.length > 0 ? await api.sequences.read(names).catch(() => []) : [];
      if (!wanted) return;
      setReadings(found);
      if (names.length > 0) timer = setTimeout(() => void read(), READ_EVERY_MS);
    };
    void read();
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [key]);
  return readings;
}
