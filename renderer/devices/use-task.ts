import { useState } from 'react';
import { messageOf } from '../../shared/errors';

export interface Task {
  running: boolean;
  problem: string | undefined;
  run(work: () => Promise<unknown>): void;
  forgetProblem(): void;
}

/** Work that a button starts, whose failure stays in the dialog. */
export function useTask(): Task {
  const [running, setRunning] = useState(false);
  const [problem, setProblem] = useState<string>();
  const run = (work: () => Promise<unknown>): void => {
    setRunning(true);
    setProblem(undefined);
    work()
      .catch((error: unknown) => setProblem(messageOf(error)))
      .finally(() => setRunning(false));
  };
  return { running, problem, run, forgetProblem: () => setProblem(undefined) };
}
